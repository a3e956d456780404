"""What CND reports each day of a risk period: tomorrow's maximum storage, and the net so far."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, unique
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.eve.history import History
from cnd_cli.storage.eve.net import NetStored, net_stored
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.storage.programme import programmed_day


@dataclass(frozen=True)
class DailyStorage:
    """Reported on day t: the storage of t+1, and the net of the days before t."""

    storage: MaximumStorage
    net: NetStored

    @property
    def warnings(self) -> tuple[Text, ...]:
        return unique([*self.storage.warnings, *self.net.warnings])

    def as_json(self) -> dict[str, Any]:
        extra = {"net_stored": self.net.as_json(), "warnings": english(self.warnings)}
        return self.storage.as_json() | extra


def daily_storage(
    data: Dataset, rules: Rules, day: date, load_day: LoadDay, total_gwh: Decimal | None = None
) -> DailyStorage:
    """The maximum storage for `day`, which is t+1. `total_gwh` replaces the thermal table's."""
    data = data.as_of(day)
    history = History(data, rules, load_day, day)
    timeline = history.timeline
    if timeline.in_rationing(day):
        storage = MaximumStorage(day, rationing=True)
    else:
        market = load_day(data, rules, day)
        total_gwh, about_total = _total(data, rules, day) if total_gwh is None else (total_gwh, ())
        storage = maximum_storage(data, rules, market, total_gwh, history.ledger.undelivered_gwh())
        storage = replace(storage, warnings=(*about_total, *storage.warnings))
    warnings = unique([*_standing(timeline, rules, day), *history.warnings, *storage.warnings])
    return DailyStorage(
        replace(storage, risk_period=timeline.in_risk_period(day), warnings=warnings),
        net_stored(data, history.ledger, day - 2 * DAY),
    )


def _total(data: Dataset, rules: Rules, day: date) -> tuple[Decimal, tuple[Text, ...]]:
    try:
        programmed = programmed_day(data, rules, day)
    except InputError as error:
        raise type(error)(f"{error} Or give the day's total with --thermal-gwh.") from None
    return programmed.thermal_gwh, programmed.warnings


def _standing(timeline: Timeline, rules: Rules, day: date) -> list[Text]:
    warnings = list(standing_warnings(rules, day))
    period = timeline.regime(day).running
    if timeline.in_rationing(day):
        warnings.append(
            Text(
                f"Programmed rationing is in force on {day}, so no storage is ordered.",
                f"El {day:%d/%m/%Y} hay racionamiento programado: no se ordena embalsar.",
            )
        )
    elif period is None:
        warnings.append(
            Text(
                f"No risk period is running on {day}, so this is a what-if: no storage is ordered.",
                f"El {day:%d/%m/%Y} no hay período de riesgo: el resultado es hipotético y no se "
                "ordena embalsar.",
            )
        )
    elif any(check < day for check in period.doubtful_checks):
        warnings.append(
            Text(
                "The risk period is taken as running, but some checks that could have ended it "
                "lack data. `cnd evaluate` names them.",
                "El período de riesgo se da por vigente, pero faltan datos para verificaciones "
                "que pudieron terminarlo.",
            )
        )
    return warnings
