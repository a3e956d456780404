"""Which documents a decisive doubt holds back. It writes nothing."""

from collections.abc import Sequence
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, TUESDAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.rules import Rules
from cnd_cli.publish.doubts import Doubts
from cnd_cli.publish.due import Due, report_kind
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome
from cnd_cli.statute.timeline import Timeline


class Holds(Doubts):
    """Ask for the days in their order."""

    def __init__(self, data: Dataset, rules: Rules, timeline: Timeline) -> None:
        super().__init__(data, rules, timeline)
        self._held_orders: dict[date, Screened] = {}

    def undue(self, day: date, due: Sequence[DocumentKind]) -> Outcome | None:
        """The hold of a day on which the doubted value is what leaves nothing due."""
        screened = self.of_day(day)
        if due or not screened.decisive:
            return None
        is_check = day.weekday() in (TUESDAY, FRIDAY) and self.of_check(day).decisive
        return Outcome.held((day, report_kind(day) if is_check else DocumentKind.DAILY), screened)

    def of_due(self, due: Due, data: Dataset, is_published: bool) -> Screened:
        """While a daily report is held, so are the next ones, which would miscount the water."""
        screened = self.of_document(due.kind, due.day, data)
        if due.kind is DocumentKind.DAILY and not is_published:
            screened |= self._held_orders.get(due.day - DAY, Screened())
            self._held_orders[due.day] = Screened.of(screened.decisive)
        return screened
