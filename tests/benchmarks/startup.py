"""What comes before the work: converting a graph, compiling, and loading compiled kernels."""

import tempfile
from functools import partial

import igraph
import networkx as nx

import mesp_plugins as mp
from tests.benchmarks.inputs import as_networkx, networks, warm_up
from tests.benchmarks.measure import against, duration, measure, table
from tests.support.processes import run_python

GRID = "nx.grid_2d_graph(12, 12)"
CALLS = {
    "mesp": f"mp.mesp({GRID})",
    "mesp with lengths": f"mp.mesp({GRID}, weight=lambda u, v, data: 1.5)",
    "center": f"mp.center({GRID})",
    "median_path, local search": f"mp.median_path({GRID}, max_length=9)",
    "best_shortcut": "mp.best_shortcut(nx.path_graph(99))",
}


def _conversions():
    name, edges, _ = networks("road-new-york")[0]
    G, g = as_networkx(edges), igraph.Graph(edges.tolist())
    for library, graph, peer in (
        ("networkx", G, partial(nx.to_scipy_sparse_array, G)),
        ("igraph", g, g.get_adjacency_sparse),
    ):
        ours = measure(partial(mp.prepare, graph))
        yield f"{name} in {library}", ours, against(measure(peer), ours)


def _processes():
    for name, call in CALLS.items():
        with tempfile.TemporaryDirectory() as cache:
            process = partial(run_python, f"import networkx as nx, mesp_plugins as mp; {call}", NUMBA_CACHE_DIR=cache)
            yield name, *(duration(measure(process, most=runs, budget=5).seconds) for runs in (1, 3))


def run():
    warm_up(mp.prepare)
    table("Conversion", ["graph", "prepare", "the library's own sparse matrix"], _conversions())
    table("A whole process, to its first answer", ["call", "the first ever", "later"], _processes())
