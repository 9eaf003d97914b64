"""Times all eccentricities in graph-tool: edges as JSON on standard input, the run as JSON on standard output."""

import json
import sys

import graph_tool.topology

from tests.benchmarks.measure import measure

graph = graph_tool.Graph(directed=False)
graph.add_edge_list(json.load(sys.stdin))
json.dump(measure(lambda: [int(row.a.max()) for row in graph_tool.topology.shortest_distance(graph)]), sys.stdout)
