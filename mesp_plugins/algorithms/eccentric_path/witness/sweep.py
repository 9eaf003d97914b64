"""One search from a start, which notes at each vertex the balls met by any shortest path to it.

One path can meet no more than all of them together. So a start is finished if no vertex collects every
ball, and that rules out nearly all starts at the cost of the search alone.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from mesp_plugins.algorithms.eccentric_path.witness.task import Rules
from mesp_plugins.core.graph import CompactGraph, Csr
from mesp_plugins.core.jit import kernel
from mesp_plugins.core.search import dijkstra


class Sweep(NamedTuple):
    distance: np.ndarray
    order: np.ndarray
    met: np.ndarray  # of the first 64 balls

    @classmethod
    def sized_for(cls, graph: CompactGraph) -> Sweep:
        size = graph.size
        return cls(np.empty(size, graph.distance_type), np.empty(size + 1, np.int32), np.empty(size, np.int64))


@kernel
def is_tight(before: Any, length: Any, after: Any, tolerance: float) -> bool:
    """Whether an arc between vertices at these distances lies on a shortest path."""
    return before + length - after <= tolerance * after


@kernel
def _spread_by_hops(csr: Csr, sweep: Sweep) -> None:
    offsets, neighbors = csr.offsets, csr.neighbors
    distance, order, met = sweep
    head, tail = 0, 1
    while head < tail:
        vertex = np.uint32(order[np.uint32(head)])
        head += 1
        further, balls = distance[vertex] + 1, met[vertex]
        for arc in range(np.uint32(offsets[vertex]), np.uint32(offsets[vertex + 1])):
            neighbor = np.uint32(neighbors[arc])
            known = distance[neighbor]
            order[np.uint32(tail)] = neighbor
            tail += known > further
            distance[neighbor] = min(known, further)
            met[neighbor] |= balls * (known >= further)


@kernel
def _spread_by_lengths(csr: Csr, tolerance: float, sweep: Sweep) -> None:
    distance, order, met = sweep
    for position in range(dijkstra(csr, distance, order, 1)):
        vertex = np.uint32(order[position])
        reached, balls = distance[vertex], met[vertex]
        for arc in range(np.uint32(csr.offsets[vertex]), np.uint32(csr.offsets[vertex + 1])):
            neighbor = np.uint32(csr.neighbors[arc])
            met[neighbor] |= balls * is_tight(reached, csr.lengths[arc], distance[neighbor], tolerance)


@kernel
def may_end_at(vertex: Any, distance: Any, rules: Rules) -> bool:
    return ((rules.target < 0) | (vertex == rules.target)) & (distance >= rules.min_length)


@kernel
def first_promising(
    csr: Csr,
    lengths: Any,
    far: Any,
    rules: Rules,
    masks: np.ndarray,
    full: Any,
    starts: np.ndarray,
    sweep: Sweep,
) -> int:
    """The position of the first start that is not ruled out, whose search stays in ``sweep``; else their number.

    ``lengths`` repeats the graph's: numba compiles only the branch for an argument that is None.
    """
    distance, order, met = sweep
    for position in range(len(starts)):
        for vertex in range(len(distance)):
            distance[vertex], met[vertex] = far, masks[vertex]
        distance[starts[position]], order[0] = 0, starts[position]
        if lengths is None:
            _spread_by_hops(csr, sweep)
        else:
            _spread_by_lengths(csr, rules.tolerance, sweep)
        promising = False
        for vertex in range(len(distance)):
            promising |= (met[vertex] == full) & may_end_at(vertex, distance[vertex], rules)
        if promising:
            return position
    return len(starts)
