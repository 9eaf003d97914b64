"""Shortcuts on large trees, and against trying every pair."""

from functools import partial
from itertools import combinations

import igraph
import numpy as np

import mesp_plugins as mp
from tests.benchmarks.inputs import random_tree
from tests.benchmarks.measure import against, measure, table
from tests.support import real


def _random_costs(size):
    """Symmetric and far from metric."""
    keys = np.random.default_rng(0).random(size, np.float32)
    costs = np.add.outer(keys * 37, keys * 37)
    costs %= 1
    return costs


def _walk(edges, dimension=2):
    points = np.random.default_rng(0).normal(size=(len(edges) + 1, dimension))
    for parent, child in edges.tolist():
        points[child] += points[parent]
    return points


def _large():
    edges, lengths = real.load("tree-web-of-life") if real.AVAILABLE else (random_tree(20_000), None)
    name, costs = "tree-web-of-life" if real.AVAILABLE else "20,000 vertices", _random_costs(len(edges) + 1)
    yield f"{name}, a matrix", partial(mp.best_shortcut, edges, weight=lengths, cost=costs)
    del costs
    for name, reach in (("a million vertices", 50), ("a path of a million", 1)):
        edges = random_tree(1_000_000, reach)
        yield f"{name}, constant", partial(mp.best_shortcut, edges)
        yield f"{name}, straight lines", partial(mp.best_shortcut, edges, pos=_walk(edges))
    if real.AVAILABLE:
        (edges, lengths), pos = real.load("tree-neuron"), real.positions("tree-neuron")
        yield "tree-neuron, continuous", partial(mp.best_shortcut, edges, pos=pos, continuous=True)
        yield "the same, rounded lengths", partial(mp.best_shortcut, edges, weight=lengths, pos=pos, continuous=True)


def _all_pairs(edges, costs):
    g, best = igraph.Graph(edges.tolist()), np.inf
    distance = np.array(g.distances())
    for u, v in combinations(range(g.vcount()), 2):
        if distance[u, v] > 1:
            via = distance[:, u, None] + costs[u, v] + distance[v]
            best = min(best, np.minimum(distance, np.minimum(via, via.T)).max())
    return best


def _small():
    edges, costs = random_tree(300, 5), _random_costs(300) * 20
    peer = measure(partial(_all_pairs, edges, costs))
    for method in ("scan", "euler_tour"):
        ours = measure(partial(mp.best_shortcut, edges, cost=costs, method=method), budget=5)
        assert np.isclose(ours.value.diameter, peer.value)
        yield method, ours, against(peer, ours)


def run():
    warm = random_tree(300)
    for options in ({}, {"pos": _walk(warm)}, {"pos": _walk(warm), "weight": [1.5] * 299, "continuous": True}):
        mp.best_shortcut(warm, **options)
    runs = ((name, measure(call)) for name, call in _large())
    table("best_shortcut", ["tree and cost", "method", "time"], ((name, run.value.method, run) for name, run in runs))
    table("300 vertices, any costs", ["method", "ours", "every pair, on igraph's distances"], _small())
