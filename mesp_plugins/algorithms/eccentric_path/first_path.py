"""The path that a search starts from."""

from __future__ import annotations

import numpy as np

from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.core.search import farthest, path_to, search, spread_path
from mesp_plugins.problems import PathQuery


def first_path(graph: CompactGraph, query: PathQuery) -> np.ndarray:
    """An admissible path whose free ends are remote covered vertices."""
    if query.source is None:
        return spread_path(graph, query.cover)
    found = search(graph, query.source)
    return path_to(graph, found, farthest(found.distance, query.cover) if query.target is None else query.target)
