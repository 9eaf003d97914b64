"""The loop of the witness search, on a graph without edges of length zero."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any

import numpy as np

from mesp_plugins.algorithms.eccentric_path.witness.balls import Balls
from mesp_plugins.algorithms.eccentric_path.witness.dag import Dag, likely_path
from mesp_plugins.algorithms.eccentric_path.witness.hitting import hitting_path
from mesp_plugins.algorithms.eccentric_path.witness.scan import Scanner
from mesp_plugins.algorithms.eccentric_path.witness.starts import exits_of, needed_starts, scattered
from mesp_plugins.algorithms.eccentric_path.witness.task import Task
from mesp_plugins.problems import PathQuery

# With no more witnesses than this there is nothing worth dropping.
_FEW_WITNESSES = 3

# Scans elsewhere as far as it can, and yields the lengths of the runs of finished starts.
_Outsource = Callable[[Balls, np.ndarray, Callable[[], None]], Iterator[int]]


class WitnessSearch:
    """Finds ever better paths below ``value``, and ends when there is none.

    A start is *finished* when no admissible path from it meets every ball. More witnesses and smaller
    balls keep it so; only dropping a witness revives it.
    """

    def __init__(
        self, task: Task, value: Any, query: PathQuery, tick: Callable[[WitnessSearch], None], outsource: _Outsource
    ) -> None:
        self.task, self._outsource = task, outsource
        self.balls = Balls(task, value, query.deadline)
        self.done = self.pending = self.scan_size = 0
        self._tick = lambda: tick(self)
        self._scanner = Scanner(self.balls, query.workers, query.deadline, self._tick)
        self._finished = np.zeros(task.graph.size, bool)
        self._exits: dict[int, np.ndarray] = {}
        self._measured: list[np.ndarray] = []

    def improvements(self, path: np.ndarray, remote: int) -> Iterator[tuple[np.ndarray, Any]]:
        """Better paths and their values. The best path so far and its farthest vertex give the first hints."""
        leads = [int(path[0]), int(path[-1])]
        for vertex in (remote, *leads):
            if self.task.pendant[vertex] >= 0:
                self.balls.add(vertex)
        self._measured.append(path)
        while (dag := self._open_dag(leads)) is not None:
            while (found := self._path_in(dag)) is not None:
                value, remote = self.task.measure(found)
                if len(self.balls) == len(self.balls.distances):
                    self._measured.append(found)
                # Half the tolerance of the balls: a path that is not better misses its new witness clearly.
                if (
                    value < (self.balls.value + self.balls.limit) / 2
                    if self.task.graph.tolerance
                    else value < self.balls.value
                ):
                    yield found, value
                    self.balls.shrink(value)
                    self._exits.clear()
                    self.balls.add(remote)
                    # Seen from its other end, a good path can be improved where this start held it fast.
                    leads += [int(found[0]), int(found[-1])]
                    if self.task.starts is None:
                        break
                else:
                    self.balls.add(remote)
            else:
                self._finished[dag.vertices[-1]] = True

    def _path_in(self, dag: Dag) -> np.ndarray | None:
        self._tick()
        path = likely_path(dag, self.balls)
        return path if self.balls.are_met_by(path) else hitting_path(dag, self.balls, self._tick)

    def _open_dag(self, leads: list[int]) -> Dag | None:
        """The DAG of a start that has a path through every ball, or None if no start has."""
        if self.task.starts is not None:
            return self._scan(scattered(self.task.starts[~self._finished[self.task.starts]]))
        while leads:
            lead = leads.pop()
            if not self._finished[lead] and (dag := self._scan(np.array([lead], np.int32))) is not None:
                return dag
        self._drop_idle_witnesses()
        return self._scan(self._needed_starts())

    def _scan(self, starts: np.ndarray) -> Dag | None:
        self.pending = self.scan_size = len(starts)
        for count in self._outsource(self.balls, starts, self._tick):
            self._finish(starts[:count])
            starts = starts[count:]
            self._tick()
        with closing(self._scanner.scan(starts)) as runs:
            for finished, dag in runs:
                self._finish(finished)
                if dag is not None:
                    return dag
                self._tick()
        return None

    def _finish(self, starts: np.ndarray) -> None:
        self._finished[starts] = True
        self.done += len(starts)
        self.pending -= len(starts)

    def _needed_starts(self) -> np.ndarray:
        for index, witness in enumerate(self.balls.witnesses):
            if witness not in self._exits:
                self._tick()
                self._exits[witness] = exits_of(self.balls, index)
        return needed_starts(self.balls, list(self._exits.values()), self._finished)

    def _drop_idle_witnesses(self) -> None:
        """Each witness costs its exits, so keep only enough of them to refute every path measured.

        No path can then come up twice, which keeps the search finite. It happens only just after the
        balls have shrunk, when few starts are finished for the balls as they are.
        """
        balls = self.balls
        if self._exits or not _FEW_WITNESSES < len(balls) == len(balls.distances):
            return
        nearest = np.array([balls.distances[:, path].min(axis=1) for path in self._measured])
        misses = (nearest >= balls.limit)[(nearest >= balls.limit).any(axis=1)]
        kept = []
        while len(misses):
            kept.append(int(misses.sum(axis=0).argmax()))
            misses = misses[~misses[:, kept[-1]]]
        if 0 < len(kept) < len(balls):
            balls.keep(kept)
            self._finished[:] = False
