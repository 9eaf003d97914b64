"""A result as values per vertex and per edge, for attributes, pictures and files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from mesp_plugins.api.prepared import PreparedGraph
from mesp_plugins.api.vertices import path_indices, vertex_index
from mesp_plugins.errors import InputTypeError
from mesp_plugins.hookspecs import EdgeList
from mesp_plugins.results import CentralVertex, ContinuousShortcut, Shortcut


class Marks:
    """``vertices`` is the answer, in order if it ``is_path``. A result with a number per vertex has ``values``."""

    def __init__(self, prepared: PreparedGraph, result: Any) -> None:
        self.prepared = prepared
        self.is_path = hasattr(result, "path")
        self.values: np.ndarray | None = None
        self.vertices = np.zeros(0, np.int32)
        if self.is_path:
            self.vertices = path_indices(prepared, result.path)
        elif isinstance(result, CentralVertex):
            self.vertices = self._indices([result.vertex])
        elif isinstance(result, ContinuousShortcut):  # The vertices of the edges in which it ends.
            self.vertices = np.unique(self._indices([vertex for end in result.ends or () for vertex in end[:2]]))
        elif isinstance(result, Shortcut):
            self.vertices = self._indices(result.ends or ())
        elif isinstance(result, list):
            self.vertices = self._indices(result)
        elif isinstance(values := getattr(result, "position", result), Mapping):
            self.values = np.full(prepared._graph.size, np.nan)
            self.values[self._indices(values)] = list(values.values())
        else:
            raise InputTypeError(
                f"A {type(result).__name__} says nothing about vertices. Pass a result such as that of mesp or center."
            )

    def _indices(self, labels: Any) -> np.ndarray:
        return np.array([vertex_index(self.prepared, label, "the result") for label in labels], np.int32)

    def distances(self) -> np.ndarray | None:
        """Each vertex's distance from the answer."""
        from mesp_plugins.core.search import distances_from

        return distances_from(self.prepared._graph, self.vertices) if len(self.vertices) else None

    def in_host_order(self, values: np.ndarray, outside: Any) -> np.ndarray:
        """With ``outside`` for the vertices beyond the largest component."""
        kept = self.prepared._kept
        if kept is None:
            return values
        whole = np.full(len(self.prepared._host_labels), outside, np.result_type(values, np.asarray(outside)))
        whole[kept] = values
        return whole

    def vertex_columns(self) -> dict[str, np.ndarray]:
        """The attributes that the result gives to the host's vertices."""
        if self.values is not None:
            return {"value": self.in_host_order(self.values, np.nan)}
        order = np.full(self.prepared._graph.size, -1)
        order[self.vertices] = np.arange(len(self.vertices))
        order = self.in_host_order(order, -1)
        columns = {"selected": order >= 0, **({"order": order} if self.is_path else {})}
        if (distance := self.distances()) is not None:
            columns["distance"] = self.in_host_order(distance, np.inf)
        return columns

    def edge_column(self, edges: EdgeList) -> np.ndarray:
        """Which of the host's edges the path uses: of parallel ones the shortest, pointing its way if it can."""
        selected = np.zeros(len(edges.tails), bool)
        if self.is_path:
            order = np.full(self.prepared._graph.size, -2)
            order[self.vertices] = np.arange(len(self.vertices))
            at_tail, at_head = (
                self.in_host_order(order, -2)[np.asarray(ends, int)] for ends in (edges.tails, edges.heads)
            )
            steps: dict[int, list[tuple[float, bool, int]]] = {}
            for edge in np.flatnonzero(np.abs(at_tail - at_head) == 1).tolist():
                length = None if edges.lengths is None else edges.lengths[edge]
                candidate = (1.0 if length is None else float(length), at_tail[edge] > at_head[edge], edge)
                steps.setdefault(min(at_tail[edge], at_head[edge]), []).append(candidate)
            selected[[min(candidates)[2] for candidates in steps.values()]] = True
        return selected
