"""What a method is asked and what it answers, for each problem. Vertices are indices here."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from mesp_plugins.core.deadline import Deadline


def _silent(lower_bound: float, value: float, done: int, total: int) -> None:
    """The progress report of a caller that wants none."""


@dataclass(frozen=True, kw_only=True)
class PathQuery:
    """The question of ``mesp``. A ``target`` comes only with a ``source``; ``cover`` is a Boolean mask."""

    source: int | None = None
    target: int | None = None
    cover: np.ndarray | None = None
    deadline: Deadline = field(default_factory=Deadline)
    workers: int = 1
    report: Callable[[float, float, int, int], None] = _silent


@dataclass(frozen=True)
class PathSolution:
    """A path, its value and a proved bound. It counts as optimal when the bound reaches the value."""

    path: Sequence[int] | np.ndarray
    value: float
    lower_bound: float
    witnesses: Sequence[int] | np.ndarray = ()
    timed_out: bool = False
