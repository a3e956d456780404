"""`cnd run`, `cnd reprocess` and `cnd verify`."""

import os
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import Call, DataArgument, DateOption, command, date_option, warn
from cnd_cli.cli.commands.statute import FailOnOption, exit_if_matched
from cnd_cli.core.calendar import check_span, today
from cnd_cli.core.errors import InputError, ServiceError, UsageError
from cnd_cli.core.text import quoted
from cnd_cli.publish.archive.layout import LOCK_WAIT_S
from cnd_cli.publish.kinds import FileFormat

if TYPE_CHECKING:
    from cnd_cli.publish.press import Options

app = typer.Typer()


class Lang(StrEnum):
    ES = "es"
    EN = "en"


OutOption = Annotated[
    Path, typer.Option("--out", metavar="DIR", help="The archive. It is created if need be.")
]
LangOption = Annotated[
    Lang | None,
    typer.Option("--lang", case_sensitive=False, help="The documents' language. By default, es."),
]
IssuerOption = Annotated[
    str | None,
    typer.Option(
        "--issuer",
        metavar="NAME",
        help="Who issues the documents. By default, CND_ISSUER; with none, they are unofficial.",
    ),
]
FilesOption = Annotated[
    list[str] | None,
    typer.Option(
        "--files",
        metavar="FORMATS",
        help=f"The formats to write, with commas between. By default, {','.join(FileFormat)}.",
    ),
]
QuietOption = Annotated[
    bool,
    typer.Option("--quiet", "-q", help="Print errors alone, and once each new doubt or deadline."),
]
DryRunOption = Annotated[
    bool, typer.Option("--dry-run", help="Say what would be written, and write nothing.")
]
WaitOption = Annotated[
    int,
    typer.Option(
        "--wait", metavar="SECONDS", min=0, help="How long to wait for another cnd to finish."
    ),
]


def _formats(files: list[str] | None) -> tuple[FileFormat, ...] | None:
    if not files:
        return None
    names = {name.strip().lower().lstrip(".") for item in files for name in item.split(",")}
    for name in sorted(names - {*FileFormat, "all"}):
        raise UsageError(f"--files {quoted(name)}: choose among {', '.join(FileFormat)} and all.")
    return tuple(form for form in FileFormat if {form, "all"} & names)


def _repeated(call: Call) -> tuple[str, ...]:
    given = {"--decimal": call.decimal, "--date-order": call.date_order}
    rules = ("--rules", call.rules_name) if call.rules_name != Call.rules_name else ()
    return (*rules, *(word for flag, value in given.items() if value for word in (flag, value)))


def _options(
    call: Call,
    lang: Lang | None,
    issuer: str | None,
    files: list[str] | None,
    dry_run: bool,
    wait_s: int,
) -> "Options":
    from cnd_cli.publish.press import Options

    name = None if issuer is None else issuer.strip().encode(errors="replace").decode()
    formats = _formats(files)
    return Options(lang.value if lang else None, name, formats, dry_run, wait_s, _repeated(call))


