"""What a daily report computes. A part that cannot be computed does not stop the others."""

from dataclasses import dataclass, replace
from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.dispatch.missing_inputs import telling_all_missing
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.programme import Tracking, track
from cnd_cli.programme.adjustments import in_force
from cnd_cli.programme.cycle import Cycle
from cnd_cli.programme.tracking import day_followed
from cnd_cli.publish.documents.parts.missing import Part, attempt
from cnd_cli.statute.order_days import closes, is_programmed
from cnd_cli.storage.eve.history import History
from cnd_cli.storage.eve.net import NetStored, net_stored
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, unique

_STORAGE = tr("maximum storage")
_NET = tr("net stored energy")
_TRACKING = tr("the thermal follow-up")


@dataclass(frozen=True)
class DayParts:
    """A part with neither a result nor an error is not due."""

    storage: Part[MaximumStorage]
    net: Part[NetStored]
    tracking: Part[Tracking]
    history: History | None
    # Whether this is the last report of its period.
    closing: bool

    @property
    def unknown_days(self) -> tuple[Text, ...]:
        """The earlier days whose storage is not known."""
        return self.history.unknown_days if self.history else ()

    @property
    def known_net(self) -> NetStored | None:
        """An empty ledger is no zero where some days are unknown."""
        net = self.net.result
        return net if net and (net.resources or not self.unknown_days) else None


def _storage(cycle: Cycle, history: Part[History]) -> MaximumStorage:
    data, rules, tomorrow = cycle.data, cycle.rules, cycle.day + DAY
    with telling_all_missing(data, tomorrow):
        market = adjusted_market_day(data, rules, tomorrow)
    table = cycle.table_to_programme(tomorrow)
    week = in_force(data, table.days, cycle.day)
    total_gwh = week.days[tomorrow.weekday()].thermal_gwh
    undelivered_gwh = history.required().ledger.undelivered_gwh()
    storage = maximum_storage(data, rules, market, total_gwh, undelivered_gwh)
    warnings = unique([*table.warnings, *week.warnings, *storage.warnings])
    return replace(storage, risk_period=True, warnings=warnings)


def parts_of(data: Dataset, rules: Rules, day: date) -> DayParts:
    cycle = Cycle(data, rules, day)
    history = attempt(
        _NET,
        lambda: History(
            cycle.data,
            rules,
            adjusted_market_day,
            day + DAY,
            sent_before=day,
            timeline=cycle.timeline,
        ),
    )
    net = attempt(_NET, lambda: net_stored(data, history.required().ledger, day - DAY))
    storage: Part[MaximumStorage] = Part(None)
    if is_programmed(cycle.timeline, day + DAY):
        storage = attempt(_STORAGE, lambda: _storage(cycle, history))
    tracking: Part[Tracking] = Part(None)
    if day_followed(cycle):
        predispatched = history.result.predispatched if history.result else None
        tracking = attempt(
            _TRACKING, lambda: track(data, rules, day, predispatched, cycle.timeline)
        )
    return DayParts(storage, net, tracking, history.result, closes(cycle.timeline, rules, day))
