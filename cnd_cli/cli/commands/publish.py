"""`cnd run`, `cnd reprocess` and `cnd verify`."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import (
    Call,
    DateOption,
    DateOrderOption,
    DecimalOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    date_option,
    open_call,
    warn,
)
from cnd_cli.cli.commands.statute import FailOnOption, exit_if_matched
from cnd_cli.cli.language import Lang, named
from cnd_cli.cli.settings import ArchiveArgument, DataArgument, OutOption
from cnd_cli.core.calendar import today
from cnd_cli.publish.archive.layout import LOCK_WAIT_S
from cnd_cli.translation.messages import tr

if TYPE_CHECKING:
    from cnd_cli.publish.revision.builder import PublishOptions

app = typer.Typer()

LangOption = Annotated[
    Lang | None,
    typer.Option(
        "--lang",
        case_sensitive=False,
        help="The language of the documents and the terminal. By default, documents are in "
        "cnd.yaml's, or else in es.",
    ),
]
IssuerOption = Annotated[
    str | None,
    typer.Option(
        "--issuer",
        metavar="NAME",
        help="Who issues the documents. By default, CND_ISSUER or cnd.yaml's; with none, they are "
        "unofficial.",
    ),
]
FilesOption = Annotated[
    list[str] | None,
    typer.Option(
        "--files",
        metavar="FORMATS",
        help="The formats to write, with commas between. By default, cnd.yaml's, or else "
        "html,pdf,xlsx,csv,json.",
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


def _options(
    call: Call,
    lang: Lang | None,
    issuer: str | None,
    files: list[str] | None,
    dry_run: bool,
    wait_s: int,
) -> "PublishOptions":
    from cnd_cli.operations.publishing import options

    return options(
        named(lang),
        issuer,
        files,
        dry_run,
        wait_s,
        call.rules_name,
        call.read_options,
        call.settings,
        call.rule_changes,
    )


@app.command()
def run(
    folder: DataArgument,
    out: OutOption,
    day: DateOption = None,
    lang: LangOption = None,
    issuer: IssuerOption = None,
    files: FilesOption = None,
    fetch: Annotated[
        bool, typer.Option("--fetch", help="First download from XM what DATA lacks.")
    ] = False,
    send: Annotated[
        bool, typer.Option("--send", help="Then mail what is not yet sent, as `cnd send` does.")
    ] = False,
    dry_run: DryRunOption = False,
    quiet: QuietOption = False,
    wait_s: WaitOption = LOCK_WAIT_S,
    fail_on: FailOnOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Publish all that is due, and what was missed: the line for cron.

    Run it every day. It writes only what is due and absent, so a second run changes nothing.
    """
    from cnd_cli.cli.views import publish, publish_problems
    from cnd_cli.cli.views.run_display import TerminalDisplay
    from cnd_cli.cli.views.send import show_after_run
    from cnd_cli.operations.run import run

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        on, options = day or today(), _options(call, lang, issuer, files, dry_run, wait_s)
        if fetch and dry_run and not quiet:
            warn(tr("--dry-run downloads nothing, so this is what DATA gives as it stands."))
        done = run(
            folder,
            call.read_options,
            call.rules_name,
            out,
            on,
            options,
            TerminalDisplay(call, quiet),
            rule_changes=call.rule_changes,
            fetch=fetch,
            mail_as=call.settings if send else None,
        )
        publish.show_run(call, done.report, quiet, **done.more_json)
        publish_problems.show(done.report, folder, quiet)
        show_after_run(call, done.mailing, quiet, done.errors)
        if done.exit_code:
            raise typer.Exit(done.exit_code)
        exit_if_matched(fail_on, [done.report.check] if done.report.check else [])


@app.command()
def reprocess(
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
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Redo past publications under corrected data or other rules, and list what changed.

    A changed publication becomes a new revision, and the old one stays. A revision keeps the
    language, issuer and formats of the one before, unless you give others.
    """
    from cnd_cli.cli.screen import progress
    from cnd_cli.cli.views import publish, publish_problems
    from cnd_cli.operations import publishing

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        report = publishing.reprocess(
            folder,
            call.rules,
            out,
            first,
            last,
            _options(call, lang, issuer, files, dry_run, wait_s),
            call.read_options,
            jobs,
            lambda span, total: progress(span, total, tr("Reprocessing"), quiet),
        )
        publish.show_reprocessing(call, report, quiet)
        publish_problems.show(report, folder, quiet)
        if report.exit_code:
            raise typer.Exit(report.exit_code)


@app.command()
def verify(
    archive: ArchiveArgument,
    recompute: Annotated[
        bool,
        typer.Option("--recompute", help="Also compute each result again from what was kept."),
    ] = False,
    first: Annotated[date | None, date_option("--from", "Recompute from this day on.")] = None,
    last: Annotated[date | None, date_option("--to", "Recompute up to this day.")] = None,
    quiet: QuietOption = False,
    wait_s: WaitOption = LOCK_WAIT_S,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Check an archive for changed, missing or stray files. Exits 3 if there are any."""
    from cnd_cli.cli.screen import progress
    from cnd_cli.cli.views import publish
    from cnd_cli.operations import publishing

    with open_call(output_format) as call:
        label = tr("Recomputing")
        result = publishing.verify(
            archive, recompute, first, last, wait_s, lambda p: progress(p, len(p), label, quiet)
        )
        if result.findings or not quiet:
            publish.show_verification(call, result)
        if result.findings:
            raise result.failure(archive)
