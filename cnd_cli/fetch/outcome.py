"""What became of one series in a fetch."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from cnd_cli.core.serialise import english
from cnd_cli.fetch.plan import Request
from cnd_cli.fetch.store import StoreChange
from cnd_cli.translation.messages import days_text, tr, trc
from cnd_cli.translation.text import Text, quoted


@dataclass
class SeriesOutcome:
    name: str
    planned: list[Request] = field(default_factory=list)
    new: int = 0
    revised: int = 0
    # The last day of the span that DATA now holds.
    last_day: date | None = None
    # Days asked for, which XM answered without.
    absent: list[date] = field(default_factory=list)
    failures: list[Text] = field(default_factory=list)
    not_asked: int = 0
    notes: list[Text] = field(default_factory=list)
    failures_in_a_row: int = 0
    # What XM last said when it left days out.
    message: str = ""
    # Days whose OFEI came without prices.
    without_prices: list[date] = field(default_factory=list)

    @property
    def days_planned(self) -> list[date]:
        return [day for request in self.planned for day in request.days]

    @property
    def state(self) -> Text:
        states = (
            (trc("fetch", "FAILED"), self.failures),
            (trc("fetch", "days absent"), self.absent),
            (trc("fetch", "no prices yet"), self.without_prices),
            (trc("fetch", "see warning"), self.notes),
        )
        return next((state for state, found in states if found), trc("fetch", "ok"))

    def lacks(self, days: Sequence[date], message: str) -> None:
        self.absent += days
        if days and message:
            self.message = message

    def conclude(self) -> None:
        """Put in words what the requests left undone."""
        if self.not_asked:
            self.failures.append(
                tr(
                    "{not_asked} of its requests were not made after the failures above. Run "
                    "again to resume.",
                    not_asked=self.not_asked,
                )
            )
        if self.absent:
            said = (
                tr(" It says {message}.", message=quoted(self.message, 300)) if self.message else ""
            )
            self.notes.append(
                tr("XM has nothing for {days}.{said}", days=days_text(self.absent), said=said)
            )
        if self.without_prices:
            self.notes.append(
                tr(
                    "XM's file has no prices yet for {days}, so it gives no pre-dispatch. Its "
                    "availability was kept; fetch again later.",
                    days=days_text(self.without_prices),
                )
            )

    def add(self, change: StoreChange) -> None:
        self.new += change.new
        self.revised += change.revised

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "requests": len(self.planned) - self.not_asked,
            "new": self.new,
            "revised": self.revised,
            "last_date": self.last_day,
            "absent": self.absent,
            "failures": english(self.failures),
            "without_prices": self.without_prices,
        }
