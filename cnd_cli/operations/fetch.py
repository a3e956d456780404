"""`fetch`, and the download that `run --fetch` starts with."""

from datetime import date
from pathlib import Path

from cnd_cli.core import calendar
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, ServiceError, UsageError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder
from cnd_cli.fetch import plan, run, series
from cnd_cli.fetch.settings import FetchSettings

# XM's series start in 1995, and a mistyped year would mean tens of thousands of requests.
_EARLIEST = date(1995, 1, 1)


def fetch(
    folder: Path,
    first: date | None,
    last: date | None,
    settings: FetchSettings,
    options: ReadOptions,
    progress: run.Progress = iter,
    dry_run: bool = False,
) -> run.FetchReport:
    """With no `first`, what the publications of `last` need. A failed series does not raise."""
    names, last = series.chosen_names(settings), last or calendar.today()
    if not _EARLIEST <= (first or last) <= last:
        raise UsageError(
            "--from must be between {first} and --to, which is {last}.", first=_EARLIEST, last=last
        )
    if folder.exists() and not folder.is_dir():
        raise InputError("{folder} is a file. DATA is the folder to download into.", folder=folder)
    held = open_folder(folder, options) if folder.is_dir() else Dataset.of({})
    if first:
        spans = {name: [plan.FetchSpan(first, last)] for name in names}
    else:
        spans = plan.spans_for_publications(held, last)
    return run.fetch(folder, held, spans, settings, progress, dry_run)


def fetch_for_run(
    folder: Path, day: date, options: ReadOptions, progress: run.Progress = iter
) -> run.FetchReport:
    """As the CND_* variables say. No service's failure raises, so that the run can go on."""
    try:
        return fetch(folder, None, day, FetchSettings.from_environment(), options, progress)
    except ServiceError as error:
        return run.FetchReport([], [], (error.text,))
