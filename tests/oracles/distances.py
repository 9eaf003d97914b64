"""Distances by Floyd-Warshall, in exact arithmetic. The oracles share no code with the package."""

import math
from fractions import Fraction
from itertools import pairwise


def exact(number):
    """A float is read as the decimal that it prints as, so 0.1 + 0.2 ties with 0.3."""
    return Fraction(repr(number)) if isinstance(number, float) else number


def edge_length(G, u, v, weight):
    return 1 if weight is None else exact(G[u][v][weight])


def path_length(G, path, weight=None):
    return sum(edge_length(G, u, v, weight) for u, v in pairwise(path))


def all_distances(G, weight=None):
    d = {u: {v: 0 if u == v else math.inf for v in G} for u in G}
    for u, v in G.edges:
        if u != v:
            d[u][v] = d[v][u] = edge_length(G, u, v, weight)
    for via in G:
        for u in G:
            if d[u][via] != math.inf:
                for v in G:
                    d[u][v] = min(d[u][v], d[u][via] + d[via][v])
    return d


def is_simple_path(G, path):
    return len(set(path)) == len(path) > 0 and path[0] in G and all(G.has_edge(u, v) for u, v in pairwise(path))


def same(value, expected):
    return value == expected or (isinstance(value, float) and math.isclose(value, expected, rel_tol=1e-9))
