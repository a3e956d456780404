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
    waiting: deque[tuple[T, Future[R]]] = deque()

    def done_here(task: T) -> tuple[T, Future[R]]:
        future: Future[R] = Future()
        future.set_result(own_work()(task))
        return task, future

    # Another job starts up while the first task is found.
    pool.submit(int)
    for task in tasks:
        is_busy = sum(not future.done() for _, future in waiting) >= _QUEUED_PER_JOB * (jobs - 1)
        waiting.append(done_here(task) if is_busy else (task, pool.submit(_do, task)))
        while waiting and (waiting[0][1].done() or len(waiting) >= _AHEAD_PER_JOB * jobs):
            yield waiting.popleft()[1].result()
    # Rather than wait for the last tasks, it takes back those that no other has begun.
    for n in range(len(waiting) - 1, 0, -1):
        if waiting[n][1].cancel():
            waiting[n] = done_here(waiting[n][0])
    for _, future in waiting:
        yield future.result()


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
