"""A proposed senda (art. 5.a), from a one-reservoir screening model."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from math import ceil
from typing import Any

from cnd_cli.core.calendar import DAY, days, month_end, month_start
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO
from cnd_cli.core.catalogue.weekly import MEAN_INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.catalogue.xm import FLOOR_CURVE
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, mean, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.forecast.observed import ReservoirState, last_reservoir
from cnd_cli.programme.balance import BalanceDay, run_balance, thermal_bound_gwh
from cnd_cli.senda.assumptions import SendaAssumedDay, assemble_assumptions, climatology
from cnd_cli.senda.choices import Choices
from cnd_cli.senda.model import ModelDay, steadiest_thermal
from cnd_cli.senda.result import SCREENING, MonthInflows, ProposedDay, SendaProposal, by_month
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text, unique

_DECIMALS = 3
# In thousandths of a GWh: a solver's 20.0000001 is 20.000, not 20.001.
_SOLVER_NOISE = 0.01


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


def _necessary_gwh(highest: Sequence[BalanceDay], winter_first_month: int) -> dict[date, Decimal]:
    """The least volume at each day's end that lasts to the next summer's end, at most thermal."""
    found: dict[date, Decimal] = {}
    need_gwh = None
    for row in reversed(highest):
        if ((row.day + DAY).month, (row.day + DAY).day) == (winter_first_month, 1):
            need_gwh = ZERO
        if need_gwh is not None:
            gain_gwh = row.assumed.inflows_gwh - row.assumed.losses_gwh - row.hydro_gwh
            need_gwh = found[row.day - DAY] = max(ZERO, need_gwh - gain_gwh)
    return found


def _monthly_inflows(data: Dataset, proposed: Sequence[ProposedDay]) -> dict[date, MonthInflows]:
    has_mean = data.last_day(MEAN_INFLOWS_GWH) is not None
    found = {}
    for month, rows in by_month(proposed).items():
        gwh = mean([row.balance.assumed.inflows_gwh for row in rows])
        usual = climatology(data, [row.day for row in rows]) if has_mean else None
        usual_gwh = mean(list(usual.gwh.values())) if usual and not usual.warnings else None
        found[month] = MonthInflows(gwh, 100 * gwh / usual_gwh if usual_gwh else None)
    return found


def default_day(
    data: Dataset, rules: Rules, today: date, volumes: Extract[Any] = VOLUME_GWH
) -> tuple[date, tuple[Text, ...]]:
    """Today; or, where the last real level is too old to start from today, the day after it."""
    last = data.as_of(today).last_day(volumes)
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
    necessary_gwh = _necessary_gwh(highest, rules.integer("senda.winter_first_month", day))
    necessary_pct = {when: round(start.pct(gwh), _DECIMALS) for when, gwh in necessary_gwh.items()}
    proposed = tuple(
        ProposedDay(
            row,
            start.pct(row.volume_gwh),
            given.floor_pct,
            given.available_gwh,
            necessary_pct.get(row.day),
        )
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
    return SendaProposal(
        day,
        start,
        proposed,
        max(lacking_gwh.values(), default=ZERO),
        study.origins,
        unique(warnings),
        _monthly_inflows(data, proposed),
        data.rows(SENDA_SCENARIO),
        choices.floor_pct is None and bool(data.rows(FLOOR_CURVE)),
    )
