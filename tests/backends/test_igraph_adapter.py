import pytest

import mesp_plugins as mp

ig = pytest.importorskip("igraph")


def test_integers_are_ids_and_strings_are_names():
    g = ig.Graph([(0, 1), (1, 2)])
    g.vs["name"] = [2, 1, 0]
    assert mp.mesp(g, source=2).path == [2, 1, 0]
    g.vs["name"] = ["a", "b", "0"]
    assert mp.mesp(g, source="0", target=g.vs[1]).path == [2, 1]
    assert mp.mesp(mp.prepare(g), source="a", cover=g.vs.select(name="0")).path == [0, 1, 2]


def test_lengths_by_sequence_and_function():
    g = ig.Graph([(0, 1), (1, 2)], edge_attrs={"w": [2, 3]})
    assert mp.path_eccentricity(g, [0], weight=(4, 5)) == 9
    assert mp.path_eccentricity(g, [0], weight=lambda edge: 10 * edge["w"]) == 50
