"""`run` from end to end: download, publish, and mail, whether or not the rest went well."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnd_cli.core.calendar import today
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, ServiceError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish import run as publish_run
from cnd_cli.publish.archive.writer import check_destination
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run.report import RunReport
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.messages import joined
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.fetch.plan import Request
    from cnd_cli.mail.report import Mailing


@dataclass(frozen=True)
class RunResult:
    data: Dataset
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


class RunDisplay:
    """What the user is shown as a run goes. This one shows nothing, and none decides anything."""

    def downloading(self, requests: Sequence["Request"]) -> Iterable["Request"]:
        return requests

    def downloaded(self, warnings: Iterable[Text]) -> None:
        pass

    def opened(self, data: Dataset) -> None:
        pass

    def publishing(self, days: Sequence[date]) -> Iterable[date]:
        return days

    def mailed_failure(self, mailing: "Mailing") -> None:
        """What was mailed about the error that the run is about to raise."""


def run(
    folder: Path | None,
    read_options: ReadOptions,
    rules_name: str,
    out: Path,
    day: date,
    options: PublishOptions,
    display: RunDisplay,
    *,
    rule_changes: Iterable[str] = (),
    data: Dataset | None = None,
    fetch: bool = False,
    mail_as: Settings | None = None,
) -> RunResult:
    """Unless `data` is given, `folder` is opened here: after the download, and where the operator
    is mailed if it cannot be."""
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
        rules = load_rules(rules_name, rule_changes)
        check_destination(out, folder)
        if fetch and folder and not options.dry_run:
            unfetched = _download(folder, day, read_options, display)
        if data is None:
            assert folder is not None
            data = open_folder(folder, read_options)
        display.opened(data)
        report = publish_run.run(data, rules, out, day, options, folder, display.publishing)
    # Whatever stops the run, the operator must hear of it.
    except Exception as error:
        if mailing := mail(None, error):
            display.mailed_failure(mailing)
        raise
    return RunResult(data, report, mail(report), unfetched)


def _download(
    folder: Path, day: date, read_options: ReadOptions, display: RunDisplay
) -> ServiceError | None:
    from cnd_cli.operations.fetch import fetch_for_run

    report = fetch_for_run(folder, day, read_options, display.downloading)
    display.downloaded(report.warnings)
    if not report.failures:
        return None
    return ServiceError(
        "The download failed, so DATA was used as it was. {why}", why=joined(report.failures)
    )
