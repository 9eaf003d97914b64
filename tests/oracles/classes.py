"""Graph classes, straight from their definitions."""

from itertools import combinations

import networkx as nx


def is_induced_cycle(G, vertices):
    H = G.subgraph(vertices)
    return len(H) == len(vertices) and all(degree == 2 for _, degree in H.degree) and nx.is_connected(H)


def is_chordal(G):
    return not any(is_induced_cycle(G, part) for size in range(4, len(G) + 1) for part in combinations(G, size))
