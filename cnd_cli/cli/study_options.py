"""The options and the progress bar of every command that solves the energy study."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from cnd_cli.cli.language import say
from cnd_cli.energy.options import Inflows, OnProgress, StudyProgress
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

WeeksOption = Annotated[
    int | None,
    typer.Option("--weeks", metavar="N", help="How many weeks to report. By default 78."),
]
SeriesOption = Annotated[
    int, typer.Option("--series", metavar="N", help="How many synthetic series of inflows.")
]
SeedOption = Annotated[
    int, typer.Option("--seed", metavar="N", help="The same seed gives the same result.")
]
InflowsOption = Annotated[
    Inflows,
    typer.Option(
        "--inflows",
        help="Synthetic series, each recorded year, or the scenario's mean, which is quick and "
        "shows no risk.",
    ),
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", metavar="N", help="How many cores to use. By default 2. The result is the same."
    ),
]


def _step_text(state: StudyProgress) -> Text:
    if state.step == "simulation":
        return tr("Simulating series {done} of {total}", done=state.done, total=state.total)
    if state.step == "necessary":
        return tr("Necessary level, week {done} of {total}", done=state.done, total=state.total)
    if state.rise_pct is None:
        return tr("Policy, iteration {done}", done=state.done)
    rise = Figure(state.rise_pct, 2, "%")
    return tr("Policy, iteration {done}: its bound still rises {rise}", done=state.done, rise=rise)


def _progress_text(state: StudyProgress) -> Text:
    if state.study is None:
        return _step_text(state)
    n, count = state.study
    return tr("Study {n} of {count}. {step}", n=n, count=count, step=_step_text(state))


@contextmanager
def study_progress() -> Iterator[OnProgress | None]:
    """A line on standard error that says how far the study is, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as shown:
        task = shown.add_task(say(tr("Reading the tables")), total=None)
        yield lambda state: shown.update(task, description=say(_progress_text(state)))
