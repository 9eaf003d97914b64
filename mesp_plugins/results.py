"""What the public calls return: frozen records of plain Python values, in the caller's labels."""

from __future__ import annotations

from collections.abc import Hashable
from copy import copy
from dataclasses import dataclass, fields
from typing import Any

from mesp_plugins.errors import listing

_SHOWN = 8


def _brief(value: Any) -> str:
    if isinstance(value, list) and len(value) > _SHOWN:
        return f"[{listing(value[:3])}, ..., {listing(value[-2:])}] ({len(value)} vertices)"
    if isinstance(value, dict) and len(value) > _SHOWN:
        return f"<{len(value)} vertices>"
    return repr(value)


@dataclass(frozen=True, repr=False)
class Result:
    def to_dict(self) -> dict[str, Any]:
        """The fields as a dictionary."""
        return {field.name: copy(getattr(self, field.name)) for field in fields(self)}

    def __repr__(self) -> str:
        shown = ", ".join(f"{field.name}={_brief(getattr(self, field.name))}" for field in fields(self))
        return f"{type(self).__name__}({shown})"


@dataclass(frozen=True, repr=False)
class EccentricPath(Result):
    """A shortest path and the greatest distance from a vertex to it.

    ``optimal`` is true only when proved. ``witnesses`` is the evidence of the exact search: every
    admissible path is at least ``lower_bound`` away from one of these vertices. It is empty where the
    bound comes from a theorem instead.
    """

    path: list[Hashable]
    eccentricity: float
    lower_bound: float
    optimal: bool
    method: str
    witnesses: list[Hashable]


@dataclass(frozen=True, repr=False)
class MedianPath(Result):
    """A simple path and the sum of demand times distance to it. ``optimal`` is true only when proved."""

    path: list[Hashable]
    distance_sum: float
    lower_bound: float
    optimal: bool
    method: str


@dataclass(frozen=True, repr=False)
class Shortcut(Result):
    """A new link and the diameter with it. Where no link lowers the diameter, ``ends`` and ``length`` are None."""

    ends: tuple[Any, Any] | None
    length: float | None
    diameter: float
    original_diameter: float
    method: str


@dataclass(frozen=True, repr=False)
class ContinuousShortcut(Shortcut):
    """A shortcut whose ends are points of edges, ``(u, v, distance from u)``."""


@dataclass(frozen=True, repr=False)
class LineEmbedding(Result):
    """A number for each vertex. Two numbers differ by 1 to ``distortion`` times their vertices' distance."""

    position: dict[Hashable, float]
    distortion: float


@dataclass(frozen=True, repr=False)
class CentralVertex(Result):
    """A vertex of least eccentricity, and that eccentricity."""

    vertex: Hashable
    radius: float
    method: str


@dataclass(frozen=True, repr=False)
class MethodInfo(Result):
    """A registered method."""

    problem: str
    name: str
    guarantee: str
    cost: str
    exact: bool
