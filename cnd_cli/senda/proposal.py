"""A proposed senda (art. 5.a), from a one-reservoir screening model."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from math import ceil
from typing import Any

from cnd_cli.core.calendar import DAY, days, month_end, month_start
from cnd_cli.core.catalogue.weekly import SENDA, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.forecast.observed import ReservoirState, last_reservoir
from cnd_cli.programme.assumptions import ColumnOrigin
from cnd_cli.programme.balance import BalanceDay, run_balance, thermal_bound_gwh
from cnd_cli.senda.assumptions import SendaAssumedDay, assemble_assumptions
from cnd_cli.senda.choices import Choices
from cnd_cli.senda.model import ModelDay, steadiest_thermal
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text, unique

PROPOSAL_FORMAT_VERSION = 1
SCREENING = tr(
    "This senda comes from a one-reservoir screening model. It is not XM's model, and not an "
    "official senda."
)
_DECIMALS = 3
# In thousandths of a GWh: a solver's 20.0000001 is 20.000, not 20.001.
_SOLVER_NOISE = 0.01


@dataclass(frozen=True)
class ProposedDay:
    balance: BalanceDay
    path_pct: Decimal
    floor_pct: Decimal
    available_gwh: Decimal

    @property
    def day(self) -> date:
        return self.balance.day

    def as_json(self) -> dict[str, Any]:
        return self.balance.as_json() | {
            "path_pct": self.path_pct,
            "floor_pct": self.floor_pct,
            "available_gwh": self.available_gwh,
        }


@dataclass(frozen=True)
class SendaProposal:
    day: date
    start: ReservoirState
    days: tuple[ProposedDay, ...]
    # The most by which the floor is missed even with all thermal plants running.
    shortfall_gwh: Decimal
    origins: tuple[ColumnOrigin, ...]
    warnings: tuple[Text, ...]

    @property
    def thermal_gwh(self) -> Decimal:
        return total(row.balance.thermal_gwh for row in self.days)

    def summary_json(self) -> dict[str, Any]:
        """What is stored beside the senda, whose own files hold the days."""
        return {key: value for key, value in self.as_json().items() if key != "days"}

    def senda_rows(self, first: date = date.min, last: date = date.max) -> list[dict[str, Any]]:
        """The rows of senda.csv, with levels to two decimals as XM publishes them."""
        fecha, level, thermal = (column.header for column in SENDA.columns)
        return [
            {
                fecha: row.day,
                level: row.path_pct.quantize(Decimal("0.01"), ROUND_HALF_UP),
                thermal: row.balance.thermal_gwh,
            }
            for row in self.days
            if first <= row.day <= last
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "version": PROPOSAL_FORMAT_VERSION,
            "date": self.day,
            "model": SCREENING.en,
            "start": self.start.as_json(),
            "thermal_gwh": self.thermal_gwh,
            "reached": not self.shortfall_gwh,
            "shortfall_gwh": self.shortfall_gwh,
            "assumptions": {origin.column: origin.text.en for origin in self.origins},
            "days": [row.as_json() for row in self.days],
            "warnings": english(self.warnings),
        }


def months_after(day: date, months: int) -> date:
    last = month_end(month_start(day, months))
    return last.replace(day=min(day.day, last.day))


def _thermal_limits(
    rules: Rules, day: date, study: Sequence[SendaAssumedDay]
) -> list[tuple[Decimal, Decimal]]:
    """Each day's least, which hydro plants cannot cover, and its most."""
    hydro_min_gwh = rules.decimal("thermal.hydro_min_gwh", day)
    hydro_max_gwh = rules.optional_decimal("thermal.hydro_max_gwh", day)
    limits = []
    for row in study:
        _, most = thermal_bound_gwh(row.assumed, row.available_gwh, hydro_min_gwh, _DECIMALS)
        least = ZERO if hydro_max_gwh is None else row.assumed.net_demand_gwh - hydro_max_gwh
        if least > most:
            raise InputError(
                "On {day} the plants cannot meet {lacking} GWh of the demand of {demand}, with "
                "thermal at {most} and hydro at thermal.hydro_max_gwh. Check the demand scenario.",
                day=row.assumed.day,
                lacking=Figure(least - most),
                demand=Figure(row.assumed.demand_gwh),
                most=Figure(most),
            )
        limits.append((max(ZERO, least), most))
    return limits


