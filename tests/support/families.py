"""Random members of the graph classes."""

from itertools import combinations, pairwise

import networkx as nx

from tests.support.graphs import random_tree, shuffled


def k_tree(rng, size):
    k = min(size, rng.randint(1, 4))
    G, cliques, reach = nx.complete_graph(k), [list(range(k))], rng.choice([1, 3, 10, size])
    for v in range(k, size):
        base = rng.choice(cliques[-reach:])
        G.add_edges_from((v, u) for u in base)
        cliques += [[*base[:i], *base[i + 1 :], v] for i in rng.sample(range(k), k)]
    return G


def interval_graph(rng, size):
    spans, end = [], 0
    for _ in range(size):
        begin = rng.uniform(max(0, end - 3), end)
        spans.append((begin, begin + rng.expovariate(0.7)))
        end = max(end, spans[-1][1])
    G = nx.empty_graph(size)
    G.add_edges_from((u, v) for u, v in combinations(G, 2) if spans[u][0] <= spans[v][1] and spans[v][0] <= spans[u][1])
    return G


def split_graph(rng, size):
    k = rng.randint(1, size)
    G = nx.complete_graph(k)
    G.add_edges_from((v, u) for v in range(k, size) for u in rng.sample(range(k), rng.randint(1, k)))
    return G


def block_graph(rng, size):
    G = nx.empty_graph(1)
    while len(G) < size:
        new = range(len(G), min(size, len(G) + rng.randint(1, 3)))
        G.add_edges_from(combinations([rng.choice(list(G)[-6:]), *new], 2))
    return G


def sun(rng, size):
    """A sun, with tails on its rays as far as the size allows."""
    k = max(3, rng.randint(0, size // 2))
    G = nx.complete_graph(k)
    G.add_edges_from((k + i, (i + side) % k) for i in range(k) for side in (0, 1))
    G.add_edges_from((v, v - k) for v in range(2 * k, size))
    return G


def simplicial_growth(rng, size):
    """Any chordal graph can come out: each new vertex joins part of a clique."""
    G, cliques, reach = nx.empty_graph(1), [[0]], rng.choice([2, 4, 8, size])
    for v in range(1, size):
        clique = rng.choice(cliques[-reach:])
        base = rng.sample(clique, max(rng.randint(1, len(clique)), min(len(clique), rng.randint(1, 2))))
        G.add_edges_from((v, u) for u in base)
        cliques.append([*base, v])
    return G


def random_chordal(rng, most):
    shapes = [k_tree, interval_graph, split_graph, block_graph, sun, random_tree, *[simplicial_growth] * 3]
    return shuffled(rng.choice(shapes)(rng, rng.randint(1, most)), rng)


def random_distance_hereditary(rng, most):
    G, leaves, reach = nx.empty_graph(1), rng.random(), rng.choice([2, 5, most])
    for v in range(1, rng.randint(1, most)):
        u = rng.randint(max(0, v - reach), v - 1)
        joined = [u] if v == 1 or rng.random() < leaves else [*G[u], *[u] * rng.randint(0, 1)]
        G.add_edges_from((v, w) for w in joined)
    return shuffled(G, rng)


def random_dually_chordal(rng, most):
    """Each new vertex gets a maximum neighbour: it joins u, and some vertices whose neighbours u all sees."""
    G, reach = nx.empty_graph(1), rng.choice([2, 5, most])
    for v in range(1, rng.randint(1, most)):
        u = rng.randint(max(0, v - reach), v - 1)
        dominated = [w for w in G[u] if set(G[w]) <= {u, *G[u]} and rng.random() < 0.6]
        G.add_edges_from((v, w) for w in [u, *dominated])
    return shuffled(G, rng)


def random_outerplanar(rng, most):
    """Blocks of short and long faces, glued on along outer edges, and bridges."""
    G, outer, size = nx.empty_graph(1), [], rng.randint(1, most)
    longest, gluing, bridges = rng.choice([1, 2, 4, 9]), rng.random(), rng.random()
    while len(G) < size:
        new = list(range(len(G), min(size, len(G) + rng.randint(1, longest))))
        if outer and rng.random() < gluing:
            one, other = outer.pop(rng.randrange(len(outer)))
        else:
            one = other = rng.choice(list(G))
            if rng.random() < bridges and outer:
                G.add_edge(one, new[0])
                continue
        nx.add_path(G, [one, *new, other])
        outer += list(pairwise([one, *new, other]))[: 1 if one == other and len(new) == 1 else None]
    return shuffled(G, rng)
