"""The same small graph in every supported library."""

import pickle

import networkx as nx
import numpy as np
import pytest


class Host:
    """``build`` returns a graph on 0..size-1 and the ``weight`` that selects its lengths."""

    has_direction = has_attributes = has_text_lengths = True

    def state(self, graph):
        return pickle.dumps(graph)


class NetworkX(Host):
    def build(self, size, edges, lengths=None, directed=False):
        G = nx.empty_graph(size, nx.MultiDiGraph if directed else nx.MultiGraph)
        if lengths is None:
            G.add_edges_from(edges)
            return G, None
        G.add_edges_from(
            (u, v, {"length": w, "other": -i}) for i, ((u, v), w) in enumerate(zip(edges, lengths, strict=True))
        )
        return G, "length"

    def add_edge(self, graph, u, v):
        graph.add_edge(u, v)

    def state(self, graph):
        return repr((graph.graph, list(graph.nodes(data=True)), list(graph.edges(data=True))))


class Igraph(Host):
    def build(self, size, edges, lengths=None, directed=False):
        g = pytest.importorskip("igraph").Graph(n=size, edges=edges, directed=directed)
        if lengths is None:
            return g, None
        g.es["length"] = lengths
        return g, "length"

    def add_edge(self, graph, u, v):
        graph.add_edge(u, v)


class GraphTool(Host):
    def build(self, size, edges, lengths=None, directed=False):
        import graph_tool

        g = graph_tool.Graph(directed=directed)
        g.add_vertex(size)
        added = [g.add_edge(u, v) for u, v in edges]
        if lengths is None:
            return g, None
        kinds = {type(length) for length in lengths}
        g.ep["length"] = g.new_ep(
            {int: "int64_t", float: "double", str: "string"}.get(kinds.pop(), "object") if len(kinds) == 1 else "object"
        )
        for edge, length in zip(added, lengths, strict=True):
            g.ep["length"][edge] = length
        return g, "length"

    def add_edge(self, graph, u, v):
        graph.add_edge(u, v)

    def state(self, graph):
        return repr(
            [
                graph.get_edges().tolist(),
                {name: list(values) for name, values in graph.ep.items()},
                list(graph.vp),
            ]
        )


class Sparse(Host):
    has_attributes = has_text_lengths = False

    def build(self, size, edges, lengths=None, directed=False):
        from scipy.sparse import coo_array

        ends = np.array(edges, int).reshape(-1, 2)
        values = np.ones(len(ends)) if lengths is None else np.array(lengths)
        if not directed:
            ends, values = np.concatenate([ends, ends[:, ::-1]]), np.concatenate([values, values])
        return coo_array((values, tuple(ends.T)), shape=(size, size)), None if lengths is None else True


class EdgeArray(Host):
    has_direction = has_attributes = False

    def build(self, size, edges, lengths=None, directed=False):
        # A loop is how an edge array mentions a vertex without edges.
        loop = [(size - 1, size - 1)] if size else []
        return np.array([*edges, *loop], int).reshape(-1, 2), None if lengths is None else [
            *lengths,
            *[1] * len(loop),
        ]


LIBRARIES = [
    pytest.param(NetworkX(), id="networkx"),
    pytest.param(Igraph(), id="igraph"),
    pytest.param(GraphTool(), id="graph-tool", marks=pytest.mark.graph_tool),
]
HOSTS = [*LIBRARIES, pytest.param(Sparse(), id="scipy"), pytest.param(EdgeArray(), id="edge-array")]


def hosts_with(feature):
    return [host for host in HOSTS if getattr(host.values[0], feature)]
