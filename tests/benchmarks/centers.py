"""The centre family against the peers that are installed."""

from functools import partial
from importlib.util import find_spec

import igraph
import networkx as nx

import mesp_plugins as mp
from tests.benchmarks.inputs import as_networkx, edges_of, networks
from tests.benchmarks.measure import against, measure, table


def _against_networkx():
    for name, edges, _ in networks("road-california", "power-grid"):
        G = as_networkx(edges)
        ours, peer = measure(partial(mp.center, G)), measure(partial(nx.center, G, usebounds=True))
        assert ours.value == sorted(peer.value)
        yield name, ours, against(peer, ours)


def _against_networkit():
    import networkit

    def exact_diameter(graph):
        return networkit.distance.Diameter(graph, networkit.distance.DiameterAlgo.EXACT).run().getDiameter()[0]

    for name, edges, _ in networks("road-california", "road-amsterdam", "internet-as-2006"):
        ours = measure(partial(mp.diameter, mp.prepare(edges)))
        peer = measure(partial(exact_diameter, networkit.nxadapter.nx2nk(as_networkx(edges))))
        assert ours.value == peer.value
        yield name, ours, against(peer, ours)


def _graph_tool_eccentricities(edges):
    import graph_tool.topology

    graph = graph_tool.Graph(directed=False)
    graph.add_edge_list(edges)
    return lambda: [int(row.a.max()) for row in graph_tool.topology.shortest_distance(graph)]


def _against_all_pairs():
    hard = {
        "cycle of 5,000": nx.cycle_graph(5000),
        "12-cube": nx.hypercube_graph(12),
        "70 x 70 torus": nx.grid_2d_graph(70, 70, periodic=True),
    }
    cases = [(name, edges) for name, edges, _ in networks("power-grid", "social-pgp")]
    for name, edges in cases + [(name, edges_of(G)) for name, G in hard.items()]:
        g = igraph.Graph(edges.tolist())
        ours = measure(partial(mp.eccentricity, g, workers=1))
        peers = [
            measure(g.eccentricity),
            measure(_graph_tool_eccentricities(edges)) if find_spec("graph_tool") else None,
        ]
        assert all(list(ours.value.values()) == peer.value for peer in peers if peer)
        yield name, ours, *(against(peer, ours) for peer in peers)


def run():
    mp.eccentricity(nx.cycle_graph(99)), mp.diameter(nx.cycle_graph(99))
    table("center of a networkx graph", ["graph", "ours, converting too", "usebounds=True"], _against_networkx())
    if find_spec("networkit"):
        table("diameter of a prepared graph", ["graph", "ours", "NetworKit"], _against_networkit())
    table("All eccentricities", ["graph", "ours, one thread", "igraph", "graph-tool"], _against_all_pairs())
