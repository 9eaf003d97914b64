"""A graph-tool graph for the networkx functions that the backend does not serve."""

from __future__ import annotations

from typing import Any

import networkx as nx


def to_networkx(graph: Any) -> Any:
    whole = nx.MultiDiGraph() if graph.is_directed() else nx.MultiGraph()
    whole.add_nodes_from((int(v), {name: values[v] for name, values in graph.vp.items()}) for v in graph.vertices())
    whole.add_edges_from(
        (int(edge.source()), int(edge.target()), {name: values[edge] for name, values in graph.ep.items()})
        for edge in graph.edges()
    )
    simple = (nx.DiGraph if graph.is_directed() else nx.Graph)(whole)
    return simple if simple.number_of_edges() == whole.number_of_edges() else whole
