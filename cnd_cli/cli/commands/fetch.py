"""`cnd fetch`, and the download that `cnd run --fetch` starts with."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cnd_cli.cli.call import Call, DataArgument, command, date_option, warn
from cnd_cli.core import calendar
from cnd_cli.core.errors import InputError, ServiceError, UsageError
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.text import days_text
from cnd_cli.extracts.fetch.settings import VARIABLES, Settings

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.extracts.fetch.plan import Request
    from cnd_cli.extracts.fetch.run import Progress, Report

app = typer.Typer()
# XM's series start in 1995, and a mistyped year would mean tens of thousands of requests.
_EARLIEST = date(1995, 1, 1)


def _setting(name: str, metavar: str, help: str) -> Any:
    flag = "--" + name.removesuffix("_s").replace("_", "-")
    return typer.Option(flag, envvar=VARIABLES.get(name), metavar=metavar, help=help)


@app.command()
@command(rules=False)
def fetch(
    call: Call,
    data: DataArgument,
    first: Annotated[
        date | None, date_option("--from", "By default, what the publications of --to need.")
    ] = None,
    last: Annotated[date | None, date_option("--to", "By default, today in Colombia.")] = None,
    only: Annotated[
        list[str] | None, _setting("only", "NAMES", "Only these series, such as AporEner,iMAR.")
    ] = None,
    skip: Annotated[
        list[str] | None, _setting("skip", "NAMES", "Not these series, such as OFEI,Gene.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what is missing; ask and write nothing.")
    ] = False,
    refresh: Annotated[
        bool, typer.Option("--refresh", help="Ask again for days that are already settled.")
    ] = False,
    revise_days: Annotated[
        int, _setting("revise_days", "DAYS", "For how long XM may still revise a day.")
    ] = Settings.revise_days,
    timeout_s: Annotated[
        float, _setting("timeout_s", "SECONDS", "The longest silence to wait through.")
    ] = Settings.timeout_s,
    retries: Annotated[
        int, _setting("retries", "N", "Further tries after a passing failure.")
    ] = Settings.retries,
    sinergox_url: Annotated[
        str, _setting("sinergox_url", "URL", "Sinergox, or a mirror.")
    ] = Settings.sinergox_url,
    simem_url: Annotated[
        str, _setting("simem_url", "URL", "SIMEM, or a mirror.")
    ] = Settings.simem_url,
    files_url: Annotated[
        str, _setting("files_url", "URL", "XM's file portal, or a mirror that lists its folders.")
    ] = Settings.files_url,
    quiet: Annotated[bool, typer.Option("--quiet", help="No progress bar.")] = False,
) -> None:
    """Download from XM what DATA lacks, and the recent days that XM revises.

    Files go to DATA/xm-fetched; yours are never changed. Maintenance and the authorities'
    decisions cannot be downloaded. Exits 4 if any series failed; run it again to resume.
    """
    from cnd_cli.extracts.fetch import plan, run, series

    settings = Settings(
        *(sinergox_url, simem_url, files_url, timeout_s, retries, revise_days, refresh),
        only=",".join(only or ()),
        skip=",".join(skip or ()),
    )
    names = series.chosen_names(settings)
    last = last or calendar.today()
    if not _EARLIEST <= (first or last) <= last:
        raise UsageError(f"--from must be between {_EARLIEST} and --to, which is {last}.")
    held = _open(data, call.read_options)
    if first:
        spans = {name: [plan.Span(first, last)] for name in names}
    else:
        spans = plan.spans_for_publications(held, last)
    report = run.fetch(data, held, spans, settings, _progress(quiet), dry_run)
    payload = report.as_json()
    rows = [
        row
        | {key: days_text(row[key]).en for key in ("absent", "without_prices")}
        | {"failures": " ".join(row["failures"])}
        for row in payload["series"]
    ]
    call.emit(payload, rows, lambda screen: _draw(screen, report, dry_run))
    if report.failures:
        failed = ", ".join(outcome.name for outcome in report.outcomes if outcome.failures)
        raise ServiceError("\n  ".join([f"Could not fetch {failed}.", *report.failures]))


def fetch_for_run(
    folder: Path, day: date, quiet: bool, options: ReadOptions | None = None
) -> list[str]:
    """Download what the publications of `day` need, as the CND_* variables say. Gives failures."""
    from cnd_cli.extracts.fetch import plan, run

    settings = Settings.from_environment()
    held = _open(folder, options or ReadOptions())
    spans = plan.spans_for_publications(held, day)
    try:
        report = run.fetch(folder, held, spans, settings, _progress(quiet))
    except ServiceError as error:
        return [str(error)]
    for message in () if quiet else report.warnings:
        warn(message)
    return report.failures


def _open(folder: Path, options: ReadOptions) -> "Dataset":
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.extracts.folder import open_folder

    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. DATA is the folder to download into.")
    return open_folder(folder, options) if folder.is_dir() else Dataset.of({})


def _progress(quiet: bool) -> "Progress":
    from cnd_cli.cli.screen import progress

    def track(requests: Sequence["Request"]) -> Iterable["Request"]:
        return progress(requests, len(requests), "Fetching from XM", quiet)

    return track


def _draw(screen: "Screen", report: "Report", dry_run: bool) -> None:
    from cnd_cli.extracts.fetch.run import NOT_PUBLISHED

    if dry_run:
        screen.table(
            ("Series", "Requests", "Last date", "Would ask for"),
            (
                (o.name, len(o.planned), o.last_day, days_text(o.days_planned, 3).en)
                for o in report.outcomes
            ),
        )
    else:
        screen.table(
            ("Series", "Requests", "New", "Revised", "Last date", "State"),
            (
                (o.name, len(o.planned) - o.not_asked, o.new, o.revised, o.last_day, o.state)
                for o in report.outcomes
            ),
        )
    screen.line()
    screen.line("These cannot be downloaded, and are yours to keep up to date:")
    for name, meaning in NOT_PUBLISHED.items():
        screen.line(f"  {name}: {meaning}")
