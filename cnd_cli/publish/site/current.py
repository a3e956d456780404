"""The latest check as the public is told of it, and how long that can be taken as current."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, FRIDAY, TUESDAY, WEEK, days, month_start, weekday_of
from cnd_cli.publish.archive.check_history import latest_check
from cnd_cli.publish.documents.figures import pct, places_to_tell_apart, weekday_name
from cnd_cli.publish.site.history import KeptCheck, kept_check
from cnd_cli.publish.site.view import View
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, unique

MEANINGS: dict[Condition | None, Text] = {
    Condition.NORMAL: tr("The indicators show no risk that electricity will run short."),
    Condition.VIGILANCIA: tr(
        "The reservoirs have no water to spare, and less than usual is flowing in. It is a "
        "warning, not rationing."
    ),
    Condition.RIESGO: tr(
        "Reserves are under their target, and the price of energy does not yet show it. The "
        "regulator can order that water be saved. It is not rationing."
    ),
    Condition.NO_APLICA: tr(
        "Reserves are under their target, but the price of energy is already high, which "
        "encourages saving water. So no risk is found."
    ),
    Condition.RACIONAMIENTO: tr("There are planned power cuts, and other rules apply."),
    None: tr("There is no firm result for this check yet."),
}


def _tuesday_after(day: date) -> date:
    tuesday = weekday_of(day, TUESDAY)
    return tuesday if tuesday > day else tuesday + WEEK


@dataclass(frozen=True)
class CurrentState:
    view: View
    check: KeptCheck

    @classmethod
    def of(cls, view: View) -> "CurrentState | None":
        archived = latest_check(view.archive)
        return cls(view, kept_check(view, archived)) if archived else None

    @property
    def _is_monthly(self) -> bool:
        """Whether the next checks have no report of their own, unless the condition changes."""
        shown, is_confirmed = self.check.archived.shown, self.check.figures.get("risk_period_start")
        return shown.condition is Condition.NORMAL and not (shown.risk_period or is_confirmed)

    @property
    def _dated(self) -> date:
        """A monthly report comes some days after its last check."""
        publication = self.check.archived.publication
        return publication.name.day if publication else self.check.day

    @property
    def next_check(self) -> date:
        day, state = self.check.day, self.check.archived.check
        twice_a_week = state.risk_period or state.condition is Condition.RIESGO
        if state.condition is Condition.VIGILANCIA:
            twice_a_week |= self.view.rules.flag("check.friday_after_vigilancia", day)
        if twice_a_week and day.weekday() == TUESDAY:
            return weekday_of(day, FRIDAY)
        return _tuesday_after(day)

    @property
    def renew_by(self) -> date | None:
        """The last day for the next report. Under rationing none is due."""
        if self.check.archived.shown.condition is Condition.RACIONAMIENTO:
            return None
        if not self._is_monthly:
            return self.next_check
        month = month_start(self._dated, 1)
        return month.replace(day=self.view.rules.integer("publication.monthly_deadline_day", month))

    @property
    def is_out_of_date(self) -> bool:
        return self.renew_by is not None and self.view.drawn_on > self.renew_by

    @property
    def alerts(self) -> Iterator[Text]:
        if self.is_out_of_date:
            yield tr(
                "This page is out of date: it was to be renewed by {day}. Today's condition may "
                "be another.",
                day=self.renew_by,
            )
        rules, now = self.view.rules, max(self.check.day, self.view.drawn_on)
        told = unique([*standing_warnings(rules, self.check.day), *standing_warnings(rules, now)])
        yield from told
        # A suspension may start before the page is drawn again.
        for day in () if told else days(now, max(now, self.renew_by or now)):
            if coming := standing_warnings(rules, day):
                yield tr("From {day}: {warning}", day=day, warning=joined(coming))
                return

    @property
    def meaning(self) -> Text:
        shown = self.check.archived.shown
        is_milder = shown.condition in (Condition.VIGILANCIA, Condition.NO_APLICA)
        goes_on = tr("The risk period goes on until a check gives normal.")
        return joined(
            [MEANINGS[shown.condition], goes_on if is_milder and shown.risk_period else None]
        )

    @property
    def level(self) -> Text | None:
        figures = self.check.standing_figures
        given = [figures["ne"][key] for key in ("volume_pct", "path_pct")] if figures else [None]
        if None in given:
            return None
        level_pct, senda_pct = (Decimal(str(value)) for value in given)
        places = places_to_tell_apart(level_pct, senda_pct)
        side = tr("just the planned level")
        if level_pct != senda_pct:
            is_above = level_pct > senda_pct
            side = tr("more water than planned") if is_above else tr("less water than planned")
        return tr(
            "On {day} the reservoirs were {level} full: {side} (the senda, {senda}).",
            day=date.fromisoformat(figures["period_end"]),
            level=pct(level_pct, places),
            side=side,
            senda=pct(senda_pct, places),
        )

    @property
    def next_steps(self) -> Text | None:
        """With no script, the page cannot know the day on which it is read. So it gives a term."""
        if self.is_out_of_date:
            return None
        day = self.next_check
        if day < self.view.drawn_on:
            day = _tuesday_after(self.view.drawn_on - DAY)
        check = tr("Next check: {weekday} {day}.", weekday=weekday_name(day), day=day)
        if self.renew_by is None:
            return joined([check, tr("No report is due while rationing lasts.")])
        if not self._is_monthly:
            return joined([check, tr("After that day, this page is out of date.")])
        term = tr(
            "There is one each Tuesday, reported monthly while all is normal. After {day}, this "
            "page is out of date.",
            day=self.renew_by,
        )
        return joined([check, term])
