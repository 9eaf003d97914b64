"""How kernels are compiled."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile at first call, without the GIL, cached on disk where some directory is writable.

    Kernels do not check bounds: validate before calling them.
    """
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, njit(cache=True, **options)(function))
    except RuntimeError:  # Neither the package directory nor the user's cache is writable.
        return cast(_Function, njit(**options)(function))


def inner_kernel(function: _Function) -> _Function:
    """A function that only kernels call. It needs no entry from Python, which is much of a kernel's compile time."""
    return cast(_Function, register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function))
