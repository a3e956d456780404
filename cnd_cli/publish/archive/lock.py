"""The archive's lock, which lets one command at a time work on it."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from time import monotonic, sleep

from filelock import FileLock, Timeout

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.publish.archive import layout

_POLL_S = 0.05


def _busy(root: Path, wait_s: float) -> ServiceError:
    return ServiceError(
        "Another cnd is working on {root}, and was not done after {wait_s:g} s. "
        "Run again later, or give a longer --wait.",
        root=root,
        wait_s=wait_s,
    )


@contextmanager
def locked(root: Path, wait_s: float) -> Iterator[None]:
    """The system's own lock, which ends with its process however that ends."""
    lock = FileLock(root / layout.LOCK, timeout=wait_s)
    try:
        lock.acquire()
    except Timeout:
        raise _busy(root, wait_s) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def locked_to_read(root: Path, wait_s: float) -> Iterator[None]:
    """Keeps writers out, leaves no trace, and needs no right to write."""
    path = root / layout.LOCK
    with ExitStack() as stack:
        was_there = path.exists()
        # A mistyped folder must get no lock file.
        if was_there or (root / ARCHIVE_MARKER).exists():
            before = root.stat()
            try:
                stack.enter_context(locked(root, wait_s))
            except OSError:
                # Read-only to this account, which need not be the one that runs.
                if not _share_lock(root, wait_s, stack):
                    stack.enter_context(_unchanged(root))
            else:
                if not was_there:
                    stack.callback(_remove, path, before)
        yield


def _remove(lock_file: Path, folder_was: os.stat_result) -> None:
    """Safe while it is held: whoever was waiting sees that it has gone, and makes another."""
    with suppress(OSError):
        lock_file.unlink()
        os.utime(lock_file.parent, ns=(folder_was.st_atime_ns, folder_was.st_mtime_ns))


def _share_lock(root: Path, wait_s: float, stack: ExitStack) -> bool:
    """Whether the lock could be taken through a file that is only read."""
    if sys.platform == "win32":
        return False
    import fcntl

    deadline = monotonic() + wait_s
    while True:
        try:
            with ExitStack() as attempt:
                file = attempt.enter_context((root / layout.LOCK).open("rb"))
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                stack.push(attempt.pop_all())
            return True
        except BlockingIOError:
            if monotonic() >= deadline:
                raise _busy(root, wait_s) from None
            sleep(_POLL_S)
        except OSError:
            return False


@contextmanager
def _unchanged(root: Path) -> Iterator[None]:
    """With no lock to be had, what was read counts only if no run wrote meanwhile."""

    def stamps() -> list[int | None]:
        paths = [root / name for name in (layout.JOURNAL, layout.WORKING, layout.INDEX)]
        return [path.stat().st_mtime_ns if path.exists() else None for path in paths]

    before = stamps()
    try:
        yield
    finally:
        if stamps() != before:
            raise ServiceError(
                "{root} changed while it was being read, and this account cannot lock it. Run "
                "again.",
                root=root,
            )
