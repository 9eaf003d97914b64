"""A shortest path between two mutually furthest vertices (Dragan and Leitert, section 5)."""

from __future__ import annotations

from mesp_plugins.algorithms.eccentric_path.double_bfs import spread_bound
from mesp_plugins.algorithms.eccentric_path.requirements import unless_plain
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.core.search import eccentricity_of, mutually_furthest_pair, path_to
from mesp_plugins.hookspecs import Method
from mesp_plugins.problems import PathQuery, PathSolution


def mutually_furthest(graph: CompactGraph, query: PathQuery) -> PathSolution:
    from_one, from_other = mutually_furthest_pair(graph, 0)
    path = path_to(graph, from_one, int(from_other.order[0]))
    eccentricity, _ = eccentricity_of(graph, path)
    # Such a pair is a spread pair too.
    return PathSolution(path, eccentricity, spread_bound(eccentricity))


METHOD = Method(
    problem="mesp",
    name="mutually_furthest",
    guarantee="at most 5 times the optimum",
    cost="O(δm) for hyperbolicity δ",
    exact=False,
    rank=20,
    run=mutually_furthest,
    declines=unless_plain,
)
