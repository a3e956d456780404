"""Shows that a slow solve is still at work."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from cnd_cli.cli.language import say
from cnd_cli.translation.messages import tr

# A real day is solved well within this, and shows nothing.
SHOWN_AFTER_S = 2.0


@contextmanager
def solving() -> Iterator[None]:
    """A line with the time spent, on standard error if that is a terminal. It is erased after."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}")
    shown = Progress(*columns, console=Console(stderr=True), transient=True)
    shown.add_task(say(tr("Solving the pre-dispatch")), total=None)
    timer = threading.Timer(SHOWN_AFTER_S, shown.start)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        if shown.live.is_started:
            shown.stop()
