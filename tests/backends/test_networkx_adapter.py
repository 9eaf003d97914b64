import networkx as nx
import pytest

import mesp_plugins as mp


def test_labels_are_never_compared():
    labels = [1, "a", (2, 3), frozenset([4]), 0, ""]
    G = nx.path_graph(labels)
    assert mp.mesp(G, source=1).path == labels
    assert mp.mesp(G, source="").path == labels[::-1]
    assert mp.mesp(G, source=0).path[0] == 0


def test_views_and_frozen_graphs():
    G = nx.freeze(nx.cycle_graph(30))
    assert mp.mesp(G).eccentricity == 7
    assert mp.mesp(G.subgraph([9, 7, 8]), source=7).path == [7, 8, 9]
    assert mp.mesp(nx.restricted_view(G, [], [(0, 1)])).eccentricity == 0
    assert mp.mesp(nx.path_graph(4, nx.DiGraph).to_undirected(as_view=True), source=3).path == [3, 2, 1, 0]


def test_callable_and_sequence_weights():
    G = nx.cycle_graph(4)
    nx.set_edge_attributes(G, 3, "w")
    assert mp.path_eccentricity(G, [0], weight=lambda u, v, data: 2 * data["w"]) == 12
    assert mp.path_eccentricity(G, [0], weight=lambda u, v, data: None if {u, v} == {0, 3} else 2) == 6
    lengths = {(0, 1): 1, (0, 3): 50, (1, 2): 2, (2, 3): 4}
    assert mp.path_eccentricity(G, [0], weight=[lengths[edge] for edge in G.edges]) == 7


def test_a_callable_sees_parallel_edges_as_in_networkx():
    G = nx.MultiGraph([(0, 1, {"w": 4}), (0, 1, {"w": 9})])
    assert mp.path_eccentricity(G, [0], weight=lambda u, v, edges: max(data["w"] for data in edges.values())) == 9


def test_an_attribute_key_need_not_be_text():
    assert mp.path_eccentricity(nx.Graph([(0, 1, {7: 2.5})]), [0], weight=7) == 2.5
    with pytest.raises(TypeError, match="attribute name"):
        mp.mesp(nx.path_graph(3), weight=True)
