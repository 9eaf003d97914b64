"""The centre family against the peers that are installed."""

import json
import os
import subprocess
import sys
from functools import partial
from importlib.util import find_spec

import igraph
import networkx as nx

import mesp_plugins as mp
from tests.benchmarks.inputs import as_networkx, edges_of, networks
from tests.benchmarks.measure import Run, against, measure, table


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


def _in_graph_tool(edges):
    """Its all-pairs search, in the system's Python: graph-tool is not on PyPI. None where that lacks it."""
    python, script = os.environ.get("SYSTEM_PYTHON", sys.executable), "tests.benchmarks.graph_tool_peer"
    if subprocess.run([python, "-c", "import graph_tool"], capture_output=True).returncode:
        return None
    output = subprocess.check_output([python, "-m", script], input=json.dumps(edges.tolist()), text=True)
    return Run(*json.loads(output))


def _against_all_pairs():
    hard = {
        "cycle of 5,000": nx.cycle_graph(5000),
        "12-cube": nx.hypercube_graph(12),
        "70 x 70 torus": nx.grid_2d_graph(70, 70, periodic=True),
    }
    cases = [(name, edges) for name, edges, _ in networks("power-grid", "social-pgp")]
    for name, edges in cases + [(name, edges_of(G)) for name, G in hard.items()]:
        g = igraph.Graph(edges.tolist())
        ours = measure(partial(mp.eccentricity, g))
        peers = [measure(g.eccentricity), _in_graph_tool(edges)]
        assert all(list(ours.value.values()) == peer.value for peer in peers if peer)
        yield name, ours, *(against(peer, ours) for peer in peers)


def run():
    mp.eccentricity(nx.cycle_graph(99)), mp.diameter(nx.cycle_graph(99))
    table("center of a networkx graph", ["graph", "ours, converting too", "usebounds=True"], _against_networkx())
    if find_spec("networkit"):
        table("diameter of a prepared graph", ["graph", "ours", "NetworKit"], _against_networkit())
    table("All eccentricities", ["graph", "ours", "igraph", "graph-tool"], _against_all_pairs())
