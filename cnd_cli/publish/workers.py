"""Tasks shared among processes, with their results in order."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from cnd_cli.core.errors import ServiceError

T = TypeVar("T")
R = TypeVar("R")
# Windows cannot wait on more processes than this.
_MOST_JOBS = 60
# Enough to keep a job busy, and few enough that memory does not grow with the tasks.
_AHEAD_PER_JOB = 16

_work: Callable[[Any], Any]


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _start(start: Callable[[], Callable[[Any], Any]], gc_threshold: tuple[int, int, int]) -> None:
    global _work
    gc.set_threshold(*gc_threshold)
    # The parent waits for a job to exit, and a last search for cycles would be most of that wait.
    atexit.register(gc.freeze)
    # Ctrl-C is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _work = start()


def _do(task: Any) -> Any:
    return _work(task)


def _results(pool: ProcessPoolExecutor, tasks: Iterable[Any], ahead: int) -> Iterator[Any]:
    waiting: deque[Future[Any]] = deque()
    for task in tasks:
        waiting.append(pool.submit(_do, task))
        if len(waiting) >= ahead:
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


@contextmanager
def in_order(
    start: Callable[[], Callable[[T], R]], tasks: Iterable[T], jobs: int
) -> Iterator[Iterator[R]]:
    """`start` runs once in each process, and gives the function that does a task."""
    jobs = min(jobs, _MOST_JOBS)
    if jobs <= 1:
        yield map(start(), tasks)
        return
    # Spawned on every system: a forked job would share the archive's lock, and could outlive it.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(jobs, context, _start, (start, gc.get_threshold()))
    try:
        yield _results(pool, tasks, jobs * _AHEAD_PER_JOB)
    except BrokenProcessPool as error:
        raise ServiceError(
            "One of the jobs died, perhaps for lack of memory. What was written stands: "
            "run again, with fewer --jobs."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)
