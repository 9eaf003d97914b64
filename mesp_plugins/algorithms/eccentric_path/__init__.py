"""Minimum eccentricity shortest paths, and laminarity."""

from dataclasses import replace

from mesp_plugins.algorithms.eccentric_path import (
    distance_hereditary,
    double_bfs,
    laminarity,
    mutually_furthest,
    projection_gap,
    three_approximation,
    tree,
    witness,
)
from mesp_plugins.hookspecs import Method, hookimpl


@hookimpl
def mesp_methods() -> list[Method]:
    exact = (tree, distance_hereditary, witness, projection_gap)
    return [
        *(module.METHOD for module in (*exact, three_approximation, mutually_furthest, double_bfs)),
        # All diametral paths of a tree are equally good.
        *(replace(tree.METHOD, problem=method.problem) for method in laminarity.METHODS),
        *laminarity.METHODS,
    ]
