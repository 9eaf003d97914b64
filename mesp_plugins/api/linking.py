"""What adding a shortcut does to a tree's edges, for every library's ``with_shortcut``."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from mesp_plugins.api.costs import tree_and_cost
from mesp_plugins.api.positions import coordinates
from mesp_plugins.api.prepared import PreparedGraph, adapted
from mesp_plugins.api.vertices import vertex_index
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.errors import InputError, InputTypeError
from mesp_plugins.results import ContinuousShortcut, Shortcut


@dataclass
class Linking:
    """Vertices are positions in the host's order; new ones follow the last. The last added edge is the link."""

    attribute: str
    lengths: dict[frozenset[int], float] = field(default_factory=dict)  # for old edges, where the attribute lacks them
    new_vertices: int = 0
    removed: list[frozenset[int]] = field(default_factory=list)
    added: list[tuple[int, int, float]] = field(default_factory=list)


def measured(prepared: PreparedGraph, result: Shortcut, pos: Any) -> CompactGraph:
    """The tree with the lengths that the result was found with, as its original diameter shows."""
    from mesp_plugins.core.search import farthest, search

    is_on_earth = False
    if pos is not None and not prepared._has_lengths:
        points = coordinates(prepared, pos)
        is_on_earth = points.shape[1] == 2 and bool((np.abs(points) <= (360, 90)).all())
    for cost in [None, *["haversine"] * is_on_earth]:
        graph, _ = tree_and_cost(prepared, cost, pos)
        diameter = search(graph, farthest(search(graph, 0).distance)).distance.max()
        if math.isclose(diameter, result.original_diameter, rel_tol=1e-9):
            return graph
    raise InputError("The result was found with other edge lengths. Pass the weight= and pos= that best_shortcut got.")


def edge_length(graph: CompactGraph, one: int, other: int) -> Any:
    from mesp_plugins.core.search import are_adjacent, path_length

    if not are_adjacent(graph.csr, one, other):
        raise InputError("The result names an edge that this graph does not have. Pass the tree that it was found on.")
    return path_length(graph, np.array([one, other], np.int32))


def linking(T: Any, result: Any, weight: Any, pos: Any) -> Linking:
    if not isinstance(result, Shortcut):
        raise InputTypeError(f"A {type(result).__name__} is no shortcut. Pass a result of best_shortcut.")
    prepared, plan = adapted(T, weight, True, True), Linking(weight if isinstance(weight, str) else "weight")
    size, graph = len(prepared._host_labels), prepared._graph
    host = list(range(size)) if prepared._kept is None else prepared._kept.tolist()
    if pos is not None or isinstance(result, ContinuousShortcut):
        graph = measured(prepared, result, pos)
    if graph.weighted and not isinstance(weight, str):
        arcs = zip(graph.tails().tolist(), graph.csr.neighbors.tolist(), graph.csr.lengths.tolist(), strict=True)
        plan.lengths = {frozenset((host[tail], host[head])): length for tail, head, length in arcs}
    if result.ends is None or result.length is None:
        return plan
    if not isinstance(result, ContinuousShortcut):
        one, other = (host[vertex_index(prepared, end, "the result")] for end in result.ends)
        plan.added.append((one, other, result.length))
        return plan
    # Even an end at a vertex gets a vertex of its own: the link is then never parallel to an edge.
    stops: dict[tuple[int, int], list[tuple[float, int]]] = {}
    for new, (u, v, along) in enumerate(result.ends, size):
        one, other = vertex_index(prepared, u, "the result"), vertex_index(prepared, v, "the result")
        length = edge_length(graph, one, other)
        ends = [(0, host[min(one, other)]), (length, host[max(one, other)])]
        stops.setdefault((min(one, other), max(one, other)), ends).insert(
            1, (along if one < other else length - along, new)
        )
    for first, *inner, last in stops.values():
        if len(inner) == 2:  # Both ends on one edge: a third vertex keeps the two ways between them apart.
            inner.append(((inner[0][0] + inner[1][0]) / 2, size + 2))
        chain = [first, *sorted(inner), last]
        plan.removed.append(frozenset((first[1], last[1])))
        plan.added += [(a[1], b[1], b[0] - a[0]) for a, b in pairwise(chain)]
        plan.new_vertices += len(inner)
    plan.added.append((size, size + 1, result.length))
    return plan
