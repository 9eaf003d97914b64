"""Running many jobs on one large value through a `concurrent.futures.Executor`, without sending it each time.

Dask can place a value on its workers. Any other executor gets it with its first jobs, each process keeps
it, and a job that finds it missing is sent again with it.
"""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from itertools import count
from typing import Any, NamedTuple

_SECONDS_BETWEEN_PAUSES = 0.1
_SECONDS_FOR_WORKERS_TO_APPEAR = 10
_VALUES_KEPT = 2


class ExecutorFailed(Exception):
    """A job was lost or refused. It never reaches the user."""


class _Missing(Exception):
    """This process has not been sent the value."""


class _Parcel:
    """A value as bytes, so that every executor treats it alike and its arrays arrive writable."""

    def __init__(self, value: Any) -> None:
        self._pickled = pickle.dumps(value)
        self._opened: Any = None

    def __sizeof__(self) -> int:
        return len(self._pickled)

    def __getstate__(self) -> dict[str, Any]:
        return {"_pickled": self._pickled, "_opened": None}

    def open(self) -> Any:
        if self._opened is None:
            self._opened = pickle.loads(self._pickled)
        return self._opened


_kept: dict[str, _Parcel] = {}


def _run_keeping(function: Callable[[Any, Any], Any], job: Any, key: str, parcel: _Parcel | None) -> Any:
    if (parcel := _kept.get(key, parcel)) is None:
        raise _Missing
    _kept[key] = parcel
    for stale in list(_kept)[:-_VALUES_KEPT]:
        _kept.pop(stale, None)
    return function(parcel.open(), job)


def _run_placed(function: Callable[[Any, Any], Any], job: Any, serial: int, parcel: _Parcel) -> Any:
    """``serial`` keeps Dask from taking a repeated job for the one before."""
    return function(parcel.open(), job)


class Ticket(NamedTuple):
    job: Any
    future: Future[Any]


class Shipment:
    """Runs ``function(value, job)`` on an executor, which ``width`` jobs at a time keep busy."""

    def __init__(self, executor: Executor, function: Callable[[Any, Any], Any], value: Any, workers: int) -> None:
        self._executor, self._function, self._parcel = executor, function, _Parcel(value)
        self._key, self._serials = uuid.uuid4().hex, count()
        self._placed: Any = None
        # Executors have no public way to tell their size, nor has Dask's to tell its client.
        self.width = getattr(executor, "_max_workers", workers)
        self._client = getattr(executor, "_client", None) if type(executor).__name__ == "ClientExecutor" else None

    def place(self, seconds: float) -> None:
        """Put the value on Dask's workers, waiting at most so long for there to be one."""
        if self._client is not None and self._placed is None:
            try:
                timeout = min(seconds, _SECONDS_FOR_WORKERS_TO_APPEAR)
                self._placed = self._client.scatter(self._parcel, broadcast=True, hash=False, timeout=timeout)
                self.width = max(1, sum(self._client.nthreads().values()))
            except Exception as error:
                raise ExecutorFailed(repr(error)) from error

    def submit(self, job: Any, with_value: bool = False) -> Ticket:
        serial = next(self._serials)
        try:
            if self._placed is not None:
                return Ticket(job, self._executor.submit(_run_placed, self._function, job, serial, self._placed))
            parcel = self._parcel if with_value or serial < self.width else None
            return Ticket(job, self._executor.submit(_run_keeping, self._function, job, self._key, parcel))
        except Exception as error:
            raise ExecutorFailed(repr(error)) from error

    def outcome(self, ticket: Ticket, on_pause: Callable[[], None]) -> Any:
        """Wait for a job. ``on_pause`` may raise to give up."""
        while not ticket.future.done():
            wait([ticket.future], _SECONDS_BETWEEN_PAUSES)
            on_pause()
        try:
            return ticket.future.result()
        except _Missing:
            return self.outcome(self.submit(ticket.job, with_value=True), on_pause)
        except Exception as error:
            raise ExecutorFailed(repr(error)) from error

    def forget(self) -> None:
        """Free the value on Dask's workers, and here if the executor's workers are threads of this process."""
        self._placed = None
        _kept.pop(self._key, None)
