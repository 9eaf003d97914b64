"""Going through many starts, in order, until one has a path through every ball."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import closing

import numpy as np

from mesp_plugins.algorithms.eccentric_path.witness.balls import Balls
from mesp_plugins.algorithms.eccentric_path.witness.dag import Dag, dag_of
from mesp_plugins.algorithms.eccentric_path.witness.hitting import hitting_path
from mesp_plugins.algorithms.eccentric_path.witness.sweep import Sweep, first_promising
from mesp_plugins.core.deadline import Deadline
from mesp_plugins.core.threads import map_in_order

# Work, in vertices and arcs visited: the least worth a thread, and the most between two looks at the clock.
_THREAD_WORK = 400_000
_CHUNK_WORK = 4_000_000


def first_open(balls: Balls, starts: np.ndarray, sweep: Sweep, on_pause: Callable[[], None]) -> tuple[int, Dag | None]:
    """The position and DAG of the first start with a path through every ball; else their number and None."""
    task, graph = balls.task, balls.task.graph
    position = 0
    while position < len(starts):
        position += first_promising(
            graph.csr,
            graph.csr.lengths,
            graph.far,
            task.rules,
            balls.masks[0],
            balls.full[0],
            starts[position:],
            sweep,
        )
        if position < len(starts):
            dag = dag_of(balls, sweep)
            if hitting_path(dag, balls, on_pause) is not None:
                return position, dag
            position += 1
            on_pause()
    return position, None


def _chunks(starts: np.ndarray, smallest: int, largest: int) -> Iterator[np.ndarray]:
    """Growing slices: an open start is likeliest early, and what runs beside it is wasted."""
    begin = 0
    while begin < len(starts):
        size = min(largest, max(smallest, min(begin, len(starts) - begin) // 4))
        yield starts[begin : begin + size]
        begin += size


class Scanner:
    """Scans on threads. Outcomes are taken in order, so they do not depend on the number of threads."""

    def __init__(self, balls: Balls, workers: int, deadline: Deadline, on_pause: Callable[[], None]) -> None:
        self._balls, self._workers, self._deadline, self._on_pause = balls, workers, deadline, on_pause
        self._sweep = Sweep.sized_for(balls.task.graph)

    def scan(self, starts: np.ndarray) -> Generator[tuple[np.ndarray, Dag | None], None, None]:
        """Yields runs of finished starts, each with the DAG of the open start after it, if any."""
        graph = self._balls.task.graph
        work = graph.size + 2 * graph.edge_count
        smallest, largest = max(1, _THREAD_WORK // work), max(1, _CHUNK_WORK // work)
        workers = self._workers if len(starts) > 2 * smallest else 1
        abandoned, local = Deadline(), threading.local()

        def on_thread_pause() -> None:
            abandoned.check()
            self._deadline.check()

        def scan_chunk(chunk: np.ndarray) -> tuple[np.ndarray, Dag | None]:
            if workers == 1:
                count, dag = first_open(self._balls, chunk, self._sweep, self._on_pause)
            else:
                if not hasattr(local, "sweep"):
                    local.sweep = Sweep.sized_for(graph)
                count, dag = first_open(self._balls, chunk, local.sweep, on_thread_pause)
            return chunk[:count], dag

        with closing(map_in_order(scan_chunk, _chunks(starts, smallest, largest), workers, abandoned.cancel)) as runs:
            yield from runs
