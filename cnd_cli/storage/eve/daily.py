"""What CND reports each day of a risk period: tomorrow's maximum storage, and the net so far."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import order_sent
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.missing_inputs import telling_all_missing
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.programme import ProgrammedDay, Tracking, track
from cnd_cli.programme.cycle import Cycle
from cnd_cli.programme.tracking_result import Predispatched
from cnd_cli.statute.order_days import is_ordered
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.eve.history import History
from cnd_cli.storage.eve.net import NetStored, net_stored
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, unique


@dataclass(frozen=True)
class DailyStorage:
    """Reported on day t: the storage of t+1, and the net of the days before t."""

    storage: MaximumStorage
    net: NetStored
    # For `--explain`: the table and the commitments that it rests on.
    inputs: tuple[Step, ...] = ()

    @property
    def warnings(self) -> tuple[Text, ...]:
        return unique([*self.storage.warnings, *self.net.warnings])

    def csv_rows(self) -> list[dict[str, Any]]:
        """A row for each resource, or one with no resource, each with the day's totals."""
        storage = self.storage
        totals = storage.totals_json() | {"sin_equivalent_gwh": storage.equivalent_gwh}
        resources = [resource.as_json() for resource in storage.resources] or [{"name": None}]
        return [{"date": storage.day, **resource, **totals} for resource in resources]

    def as_json(self) -> dict[str, Any]:
        extra = {"net_stored": self.net.as_json(), "warnings": english(self.warnings)}
        return self.storage.as_json() | extra


def daily_storage(
    data: Dataset,
    rules: Rules,
    day: date,
    load_day: LoadDay,
    total_gwh: Decimal | None = None,
    load_adopted: LoadDay | None = None,
) -> DailyStorage:
    """The maximum storage for `day`, which is t+1: the order sent, if an archive holds it.

    `total_gwh` replaces the thermal table's. That, or a what-if in `load_day`, with the loader
    that lacks it in `load_adopted`, has the day computed again.
    """
    data = data.as_of(day)
    # The earlier orders were made, whatever a view changes of this day's plans.
    earlier = data.unchanged()
    history = History(earlier, rules, load_day, day, load_adopted)
    timeline = history.timeline
    order = order_sent(data, day) if total_gwh is None and load_adopted is None else None
    ordered = order is not None or is_ordered(timeline, rules, day)
    rationing = timeline.in_rationing(day) or timeline.in_rationing(day - DAY)
    inputs = []
    if order:
        storage = MaximumStorage.as_sent(order)
    elif rationing and not ordered:
        storage = MaximumStorage(day, rationing=True)
    else:
        with telling_all_missing(data, day):
            market = load_day(data, rules, day)
        about_total: tuple[Text, ...] = ()
        if total_gwh is None:
            cycle = history.cycle if data is earlier else Cycle(data, rules, day, timeline)
            programmed = _programmed(cycle)
            total_gwh, about_total = programmed.thermal_gwh, programmed.warnings
            inputs.append(programmed.explain())
        storage = maximum_storage(data, rules, market, total_gwh, history.ledger.undelivered_gwh())
        storage = replace(storage, warnings=(*about_total, *storage.warnings))
    standing = [*standing_warnings(rules, day), _standing(timeline, day, ordered, rationing)]
    warnings = unique(filter(None, [*standing, *history.warnings, *storage.warnings]))
    risk_period = ordered or timeline.in_risk_period(day)
    return DailyStorage(
        replace(storage, risk_period=risk_period, warnings=warnings),
        net_stored(data, history.ledger, day - 2 * DAY),
        (*inputs, *_earlier_commitments(history)),
    )


def follow_up(data: Dataset, rules: Rules, day: date, load_day: LoadDay) -> Tracking:
    """`track`, beside each day's pre-dispatch wherever it was sent or can be computed."""
    data = data.as_of(day)
    timeline = Timeline(data, rules)

    @cache
    def history() -> History | None:
        try:
            return History(data, rules, load_day, day + DAY, timeline=timeline)
        except InputError:
            # The table can be followed all the same, and `cnd eve` tells what is wrong.
            return None

    def predispatched(when: date) -> Predispatched | None:
        if order := order_sent(data, when):
            return Predispatched(order.thermal_gwh, order.source)
        return found.predispatched(when) if (found := history()) else None

    return track(data, rules, day, predispatched, timeline)


def _earlier_commitments(history: History) -> list[Step]:
    steps = [lot.explain() for lot in history.ledger.commitments if lot.source]
    return [Step(tr("Earlier commitments, as sent or recorded"), steps)] if steps else []


def _programmed(cycle: Cycle) -> ProgrammedDay:
    try:
        return cycle.programmed()
    except InputError as error:
        raise type(error)(
            tr("{error}[[ Or give the day's total with --thermal-gwh.]]", error=error)
        ) from None


def _standing(timeline: Timeline, day: date, ordered: bool, rationing: bool) -> Text | None:
    period = timeline.regime(day).running
    if ordered and (rationing or period is None):
        return tr(
            "The mechanism stops on {day}, but that day's order was made on its eve, and counts "
            "unless [[compromisos_eve records otherwise|other commitments are recorded]].",
            day=day,
        )
    if rationing:
        return tr(
            "Programmed rationing is in force on {since}, so no storage is ordered for {day}.",
            since=day if timeline.in_rationing(day) else day - DAY,
            day=day,
        )
    if period is None:
        return tr(
            "No risk period is running on {day}, so this is a what-if: no storage is ordered.",
            day=day,
        )
    if any(check < day for check in period.doubtful_checks):
        return tr(
            "The risk period is taken as running, but some checks that could have ended it lack "
            "data.[[ `cnd evaluate` names them.]]"
        )
    return None
