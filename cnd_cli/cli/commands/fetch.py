"""`cnd fetch`."""

from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cnd_cli.cli.call import (
    DataArgument,
    DateOrderOption,
    DecimalOption,
    Format,
    FormatOption,
    date_option,
    open_call,
)
from cnd_cli.fetch.settings import VARIABLES, FetchSettings
from cnd_cli.translation.messages import tr

if TYPE_CHECKING:
    from cnd_cli.fetch.run import Progress

app = typer.Typer()


def _setting(name: str, metavar: str, help: str) -> Any:
    flag = "--" + name.removesuffix("_s").replace("_", "-")
    return typer.Option(flag, envvar=VARIABLES.get(name), metavar=metavar, help=help)


@app.command()
def fetch(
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
    ] = FetchSettings.revise_days,
    timeout_s: Annotated[
        float, _setting("timeout_s", "SECONDS", "The longest silence to wait through.")
    ] = FetchSettings.timeout_s,
    retries: Annotated[
        int, _setting("retries", "N", "Further tries after a passing failure.")
    ] = FetchSettings.retries,
    sinergox_url: Annotated[
        str, _setting("sinergox_url", "URL", "Sinergox, or a mirror.")
    ] = FetchSettings.sinergox_url,
    simem_url: Annotated[
        str, _setting("simem_url", "URL", "SIMEM, or a mirror.")
    ] = FetchSettings.simem_url,
    files_url: Annotated[
        str, _setting("files_url", "URL", "XM's file portal, or a mirror that lists its folders.")
    ] = FetchSettings.files_url,
    quiet: Annotated[bool, typer.Option("--quiet", help="No progress bar.")] = False,
    output_format: FormatOption = Format.TABLE,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Download from XM what DATA lacks, and the recent days that XM revises.

    Files go to DATA/xm-fetched; yours are never changed. Maintenance and the authorities'
    decisions cannot be downloaded. Exits 4 if any series failed; run it again to resume.
    """
    from cnd_cli.cli.views.fetch import fetch_blocks
    from cnd_cli.operations import fetch as fetching

    with open_call(output_format, decimal=decimal, date_order=date_order) as call:
        settings = FetchSettings(
            *(sinergox_url, simem_url, files_url, timeout_s, retries, revise_days, refresh),
            only=",".join(only or ()),
            skip=",".join(skip or ()),
        )
        options, progress = call.read_options, _progress(quiet)
        report = fetching.fetch(data, first, last, settings, options, progress, dry_run)
        call.emit(report.as_json(), report.rows(), fetch_blocks(report, dry_run))
        report.raise_failures()


def _progress(quiet: bool) -> "Progress":
    from cnd_cli.cli.screen import progress

    return lambda requests: progress(requests, len(requests), tr("Fetching from XM"), quiet)
