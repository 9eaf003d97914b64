"""Reads networkx graphs of all four kinds, and their views."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain, compress
from operator import methodcaller
from typing import Any

import numpy as np

from mesp_plugins.adapting import is_instance, length_sequence
from mesp_plugins.errors import unknown_attribute
from mesp_plugins.hookspecs import Adapter, EdgeList, hookimpl

_values = methodcaller("values")


def _positions(labels: list[Any], vertices: Iterable[Hashable], count: int) -> np.ndarray:
    if set(map(type, labels)) == {int} and min(labels) >= 0 and max(labels) < 4 * len(labels):
        # A table lookup in bulk beats a dictionary lookup per arc.
        table = np.empty(4 * len(labels), np.int64)
        table[np.array(labels)] = np.arange(len(labels))
        return table[np.fromiter(vertices, np.int64, count)]
    index = dict(zip(labels, range(len(labels)), strict=True))
    return np.fromiter(map(index.__getitem__, vertices), np.int64, count)


class NetworkXAdapter(Adapter):
    name = "networkx"

    def accepts(self, graph: Any) -> bool:
        return is_instance(graph, "networkx", "Graph")

    def read(self, graph: Any, weight: Any) -> EdgeList:
        labels, rows = [], []
        for label, row in graph.adjacency():
            labels.append(label)
            rows.append(row)
        degrees = np.fromiter(map(len, rows), np.int64, len(rows))
        tails = np.repeat(np.arange(len(rows)), degrees)
        heads = _positions(labels, chain.from_iterable(rows), len(tails))
        # Each undirected edge is listed at both ends; keeping the first gives the order of G.edges.
        listed = np.ones(len(tails), bool) if graph.is_directed() else tails <= heads
        tails, heads = tails[listed], heads[listed]
        lengths: Any = None
        if weight is not None:
            data = list(compress(chain.from_iterable(map(_values, rows)), listed.tolist()))
            if callable(weight):
                # As in networkx: a multigraph's parallel edges come as one dictionary, and None hides an edge.
                arcs = zip(tails.tolist(), heads.tolist(), data, strict=True)
                lengths = [weight(labels[tail], labels[head], found) for tail, head, found in arcs]
                shown = np.array([length is not None for length in lengths], bool)
                tails, heads, lengths = tails[shown], heads[shown], list(compress(lengths, shown))
            else:
                if graph.is_multigraph():
                    copies = np.fromiter(map(len, data), np.int64, len(data))
                    tails, heads = np.repeat(tails, copies), np.repeat(heads, copies)
                    data = list(chain.from_iterable(map(_values, data)))
                lengths = self._lengths(data, weight)
        return EdgeList(labels=labels, tails=tails, heads=heads, lengths=lengths, directed=graph.is_directed())

    @staticmethod
    def _lengths(data: list[Any], weight: Any) -> Any:
        is_key = isinstance(weight, Hashable) and any(weight in attributes for attributes in data)
        if not is_key and not isinstance(weight, str):
            return length_sequence(weight, "an attribute name, a callable, or one length per edge of G.edges")
        if data and not is_key:
            raise unknown_attribute(weight, "edge", dict.fromkeys(chain.from_iterable(data)))
        return [attributes.get(weight) for attributes in data]

    def attribute_names(self, graph: Any) -> Iterable[Any]:
        return dict.fromkeys(name for _, attributes in graph.nodes(data=True) for name in attributes)

    def attribute(self, graph: Any, name: Any) -> list[Any]:
        return [value for _, value in graph.nodes(data=name)]


@hookimpl
def mesp_adapters() -> list[Adapter]:
    return [NetworkXAdapter()]
