"""The question that the witness search answers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mesp_plugins.core.graph import CompactGraph
from mesp_plugins.core.search import distances_from


class Rules(NamedTuple):
    """What kernels need to know of a task: where a path may end, and which arcs are tight."""

    target: int
    min_length: Any
    tolerance: float


@dataclass(frozen=True, eq=False)
class Task:
    """Minimise, over the admissible shortest paths P, the greatest d(v, P) + pendant[v].

    ``pendant[v]`` is the depth of what hangs unseen at v, or negative if v need not be close. A path is
    admissible if it begins in ``starts`` (None: anywhere, and then it is free at both ends), ends at
    ``target`` (-1: anywhere) and is at least ``min_length`` long.
    """

    graph: CompactGraph
    pendant: np.ndarray
    starts: np.ndarray | None = None
    target: int = -1
    min_length: Any = 0

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.target, self.graph.number(self.min_length), self.graph.tolerance)

    @cached_property
    def _offset(self) -> np.ndarray:
        return np.where(self.pendant < 0, -self.graph.far, self.pendant)

    def measure(self, path: np.ndarray) -> tuple[Any, int]:
        """A path's value, and a vertex that attains it."""
        distance = distances_from(self.graph, path)
        distance += self._offset
        remote = int(distance.argmax())
        return distance[remote].item(), remote
