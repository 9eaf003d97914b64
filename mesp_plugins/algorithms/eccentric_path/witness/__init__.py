"""The exact search by witnesses.

A few far-away vertices decide a real graph. So ask only whether a shortest path can be nearer than the
best value to each of these *witnesses*. A path that can is measured: it is better, or its farthest
vertex becomes a witness. When no path can, the best value is optimal.

- `driver`: the bounds, time and Ctrl-C
- `zero_lengths`, `reduction`: smaller graphs with the same answer
- `loop`: the loop above
- `balls`: who is near which witness
- `starts`: the vertices from which a path has to be sought
- `scan`, `sweep`: ruling out many starts quickly
- `dag`, `hitting`: the exact question for one start
"""

from __future__ import annotations

import numpy as np

from mesp_plugins.algorithms.eccentric_path.double_bfs import spread_bound
from mesp_plugins.algorithms.eccentric_path.requirements import unless_plain
from mesp_plugins.algorithms.eccentric_path.witness.driver import minimise
from mesp_plugins.algorithms.eccentric_path.witness.task import Task
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.core.search import farthest, path_to, search, spread_path
from mesp_plugins.hookspecs import Method
from mesp_plugins.problems import PathQuery, PathSolution


def witness(graph: CompactGraph, query: PathQuery) -> PathSolution:
    if query.source is None:
        path, starts = spread_path(graph, query.cover), None
    else:
        found, starts = search(graph, query.source), np.array([query.source], np.int32)
        path = path_to(graph, found, farthest(found.distance, query.cover) if query.target is None else query.target)
    pendant = np.zeros(graph.size, graph.distance_type)
    if query.cover is not None:
        pendant[~query.cover] = -1
    task = Task(graph, pendant, starts, -1 if query.target is None else query.target)
    return minimise(task, path, query, spread_bound if unless_plain(graph, query) is None else None)


METHOD = Method(
    problem="mesp",
    name="witness",
    guarantee="optimal, or true bounds at the time limit",
    cost="exponential at worst; tens to thousands of searches on real networks",
    exact=True,
    rank=50,
    run=witness,
)
