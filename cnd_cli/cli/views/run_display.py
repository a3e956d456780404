"""What a terminal shows while `cnd run` is at work."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from cnd_cli.cli.call import Call, warn
from cnd_cli.cli.screen import progress
from cnd_cli.cli.views.send import show_after_run
from cnd_cli.core.dataset import Dataset
from cnd_cli.operations.run import RunDisplay
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.fetch.plan import Request
    from cnd_cli.mail.report import Mailing


@dataclass
class TerminalDisplay(RunDisplay):
    call: Call
    quiet: bool

    def downloading(self, requests: Sequence["Request"]) -> Iterable["Request"]:
        return progress(requests, len(requests), tr("Fetching from XM"), self.quiet)

    def downloaded(self, warnings: Iterable[Text]) -> None:
        for message in () if self.quiet else warnings:
            warn(message)

    def opened(self, data: Dataset) -> None:
        self.call.warn_about(data)

    def publishing(self, days: Sequence[date]) -> Iterable[date]:
        return progress(days, len(days), tr("Publishing"), self.quiet)

    def mailed_failure(self, mailing: "Mailing") -> None:
        show_after_run(self.call, mailing, self.quiet, [mailing.error])
