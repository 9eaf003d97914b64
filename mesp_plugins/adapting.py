"""Small things that adapters share."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from mesp_plugins.errors import InputTypeError


def is_instance(value: Any, module: str, kind: str) -> bool:
    """``isinstance`` that imports nothing: where a library is not loaded, none of its objects exist."""
    loaded = getattr(sys.modules.get(module), kind, None)
    return loaded is not None and isinstance(value, loaded)


def length_sequence(weight: Any, alternatives: str) -> list[Any] | np.ndarray:
    """A ``weight`` that gives one length per edge."""
    if isinstance(weight, np.ndarray) and weight.ndim:
        return weight
    if isinstance(weight, str | bytes | Mapping | set | np.ndarray) or not np.iterable(weight):
        raise InputTypeError(f"weight= cannot be {weight!r:.60} for this graph. Pass {alternatives}.")
    return list(weight)
