from itertools import combinations

import pytest
from hypothesis import given

import mesp_plugins as mp
from tests.oracles.distances import all_distances
from tests.support.graphs import LENGTHS, atlas, random_connected, rngs, with_lengths


def check(G, path=None, weight=None):
    result, d = mp.line_embedding(G, path, weight=weight), all_distances(G, weight)
    assert list(result.position) == list(G)
    pairs = [(abs(result.position[u] - result.position[v]), d[u][v]) for u, v in combinations(G, 2)]
    assert all(apart >= distance * (1 - 1e-9) and (distance or not apart) for apart, distance in pairs)
    assert result.distortion == pytest.approx(max([1, *(apart / distance for apart, distance in pairs if distance)]))


def test_atlas():
    for G in atlas():
        check(G)


@pytest.mark.parametrize("kind", [None, *LENGTHS])
@given(rngs)
def test_no_distance_shrinks_along_any_walk(kind, rng):
    G, weight = with_lengths(random_connected(rng, 14), rng, kind)
    walk = [rng.choice(list(G))]
    while len(G) > 1 and rng.random() < 0.8:
        walk.append(rng.choice(list(G[walk[-1]])))
    check(G, None, weight)
    check(G, walk, weight)
