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
from functools import cache
from typing import Any, TypeVar

from cnd_cli.core.errors import ServiceError

T = TypeVar("T")
R = TypeVar("R")
# Windows cannot wait on more processes than this.
_MOST_JOBS = 60
_QUEUED_PER_JOB = 8
# Results that wait for an earlier one: few enough that memory does not grow with the tasks.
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


def _results(
    pool: ProcessPoolExecutor, start: Callable[[], Callable[[T], R]], tasks: Iterable[T], jobs: int
) -> Iterator[R]:
    """This process is one of the jobs: it takes a task whenever the others have enough."""
    own_work = cache(start)
    waiting: deque[Future[R]] = deque()
    for task in tasks:
        if sum(not future.done() for future in waiting) < _QUEUED_PER_JOB * (jobs - 1):
            waiting.append(pool.submit(_do, task))
        else:
            waiting.append(Future())
            waiting[-1].set_result(own_work()(task))
        while waiting and (waiting[0].done() or len(waiting) >= _AHEAD_PER_JOB * jobs):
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
    pool = ProcessPoolExecutor(jobs - 1, context, _start, (start, gc.get_threshold()))
    try:
        yield _results(pool, start, tasks, jobs)
    except BrokenProcessPool as error:
        raise ServiceError(
            "One of the jobs died, perhaps for lack of memory. What was written stands: "
            "run again, with fewer --jobs."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)
