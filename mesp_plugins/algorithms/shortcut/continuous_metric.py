"""Ends anywhere on the edges, for constant and straight-line costs.

Both ends lie on the spine, and moving them to where there is more room gains at least what it adds to the
cost. The planes leave the most room all along one segment of the (y, z) square, so the best link is the
cheapest on that *ridge*. Between two spine nodes both ends move in straight lines, and it has a formula.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from mesp_plugins.algorithms.shortcut.best import Best, Link, unless_continuous, unless_metric
from mesp_plugins.algorithms.shortcut.spine import Planes, Spine
from mesp_plugins.core.costs import GreatCircle, StraightLine, norms
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.hookspecs import Method
from mesp_plugins.problems import ShortcutQuery, ShortcutSolution

# Great circles are not straight in space, so the formula is applied again on shrinking parts of a piece.
_ZOOMS = (0.1, 1e-3, 1e-5)


def _points(spine: Spine, along: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Places on the spine, clamped to it, as nodes and distances up from them."""
    index = np.searchsorted(spine.at, along).clip(1, len(spine.at) - 1)
    nodes = spine.nodes[index]
    return nodes, (spine.at[index] - along).clip(0, spine.tree.length[nodes])


def _cheapest_shift(spine: Spine, cost: StraightLine, y: float, z: float, slope: int, reach: float) -> float:
    """The s within ``reach`` of zero for which the link from y + s to z + slope * s is cheapest."""
    tree = spine.tree

    def place(along: np.ndarray) -> np.ndarray:
        nodes, offsets = _points(spine, along)
        share = np.divide(offsets, tree.length[nodes], out=np.zeros(len(nodes)), where=offsets > 0)
        return cost.place(tree.vertex[nodes], tree.vertex[tree.parent[nodes]], share)

    def gap(shift: np.ndarray) -> np.ndarray:
        return place(z + slope * shift) - place(y + shift)

    def closest(low: np.ndarray, high: np.ndarray) -> np.ndarray:
        begin = gap(low)
        change = gap(high) - begin
        return low + (high - low) * (-(begin * change).sum(axis=1) / (norms(change) ** 2 + 1e-300)).clip(0, 1)

    breaks = np.concatenate([spine.at - y, slope * (spine.at - z)])
    breaks = np.sort(np.append(breaks[np.abs(breaks) < reach], [-reach, reach]))
    low, high = breaks[:-1], breaks[1:]
    shifts = closest(low, high)
    for zoom in _ZOOMS if isinstance(cost, GreatCircle) else ():
        shifts = closest(np.maximum(low, shifts - zoom * (high - low)), np.minimum(high, shifts + zoom * (high - low)))
    return float(shifts[norms(gap(shifts)).argmin()])


def link_on_ridge(best: Best, planes: Planes) -> Link | None:
    """The cheapest link on the ridge, if it beats the planes."""
    spine, cost = best.spine, best.query.cost
    total, width = (planes.both_late - planes.both_early) / 2, (planes.too_wide - planes.too_narrow) / 2
    # The room at the best sum y + z, less that at the best width z - y: the tighter one is held fixed.
    excess = (planes.both_late + planes.both_early - planes.too_wide - planes.too_narrow) / 2
    y, z, slope = (total - width) / 2, (total + width) / 2, 1 if excess > 0 else -1
    shift = _cheapest_shift(spine, cost, y, z, slope, abs(excess) / 2) if isinstance(cost, StraightLine) else 0.0
    along = np.array([y + shift, z + slope * shift]).clip(0, spine.diameter)
    (one, other), offsets = (array.tolist() for array in _points(spine, along))
    price = cost.on_edges(best.edge_above(one), best.edge_above(other))(*offsets)
    return Link(one, other, price, (offsets[0], offsets[1])) if price < planes.room(*along) else None


def continuous_metric(graph: CompactGraph, query: ShortcutQuery) -> ShortcutSolution:
    best = Best(graph, query)
    best.bisect(partial(link_on_ridge, best))
    return best.solution()


METHOD = Method(
    problem="best_shortcut",
    name="continuous_metric",
    guarantee="within 1e-9 of the diameter, for constant and straight-line costs",
    cost="O(n log n) for each bit of the answer at most",
    exact=True,
    rank=20,
    run=continuous_metric,
    declines=lambda graph, query: unless_continuous(graph, query) or unless_metric(graph, query),
)
