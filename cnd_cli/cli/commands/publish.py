"""`cnd run`, `cnd reprocess` and `cnd verify`."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import Call, DateOption, command, date_option, warn
from cnd_cli.cli.commands.statute import FailOnOption, exit_if_matched
from cnd_cli.cli.language import Lang, named
from cnd_cli.cli.settings import ArchiveArgument, DataArgument, OutOption
from cnd_cli.core.calendar import today
from cnd_cli.core.errors import ServiceError
from cnd_cli.core.messages import joined, tr
from cnd_cli.publish.archive.layout import LOCK_WAIT_S

if TYPE_CHECKING:
    from cnd_cli.mail.report import Mailing
    from cnd_cli.publish.press import Options
    from cnd_cli.publish.report import RunReport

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
) -> "Options":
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
    )


def _show_mail(call: Call, mailing: "Mailing | None", quiet: bool) -> None:
    if mailing:
        from cnd_cli.cli.views.send import show_after_run

        show_after_run(call, mailing, quiet)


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
    send: Annotated[
        bool, typer.Option("--send", help="Then mail what is not yet sent, as `cnd send` does.")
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
    from cnd_cli.cli.views import publish, publish_problems
    from cnd_cli.operations import publishing
    from cnd_cli.publish.archive.writer import check_destination

    day, label = day or today(), tr("Publishing")

    def mail(report: "RunReport | None", errors: Sequence[Exception]) -> "Mailing | None":
        if not send:
            return None
        from cnd_cli.operations.sending import send_after_run

        return send_after_run(out, call.settings, day, report, errors, dry_run, wait_s)

    unfetched = []
    try:
        rules, options = call.rules, _options(call, lang, issuer, files, dry_run, wait_s)
        check_destination(out, folder)
        if fetch and dry_run and not quiet:
            warn(tr("--dry-run downloads nothing, so this is what DATA gives as it stands."))
        if fetch and not dry_run and (why := fetch_for_run(folder, day, quiet, call.read_options)):
            unfetched.append(
                ServiceError(
                    "The download failed, so DATA was used as it was. {why}", why=joined(why)
                )
            )
        data = call.open(folder)
        done = publishing.run(
            data, rules, out, day, options, folder, lambda d: progress(d, len(d), label, quiet)
        )
    # Whatever stops the run, the operator must hear of it.
    except Exception as error:
        _show_mail(call, mail(None, [*unfetched, error]), quiet)
        raise
    mailing = mail(done, unfetched)
    publish.show_run(call, done, quiet, **({"mail": mailing.as_json()} if mailing else {}))
    _show_mail(call, mailing, quiet)
    publish_problems.show(done, folder, quiet)
    if unfetched:
        raise unfetched[0]
    if mailing and mailing.error:
        raise typer.Exit(max(done.exit_code, mailing.error.exit_code))
    if done.exit_code:
        raise typer.Exit(done.exit_code)
    if done.error:
        raise done.error
    exit_if_matched(fail_on, [done.check] if done.check else [])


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
    from cnd_cli.cli.views import publish, publish_problems
    from cnd_cli.operations import publishing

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
@command(rules=False, reads=False)
def verify(
    call: Call,
    archive: ArchiveArgument,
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
    from cnd_cli.cli.views import publish
    from cnd_cli.operations import publishing

    label = tr("Recomputing")
    result = publishing.verify(
        archive, recompute, first, last, wait_s, lambda p: progress(p, len(p), label, quiet)
    )
    if result.findings or not quiet:
        publish.show_verification(call, result)
    if result.findings:
        raise result.failure(archive)
