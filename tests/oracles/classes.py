"""Graph classes, straight from their definitions."""

from functools import cache
from itertools import combinations

import networkx as nx


def is_induced_cycle(G, vertices):
    H = G.subgraph(vertices)
    return len(H) == len(vertices) and all(degree == 2 for _, degree in H.degree) and nx.is_connected(H)


def is_chordal(G):
    return not any(is_induced_cycle(G, part) for size in range(4, len(G) + 1) for part in combinations(G, size))


def is_distance_hereditary(G):
    d = dict(nx.shortest_path_length(G))
    parts = (G.subgraph(part) for size in range(4, len(G)) for part in combinations(G, size))
    return all(d[u][v] == length for H in parts for u, row in nx.shortest_path_length(H) for v, length in row.items())


def is_dually_chordal(G):
    """Some order removes only vertices with a neighbour (or itself) that sees all within two steps."""

    @cache
    def can_empty(rest):
        closed = {v: {v, *G[v]} & rest for v in rest}
        removable = (v for v in rest if any(all(closed[w] <= closed[u] for w in closed[v]) for u in closed[v]))
        return not rest or any(can_empty(rest - {v}) for v in removable)

    return can_empty(frozenset(G))


def is_outerplanar(G):
    return nx.is_planar(nx.Graph([*G.edges, *(("apex", v) for v in G)]))