@app.command()
@command()
def run(
    call: Call,
    folder: DataArgument,
    out: OutOption,
    day: DateOption = None,
    lang: LangOption = None,
    issuer: IssuerOption = None,
    files: FilesOption = None,
    fetch: Annotated[
        bool, typer.Option("--fetch", help="First download from XM what DATA lacks.")
    ] = False,
    dry_run: DryRunOption = False,
    quiet: QuietOption = False,
    wait_s: WaitOption = LOCK_WAIT_S,
    fail_on: FailOnOption = None,
) -> None:
    """Publish all that is due, and what was missed: the line for cron.

    Run it every day. It writes only what is due and absent, so a second run changes nothing.
    """
    from cnd_cli.cli.commands.fetch import fetch_for_run
    from cnd_cli.cli.screen import progress
    from cnd_cli.cli.views import publish as publish_screen
    from cnd_cli.cli.views import publish_problems
    from cnd_cli.core.catalogue.weekly import VOLUME_GWH
    from cnd_cli.publish.archive.writer import check_destination
    from cnd_cli.publish.run import latest_check
    from cnd_cli.publish.run import run as published

    day, rules = day or today(), call.rules
    options = _options(call, lang, issuer, files, dry_run, wait_s)
    check_destination(out, folder)
    if fetch and dry_run and not quiet:
        warn("--dry-run downloads nothing, so this is what DATA gives as it stands.")
    unfetched = (
        fetch_for_run(folder, day, quiet, call.read_options) if fetch and not dry_run else []
    )
    data = call.open(folder)
    report = published(
        data, rules, out, day, options, folder, lambda d: progress(d, len(d), "Publishing", quiet)
    )
    check = latest_check(data, rules, day)
    publish_screen.show_run(call, report, day, check, quiet)
    publish_problems.show(report, folder, quiet)
    if unfetched:
        raise ServiceError(
            " ".join(["The download failed, so DATA was used as it was.", *unfetched])
        )
    if report.exit_code:
        raise typer.Exit(report.exit_code)
    # Else a DATA that was emptied or not mounted would pass until the next Tuesday.
    if check and check.problem and not data.has(VOLUME_GWH):
        raise InputError(f"{folder} has no {VOLUME_GWH.name}. `cnd check` shows what it holds.")
    exit_if_matched(fail_on, [check] if check else [])


@app.command()
@command()
def reprocess(
    call: Call,
    folder: DataArgument,
    out: OutOption,
    first: Annotated[date, date_option("--from", "The first day to redo.")],
    last: Annotated[date, date_option("--to", "The last.")],
    jobs: Annotated[
        int,
        typer.Option("--jobs", "-j", metavar="N", min=0, help="Processes; 0 is one for each core."),
    ] = 1,
    lang: LangOption = None,
    issuer: IssuerOption = None,
    files: FilesOption = None,
    dry_run: DryRunOption = False,
    quiet: QuietOption = False,
    wait_s: WaitOption = LOCK_WAIT_S,
) -> None:
    """Redo past publications under corrected data or other rules, and list what changed.

    A changed publication becomes a new revision, and the old one stays. A revision keeps the
    language, issuer and formats of the one before, unless you give others.
    """
    from cnd_cli.cli.screen import progress
    from cnd_cli.cli.views import publish as publish_screen
    from cnd_cli.cli.views import publish_problems
    from cnd_cli.publish.reprocess import reprocess as reprocessed

    report = reprocessed(
        folder,
        call.rules,
        out,
        first,
        last,
        _options(call, lang, issuer, files, dry_run, wait_s),
        call.read_options,
        jobs or os.cpu_count() or 1,
        lambda span, total: progress(span, total, "Reprocessing", quiet),
    )
    publish_screen.show_reprocessing(call, report, first, last, quiet)
    publish_problems.show(report, folder, quiet)
    if report.exit_code:
        raise typer.Exit(report.exit_code)


@app.command()
@command(rules=False, reads=False)
def verify(
    call: Call,
    archive: Annotated[Path, typer.Argument(metavar="DIR", help="The archive.")],
    recompute: Annotated[
        bool,
        typer.Option("--recompute", help="Also compute each result again from what was kept."),
    ] = False,
    first: Annotated[date | None, date_option("--from", "Recompute from this day on.")] = None,
    last: Annotated[date | None, date_option("--to", "Recompute up to this day.")] = None,
    quiet: QuietOption = False,
    wait_s: WaitOption = LOCK_WAIT_S,
) -> None:
    """Check an archive for changed, missing or stray files. Exits 3 if there are any."""
    from cnd_cli.cli.screen import progress
    from cnd_cli.cli.views import publish as publish_screen
    from cnd_cli.publish.archive.verify import verify as verified

    check_span(first, last)
    span = (first or date.min, last or date.max) if recompute or first or last else None
    result = verified(archive, span, wait_s, lambda p: progress(p, len(p), "Recomputing", quiet))
    if result.findings or not quiet:
        publish_screen.show_verification(call, result)
    if result.findings:
        found = result.findings[0]
        more = f" (and {len(result.findings) - 1} more)" if result.findings[1:] else ""
        raise InputError(
            f"{archive} fails verification at {found.path}: {found.problem}{more}. Restore what "
            "is changed or missing from a backup, and move out what is stray."
        )
