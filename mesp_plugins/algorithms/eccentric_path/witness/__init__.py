"""The exact search by witnesses.

A few far-away vertices decide a real graph. So ask only whether a shortest path can be nearer than the
best value to each of these *witnesses*. A path that can is measured: it is better, or its farthest
vertex becomes a witness. When no path can, the best value is optimal.

- `driver`: the bounds, time and Ctrl-C
- `detours`: a quick lower bound for when time runs short
- `zero_lengths`, `reduction`: smaller graphs with the same answer
- `loop`: the loop above
- `balls`: who is near which witness
- `starts`: the vertices from which a path has to be sought
- `scan`, `sweep`, `together`: ruling out many starts quickly
- `remote`: the same on an executor
- `dag`, `hitting`: the exact question for one start
"""

from __future__ import annotations

import numpy as np

from mesp_plugins.algorithms.eccentric_path.double_bfs import spread_bound
from mesp_plugins.algorithms.eccentric_path.first_path import first_path
from mesp_plugins.algorithms.eccentric_path.mutually_furthest import mutually_furthest
from mesp_plugins.algorithms.eccentric_path.requirements import unless_plain
from mesp_plugins.algorithms.eccentric_path.witness.driver import minimise
from mesp_plugins.algorithms.eccentric_path.witness.task import Task
from mesp_plugins.classes.chordal import is_chordal
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.hookspecs import Method
from mesp_plugins.problems import PathQuery, PathSolution


def witness(graph: CompactGraph, query: PathQuery) -> PathSolution:
    pendant = np.zeros(graph.size, graph.distance_type)
    if query.cover is not None:
        pendant[~query.cover] = -1
    starts = None if query.source is None else np.array([query.source], np.int32)
    task = Task(graph, pendant, starts, -1 if query.target is None else query.target)
    if unless_plain(graph, query):
        return minimise(task, first_path(graph, query), query)
    if is_chordal(graph):
        near_best = mutually_furthest(graph, query)
        return minimise(task, np.asarray(near_best.path), query, lambda _: near_best.lower_bound)
    return minimise(task, first_path(graph, query), query, spread_bound)


METHOD = Method(
    problem="mesp",
    name="witness",
    guarantee="optimal, or true bounds at the time limit",
    cost="exponential at worst; tens to thousands of searches on real networks",
    exact=True,
    rank=50,
    run=witness,
)
