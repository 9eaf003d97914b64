"""Shortest paths that run close to every vertex."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from mesp_plugins.api.anytime import deadline_after, solve, worker_count
from mesp_plugins.api.prepared import adapted
from mesp_plugins.api.vertices import cover_mask, end_indices, path_indices
from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.problems import PathQuery, PathSolution
from mesp_plugins.results import EccentricPath


def _present(graph: CompactGraph, backwards: bool, solution: PathSolution, method: str) -> EccentricPath:
    value = graph.number(solution.value).item()
    lower_bound = min(value, graph.number(solution.lower_bound).item())
    return EccentricPath(
        path=graph.labels_of(solution.path[::-1] if backwards else solution.path),
        eccentricity=value,
        lower_bound=lower_bound,
        optimal=lower_bound == value,
        method=method,
        witnesses=graph.labels_of(solution.witnesses),
    )


def mesp(
    G: Any,
    *,
    source: Any = None,
    target: Any = None,
    cover: Any = None,
    method: str = "auto",
    time_limit: float | None = 60,
    workers: int | None = None,
    progress: bool = False,
    weight: Any = None,
    ignore_direction: bool = False,
    largest_component: bool = False,
) -> EccentricPath:
    """Find a minimum eccentricity shortest path: the shortest path whose farthest vertex is nearest.

    Parameters
    ----------
    G, weight, ignore_direction, largest_component
        See `prepare`.
    source, target : vertex, optional
        Fix the first vertex of the path, the last, or both.
    cover : collection of vertices, optional
        The vertices that must be close. By default, all.
    method : str
        ``"auto"`` takes the cheapest exact method; ``methods("mesp")`` lists the others.
    time_limit : float or None
        Seconds. When they run out, the best path so far comes back with a true lower bound and a warning.
    workers : int, optional
        Threads; by default one per core. The answer does not depend on it.
    progress : bool
        Show a bar with the current bounds.

    Raises
    ------
    MespError
        For an empty, directed or disconnected graph, a bad length, an unknown vertex, or a named method
        that does not apply.
    Interrupted
        On Ctrl-C. It is a KeyboardInterrupt whose ``result`` is the best answer so far.

    Examples
    --------
    >>> result = mesp(nx.grid_2d_graph(7, 7))
    >>> result.eccentricity, result.optimal
    (3, True)

    References
    ----------
    Dragan and Leitert, "Minimum Eccentricity Shortest Paths in some Structured Graph Classes".
    """
    deadline = deadline_after(time_limit)
    prepared = adapted(G, weight, ignore_direction, largest_component)
    first, last, backwards = end_indices(prepared, source, target)
    query = PathQuery(
        source=first,
        target=last,
        cover=cover_mask(prepared, cover),
        deadline=deadline,
        workers=worker_count(workers),
    )
    return solve("mesp", method, prepared._graph, query, progress, partial(_present, prepared._graph, backwards))


def path_eccentricity(
    G: Any,
    path: Any,
    *,
    cover: Any = None,
    weight: Any = None,
    ignore_direction: bool = False,
    largest_component: bool = False,
) -> float:
    """The greatest distance from a vertex (of ``cover``, if given) to a path, shortest or not.

    Examples
    --------
    >>> path_eccentricity(nx.cycle_graph(10), [0, 1, 2])
    4
    """
    from mesp_plugins.core.search import eccentricity_of

    prepared = adapted(G, weight, ignore_direction, largest_component)
    vertices = np.unique(path_indices(prepared, path))
    return eccentricity_of(prepared._graph, vertices, cover_mask(prepared, cover))[0]
