"""Threads for the solves. HiGHS releases the GIL while it runs, so they use several cores."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from threading import Event
from typing import Self, TypeVar

T = TypeVar("T")
U = TypeVar("U")
# On Windows a wait with no timeout cannot be interrupted.
_WAKE_SECONDS = 0.2
_JOBS = 2


class Workers:
    """Leaving the block, as on Ctrl-C, drops the tasks that wait and stops those that run."""

    def __init__(self, jobs: int | None) -> None:
        self._pool = ThreadPoolExecutor(jobs or _JOBS, "study")
        self._stopped = Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stopped.set()
        self._pool.shutdown(cancel_futures=True)

    def check(self) -> None:
        """A long task calls this often."""
        if self._stopped.is_set():
            raise CancelledError

    def map(self, task: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
        """The results in the order of the items."""
        pending = [self._pool.submit(task, item) for item in items]
        while pending:
            if wait(pending[:1], _WAKE_SECONDS).done:
                yield pending.pop(0).result()
