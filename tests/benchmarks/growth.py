"""The cost of ten times the size, for the methods that claim linear or near-linear time."""

from functools import partial

import mesp_plugins as mp
from tests.benchmarks import inputs
from tests.benchmarks.measure import measure, ratio, table

CASES = [
    ("central_vertex, chordal", 100_000, inputs.two_tree, partial(mp.central_vertex, method="chordal")),
    ("center of a tree", 100_000, inputs.random_tree, mp.center),
    ("mesp, tree", 100_000, inputs.random_tree, partial(mp.mesp, method="tree")),
    ("mesp, distance_hereditary", 100_000, inputs.leaves_and_twins, partial(mp.mesp, method="distance_hereditary")),
    ("median_path, tree", 100_000, inputs.random_tree, mp.median_path),
    ("median_path, small outerplanar blocks", 20_000, inputs.small_blocks, mp.median_path),
    ("median_path, one block with pendants", 20_000, inputs.one_block_with_pendants, mp.median_path),
]


def _rows():
    for name, size, build, call in CASES:
        call(build(50))
        small, large = (measure(partial(call, build(count)), budget=3) for count in (size, 10 * size))
        yield name, f"{size:,}", small, large, ratio(large.seconds, small.seconds)


def run():
    table("Growth, with conversion and recognition", ["call", "n", "at n", "at 10 n", "ratio"], _rows())
