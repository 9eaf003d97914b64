"""Every simple path, one by one."""

import math
from functools import cache

from tests.oracles.distances import all_distances, edge_length, exact, is_simple_path, path_length, same


class SimplePaths:
    def __init__(self, G, weight=None, demand=None):
        self.G, self.weight, d = G, weight, all_distances(G, weight)
        demand = {v: 1 if demand is None else exact(demand.get(v, 0)) for v in G}
        self.value = cache(lambda vertices: sum(demand[v] * min(d[v][u] for u in vertices) for v in G))

    def optimum(self, source=None, target=None, max_length=math.inf):
        best, stack = math.inf, [([v], 0) for v in self.G if source is None or v == source]
        budget = max_length if max_length == math.inf else exact(max_length)
        while stack:
            path, length = stack.pop()
            if length <= budget:
                if target is None or path[-1] == target:
                    best = min(best, self.value(frozenset(path)))
                onward = [v for v in self.G[path[-1]] if v not in path]
                stack += [([*path, v], length + edge_length(self.G, path[-1], v, self.weight)) for v in onward]
        return best

    def check(self, result, source=None, target=None, max_length=math.inf):
        """The path is admissible and its claims are true. Returns the optimum."""
        path, optimum = result.path, self.optimum(source, target, max_length)
        assert is_simple_path(self.G, path)
        assert source is None or path[0] == source
        assert target is None or path[-1] == target
        assert path_length(self.G, path, self.weight) <= max_length * (1 + 1e-9)
        assert same(result.distance_sum, self.value(frozenset(path)))
        assert result.lower_bound <= optimum or same(result.lower_bound, optimum)
        assert result.optimal == (result.lower_bound == result.distance_sum)
        return optimum
