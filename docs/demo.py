"""What `make demo` runs: a real answer, and its picture, on a data set that networkx ships."""

import sys

import networkx as nx

import mesp_plugins as mp

G = nx.les_miserables_graph()
print(f"Les Misérables: {len(G)} characters, {G.number_of_edges()} pairs that meet (D. Knuth, 1993).")
print("The first call compiles the kernels, which takes a few seconds.")
result = mp.mesp(G)
print("Shortest path:", " - ".join(result.path))
print(f"Everyone is within {result.eccentricity} steps of it; proved optimal: {result.optimal}.")
mp.draw(G, result).figure.savefig(sys.argv[1], dpi=150)
print("Picture:", sys.argv[1])
