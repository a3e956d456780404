"""The doubts about the inputs of each kind of document."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, MONDAY, TUESDAY, weekday_of
from cnd_cli.core.catalogue.sent import SENT_TABLES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.publish.documents.monthly import checks_covered
from cnd_cli.publish.documents.weekly import calls_for_table
from cnd_cli.publish.kinds import DocumentKind, week_of_table
from cnd_cli.screening.screen import Screen
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.programme.cycle import friday_before
from cnd_cli.storage.programme.orders import is_ordered


def _if_computable(screen: Callable[[], Screened]) -> Screened:
    """A part that cannot be computed hangs on no doubt, and the document says what it lacks."""
    with suppress(InputError):
        return screen()
    return Screened()


class Doubts:
    """Keep one for many documents: it remembers the checks that it has screened."""

    def __init__(self, data: Dataset, rules: Rules, timeline: Timeline) -> None:
        self._rules = rules
        self._timeline = timeline
        self._screen = Screen(data, rules, timeline=timeline)

    def of_check(self, day: date) -> Screened:
        return _if_computable(lambda: self._screen.check(day))

    def of_day(self, day: date) -> Screened:
        """What decides which documents are due: the day's own check, and the risk period."""
        regime = _if_computable(lambda: self._screen.regime(day))
        return regime | self.of_check(day) if day.weekday() in (TUESDAY, FRIDAY) else regime

    def of_state(self, day: date) -> Screened:
        """What every document of the day states: the latest condition, and the risk period."""
        return self.of_day(day) | _if_computable(
            lambda: self._screen.check(self._timeline.latest(day).day)
        )

    def of_document(self, kind: DocumentKind, day: date, data: Dataset) -> Screened:
        """`data` holds what was sent before the document."""
        screened = self.of_state(day)
        own = Screen(data, self._rules, timeline=self._timeline)
        match kind:
            case DocumentKind.MONTHLY:
                for check in checks_covered(self._timeline, self._rules, day):
                    screened |= self.of_check(check.day)
            case DocumentKind.ASSUMPTIONS:
                screened |= _if_computable(lambda: own.assumptions(day))
            case DocumentKind.FRIDAY if calls_for_table(self._timeline.check(day)):
                screened |= _if_computable(lambda: own.table(day))
            case DocumentKind.THERMAL_TABLE:
                screened |= _if_computable(lambda: own.table(friday_before(week_of_table(day))))
            case DocumentKind.DAILY:
                screened |= self._of_daily(own, data, day)
        return screened

    def _of_daily(self, own: Screen, data: Dataset, day: date) -> Screened:
        tomorrow = day + DAY
        screened = _if_computable(lambda: own.tracking(day))
        if is_ordered(self._timeline, self._rules, tomorrow):
            screened |= _if_computable(lambda: own.order(tomorrow, adjusted_market_day))
            screened |= _if_computable(lambda: self._of_unsent_table(own, data, tomorrow))
        return screened

    def _of_unsent_table(self, own: Screen, data: Dataset, day: date) -> Screened:
        is_sent = data.on(SENT_TABLES, weekday_of(day, MONDAY))
        return Screened() if is_sent else own.table(friday_before(day))