def _highest_path(
    start: ReservoirState, study: Sequence[SendaAssumedDay], most_gwh: Sequence[Decimal]
) -> tuple[BalanceDay, ...]:
    """The reservoir with every day at its bound: no senda can be above it."""
    programme = zip((row.assumed for row in study), most_gwh, strict=True)
    path = run_balance(start.volume_gwh, start.capacity_gwh, programme)
    if dry := [row for row in path if row.unserved_gwh]:
        total_gwh = total(row.unserved_gwh for row in dry)
        raise InputError(
            "On {day} the reservoir runs dry with all thermal plants running: they cannot meet "
            "{unserved} GWh of demand that day, and {total} over the horizon. No senda exists for "
            "these inflows, demand and availability.",
            day=dry[0].day,
            unserved=Figure(dry[0].unserved_gwh),
            total=Figure(total_gwh),
        )
    return path


def _floor_warning(lacking_gwh: dict[date, Decimal]) -> Text:
    worst = max(lacking_gwh, key=lacking_gwh.__getitem__)
    return tr(
        "Even with all thermal plants running, the senda is below the floor on {listed}: by "
        "{lacking} GWh at worst, on {worst}.",
        listed=days_text(lacking_gwh),
        lacking=Figure(lacking_gwh[worst]),
        worst=worst,
    )


def _written(thermal_gwh: float, most_gwh: Decimal) -> Decimal:
    steps = max(0, ceil(thermal_gwh * 10**_DECIMALS - _SOLVER_NOISE))
    return min(Decimal(steps).scaleb(-_DECIMALS), most_gwh)


def default_day(data: Dataset, rules: Rules, today: date) -> tuple[date, tuple[Text, ...]]:
    """Today; or, where the last real level is too old to start from today, the day after it."""
    last = data.as_of(today).last_day(VOLUME_GWH)
    if last is None or (today - last).days <= rules.integer("thermal.oldest_volume_days", today):
        return today, ()
    day = last + DAY
    warning = tr(
        "The last volume is of {last}, so this proposal is dated {day}, not today.",
        last=last,
        day=day,
    )
    return day, (warning,)


def propose_senda(data: Dataset, rules: Rules, day: date, choices: Choices) -> SendaProposal:
    """Art. 5, paragraph 1: daily, over the horizon, from the real level known on `day`."""
    data = data.as_of(day)
    start = last_reservoir(data, rules, day)
    last = months_after(day, rules.integer("senda.horizon_months", day)) - DAY
    study = assemble_assumptions(data, rules, day, days(start.day + DAY, last), choices)
    limits = _thermal_limits(rules, day, study.days)
    highest = _highest_path(start, study.days, [most for _, most in limits])
    model, lacking_gwh = [], {}
    for row, (least, most), best in zip(study.days, limits, highest, strict=True):
        floor_gwh = start.gwh(row.floor_pct)
        if floor_gwh > best.volume_gwh:
            lacking_gwh[best.day] = floor_gwh - best.volume_gwh
        terms = row.assumed.change_without_thermal_gwh, least, most, min(floor_gwh, best.volume_gwh)
        model.append(ModelDay(*map(float, terms)))
    solved = steadiest_thermal(float(start.volume_gwh), float(start.capacity_gwh), model)
    programme = [
        (row.assumed, _written(gwh, most))
        for row, gwh, (_, most) in zip(study.days, solved, limits, strict=True)
    ]
    balance = run_balance(start.volume_gwh, start.capacity_gwh, programme)
    proposed = tuple(
        ProposedDay(row, start.pct(row.volume_gwh), given.floor_pct, given.available_gwh)
        for row, given in zip(balance, study.days, strict=True)
    )
    missed = [_floor_warning(lacking_gwh)] if lacking_gwh else []
    warnings = [
        SCREENING,
        *standing_warnings(rules, day),
        *missed,
        *start.warnings,
        *study.warnings,
    ]
    shortfall_gwh = max(lacking_gwh.values(), default=ZERO)
    return SendaProposal(day, start, proposed, shortfall_gwh, study.origins, unique(warnings))
