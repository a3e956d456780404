"""Which documents a decisive doubt holds back. It writes nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, TUESDAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.rules import Rules
from cnd_cli.publish.due import Due, report_kind
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome
from cnd_cli.publish.revision.draft import Draft
from cnd_cli.screening.results import ScreenedResult
from cnd_cli.screening.screener import Screener
from cnd_cli.statute.timeline import Timeline


class Holds:
    """Ask for the days in their order."""

    def __init__(self, data: Dataset, rules: Rules, timeline: Timeline, run_date: date) -> None:
        self._rules = rules
        self._screener = Screener(data, rules, timeline=timeline, run_date=run_date)
        self.of_check, self.of_day = self._screener.check, self._screener.due
        self.of_state = self._screener.state
        self._held_orders: dict[date, Screened] = {}

    def undue(self, day: date, due: Sequence[DocumentKind]) -> Outcome | None:
        """The hold of a day on which the doubted value is what leaves nothing due."""
        screened = self.of_day(day)
        if due or not screened.decisive:
            return None
        is_check = day.weekday() in (TUESDAY, FRIDAY) and self.of_check(day).decisive
        return Outcome.held((day, report_kind(day) if is_check else DocumentKind.DAILY), screened)

    def draft(
        self, due: Due, data: Dataset, compute: Callable[[Dataset], Draft], is_published: bool
    ) -> ScreenedResult[Draft]:
        """While a daily report is held, so are the next ones, which would miscount the water."""
        from cnd_cli.publish.documents.doubts import screened_document

        found = screened_document(
            self._screener, self._rules, due.kind, due.day, data, compute, lambda d: d.document
        )
        if due.kind is DocumentKind.DAILY and not is_published:
            screened = found.screened | self._held_orders.get(due.day - DAY, Screened())
            self._held_orders[due.day] = Screened.of(screened.decisive)
            return replace(found, screened=screened)
        return found
