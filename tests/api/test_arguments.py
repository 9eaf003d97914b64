import dataclasses
import json

import networkx as nx
import pytest

import mesp_plugins as mp


def test_results_are_frozen_plain_and_readable():
    result = mp.mesp(nx.path_graph(500), source=0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.optimal = False
    assert json.loads(json.dumps(result.to_dict()))["path"] == list(range(500))
    assert "path=[0, 1, 2, ..., 498, 499] (500 vertices), eccentricity=0" in repr(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source": 9}, "9 in source="),
        ({"target": [1]}, "in target="),
        ({"cover": []}, "empty"),
        ({"cover": 1}, "collection"),
        ({"cover": [0, "x"]}, "'x' in cover="),
        ({"cover": [True, False, True, True]}, "mask"),
        ({"method": "best"}, "'witness'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(mp.MespError, match=message):
        mp.mesp(nx.path_graph(4), **options)


def test_a_path_of_ones_own():
    G = nx.cycle_graph(10)
    assert mp.path_eccentricity(G, range(9)) == 1
    assert mp.path_eccentricity(G, [0, 1, 0], cover=[3]) == 2
    with pytest.raises(ValueError, match="from 1 to 3"):
        mp.path_eccentricity(G, [0, 1, 3])


def test_a_prepared_graph_takes_no_other_lengths():
    with pytest.raises(mp.MespError, match="prepare"):
        mp.mesp(mp.prepare(nx.karate_club_graph()), weight="weight")


def test_a_result_serves_as_a_path():
    G = nx.cycle_graph(12)
    assert mp.path_eccentricity(G, mp.mesp(G)) == 3


def test_a_cover_outside_the_largest_component():
    G = nx.disjoint_union(nx.path_graph(2), nx.cycle_graph(8))
    with pytest.warns(mp.MespWarning, match="do not count: 0"):
        assert mp.mesp(G, cover=[0, 4], largest_component=True).eccentricity == 0


def test_the_smallest_component_shows_an_unused_id():
    with pytest.raises(mp.MespError, match=r"The smallest holds 0\."):
        mp.center([(1, 2), (2, 3)])


def test_latitude_may_be_named_first():
    T = nx.path_graph(4)
    nx.set_node_attributes(T, {v: {"lat": 51 + (v in (1, 2)), "lon": v // 2} for v in T})
    for pos in (("lon", "lat"), ("lat", "lon")):
        assert mp.best_shortcut(T, pos=pos, cost="haversine").length == pytest.approx(69977, abs=1)
        with pytest.warns(mp.MespWarning, match="haversine"):
            assert mp.best_shortcut(T, pos=pos).length == 1
