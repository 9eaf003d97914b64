"""Minimum eccentricity shortest paths."""

from mesp_plugins.algorithms.eccentric_path import double_bfs, mutually_furthest, three_approximation, witness
from mesp_plugins.hookspecs import Method, hookimpl


@hookimpl
def mesp_methods() -> list[Method]:
    return [witness.METHOD, three_approximation.METHOD, mutually_furthest.METHOD, double_bfs.METHOD]
