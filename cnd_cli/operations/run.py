"""`run` from end to end: download, publish, and mail, whether or not the rest went well."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnd_cli.core.calendar import today
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, ServiceError
from cnd_cli.publish import run as running
from cnd_cli.publish.archive.writer import check_destination
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run.report import RunReport
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.messages import joined
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.mail.report import Mailing


@dataclass(frozen=True)
class RunResult:
    report: RunReport
    mailing: "Mailing | None"
    unfetched: ServiceError | None

    @property
    def errors(self) -> list[CndError]:
        """Those that no publication's status tells."""
        found = (self.unfetched, self.mailing.error if self.mailing else None, self.report.error)
        return [error for error in found if error]

    @property
    def exit_code(self) -> int:
        return max([self.report.exit_code, *(error.exit_code for error in self.errors)])

    @property
    def more_json(self) -> dict[str, Any]:
        return {"mail": self.mailing.as_json()} if self.mailing else {}

    def as_json(self) -> dict[str, Any]:
        return self.report.as_json() | self.more_json


def run(
    open_data: Callable[[], Dataset],
    folder: Path | None,
    rules_name: str,
    out: Path,
    day: date,
    options: PublishOptions,
    *,
    fetch: Callable[[], Sequence[Text]] | None = None,
    mail_as: Settings | None = None,
    progress: running.Progress = iter,
    on_failure: Callable[["Mailing"], None] = lambda mailing: None,
) -> RunResult:
    """`fetch` gives its failures. Where the run raises, `on_failure` first gets what was mailed."""
    unfetched = None

    def mail(report: RunReport | None, *errors: Exception) -> "Mailing | None":
        if mail_as is None:
            return None
        from cnd_cli.operations.sending import send_after_run

        every = [error for error in (unfetched, *errors, report.error if report else None) if error]
        # What fails in a rehearsal is told when it fails on its day.
        return send_after_run(
            out,
            mail_as,
            day,
            report if day <= today() else None,
            every,
            options.dry_run,
            options.wait_s,
        )

    try:
        rules = load_rules(rules_name)
        check_destination(out, folder)
        if fetch and not options.dry_run and (failures := fetch()):
            unfetched = ServiceError(
                "The download failed, so DATA was used as it was. {why}", why=joined(failures)
            )
        report = running.run(open_data(), rules, out, day, options, folder, progress)
    # Whatever stops the run, the operator must hear of it.
    except Exception as error:
        if mailing := mail(None, error):
            on_failure(mailing)
        raise
    return RunResult(report, mail(report), unfetched)
