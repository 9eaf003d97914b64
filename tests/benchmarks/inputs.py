"""The real graphs where they are present, and generated ones, as edge arrays."""

from itertools import pairwise, product

import networkx as nx
import numpy as np

from tests.support import real


def road_like(size, seed=0):
    """A grid with 30% of its edges removed and lengths from jittered points; its largest component."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    rng, side = np.random.default_rng(seed), int(size**0.5 * 1.01)
    ids = np.arange(side * side).reshape(side, side)
    edges = np.concatenate([np.stack([rows[:-1], rows[1:]], -1).reshape(-1, 2) for rows in (ids, ids.T)])
    edges = edges[rng.random(len(edges)) < 0.7]
    _, part = connected_components(coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(ids.size,) * 2))
    kept = part == np.bincount(part).argmax()
    points = np.column_stack(np.divmod(ids.ravel(), side)) + rng.uniform(-0.4, 0.4, (ids.size, 2))
    edges = edges[kept[edges[:, 0]]]
    return (np.cumsum(kept) - 1)[edges], np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T)


def random_tree(size, reach=50):
    """Each vertex hangs from one of the ``reach`` before it."""
    child = np.arange(1, size)
    back = np.random.default_rng(0).integers(0, np.minimum(child, reach))
    return np.column_stack([child - 1 - back, child])


def two_tree(size):
    """A chordal graph: each vertex joins both ends of a recent edge."""
    edges = [(0, 1)]
    for vertex, back in enumerate(np.random.default_rng(0).integers(1, 40, size - 2).tolist(), 2):
        one, other = edges[-min(back, len(edges))]
        edges += [(one, vertex), (other, vertex)]
    return np.array(edges)


def leaves_and_twins(size):
    """A distance-hereditary graph: a random tree with every third vertex doubled."""
    base = 3 * size // 4
    tree, twin = random_tree(base), np.arange(base)
    twin[::3] = base + np.arange(len(twin[::3]))
    copies = [
        np.column_stack([one, other])
        for one in (tree[:, 0], twin[tree[:, 0]])
        for other in (tree[:, 1], twin[tree[:, 1]])
    ]
    return np.unique(np.concatenate([*copies, np.column_stack([np.arange(base), twin])[::6]]), axis=0)


def edges_of(G):
    return np.array(nx.convert_node_labels_to_integers(G).edges)


_STAND_INS = {
    "generated-road": lambda: road_like(20_000),
    "generated-scale-free": lambda: (edges_of(nx.barabasi_albert_graph(10_000, 2, seed=0)), None),
}


def networks(*names):
    """Name, edges and lengths of these real graphs (by default all), or else of the generated stand-ins."""
    if real.AVAILABLE:
        return [(name, *real.load(name)) for name in names or real.REFERENCE]
    return [(name, *build()) for name, build in _STAND_INS.items()]


def warm_up(*calls):
    """Compile or load the kernels for every type of length, so that no measurement pays for that."""
    edges, lengths = road_like(2000)
    for call, weight in product(calls, (None, lengths, (100 * lengths).astype(int))):
        call(edges, weight=weight)


def as_networkx(edges):
    G = nx.empty_graph(int(edges.max()) + 1)
    G.add_edges_from(edges.tolist())
    return G


def small_blocks(size):
    """An outerplanar graph: 5-cycles with a chord, each hanging from a recent vertex."""
    first = np.arange(1, size - 3, 4)
    top = first - 1 - np.random.default_rng(0).integers(0, np.minimum(first, 50))
    corners = [top, first, first + 1, first + 2, first + 3]
    return np.concatenate([np.column_stack([corners[i], corners[j]]) for i, j in [*pairwise(range(5)), (4, 0), (1, 3)]])


def one_block_with_pendants(size):
    ring = np.arange(size // 2)
    return np.concatenate([np.column_stack([ring, np.roll(ring, 1)]), np.column_stack([ring, ring + len(ring)])])
