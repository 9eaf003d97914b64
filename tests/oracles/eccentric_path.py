"""Every shortest path, one by one."""

from tests.oracles.distances import all_distances, edge_length, is_simple_path, path_length, same


class ShortestPaths:
    def __init__(self, G, weight=None):
        self.G, self.weight, self.d = G, weight, all_distances(G, weight)

    def paths(self, source=None, target=None):
        stack = [[v] for v in self.G if source is None or v == source]
        while stack:
            path = stack.pop()
            if target is None or path[-1] == target:
                yield path
            from_first = self.d[path[0]]
            for v in self.G[path[-1]]:
                length = edge_length(self.G, path[-1], v, self.weight)
                if v not in path and from_first[path[-1]] + length == from_first[v]:
                    stack.append([*path, v])

    def eccentricity(self, path, cover=None):
        return max(min(self.d[v][u] for u in path) for v in (self.G if cover is None else cover))

    def optimum(self, source=None, target=None, cover=None):
        return min(self.eccentricity(path, cover) for path in self.paths(source, target))

    def check_path(self, result, source=None, target=None, cover=None):
        path = result.path
        assert is_simple_path(self.G, path)
        assert path_length(self.G, path, self.weight) == self.d[path[0]][path[-1]]
        assert source is None or path[0] == source
        assert target is None or path[-1] == target
        assert same(result.eccentricity, self.eccentricity(path, cover))
        assert result.optimal == (result.lower_bound == result.eccentricity)

    def check_optimal(self, result, source=None, target=None, cover=None):
        self.check_path(result, source, target, cover)
        assert result.optimal
        assert same(result.eccentricity, self.optimum(source, target, cover))
        if result.witnesses:
            assert cover is None or set(result.witnesses) <= set(cover)
            assert same(result.lower_bound, self.optimum(source, target, result.witnesses))
