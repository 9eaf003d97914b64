"""Contracting the edges of length zero, which would make the shortest-path DAGs cyclic.

Vertices at distance zero are equally far from everything, so a path's value depends only on the classes
that it visits, and every shortest path of classes is the image of a shortest path of vertices.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mesp_plugins.algorithms.eccentric_path.witness.task import Task
from mesp_plugins.core.build import build_csr, contract_zero_lengths
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.core.search import path_to, search
from mesp_plugins.problems import PathSolution


class _Contraction:
    """``task`` is the given one on the classes; the methods map between the two."""

    def __init__(self, whole: Task) -> None:
        self._whole = whole
        graph = whole.graph
        self._tails, self._heads, self._lengths = graph.tails(), graph.csr.neighbors, graph.csr.lengths
        contracted, classes = contract_zero_lengths(graph)
        self._class, self._leader = classes, np.unique(classes, return_index=True)[1]
        covered = np.flatnonzero(whole.pendant >= 0)
        self._leader[classes[covered]] = covered  # So that a witness is a covered vertex.
        self.task = Task(
            contracted,
            whole.pendant[self._leader],
            None if whole.starts is None else np.unique(classes[whole.starts]),
            -1 if whole.target < 0 else int(classes[whole.target]),
            whole.min_length,
        )

    def project(self, path: np.ndarray) -> np.ndarray:
        classes = self._class[path]
        return classes[np.diff(classes, prepend=-1) != 0]

    def members(self, classes: np.ndarray) -> np.ndarray:
        return self._leader[classes]

    def lift(self, path: np.ndarray) -> np.ndarray:
        """A shortest path through the same classes: search with no other edges than theirs."""
        whole = self._whole
        position = np.full(self.task.graph.size, -1)
        position[path] = np.arange(len(path))
        at_tail, at_head = position[self._class[self._tails]], position[self._class[self._heads]]
        used = (at_tail >= 0) & (at_head >= 0) & (np.abs(at_tail - at_head) <= 1)
        vertices = np.flatnonzero(position[self._class] >= 0)
        tails, heads = np.searchsorted(vertices, [self._tails[used], self._heads[used]])
        corridor = CompactGraph(build_csr(len(vertices), tails, heads, self._lengths[used]))
        first = self._leader[path[0]] if whole.starts is None else whole.starts[self._class[whole.starts] == path[0]][0]
        last = self._leader[path[-1]] if whole.target < 0 else whole.target
        first, last = np.searchsorted(vertices, [first, last]).tolist()
        return vertices[path_to(corridor, search(corridor, first), last)]


def without_zero_lengths(
    task: Task, path: np.ndarray
) -> tuple[Task, np.ndarray, Callable[[PathSolution], PathSolution]]:
    """The task and an admissible path after the contraction, and the way back for a solution."""
    if not task.graph.weighted or task.graph.csr.lengths.all():
        return task, path, lambda solution: solution
    contraction = _Contraction(task)

    def restored(solution: PathSolution) -> PathSolution:
        witnesses = contraction.members(np.asarray(solution.witnesses, np.int32))
        return replace(solution, path=contraction.lift(np.asarray(solution.path)), witnesses=witnesses)

    return contraction.task, contraction.project(path), restored
