"""The assumptions of a senda proposal (art. 5, paragraph 1), day by day over its horizon."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.xm import FLOOR_CURVE
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.messages import Figure, joined, tr
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, days_text, unique
from cnd_cli.statute.availability import availability_gaps, known_availability
from cnd_cli.storage.programme.assumptions import Origin
from cnd_cli.storage.programme.balance import AssumedDay
from cnd_cli.storage.programme.demand import forecast_demand, forecast_other
from cnd_cli.storage.programme.forecast import Forecast, window
from cnd_cli.storage.programme.losses import capacity_jumps, residuals
from cnd_cli.storage.senda.choices import Choices, Hydrology
from cnd_cli.storage.senda.hydrology import climatology, study_inflows

_THOUSANDTH = Decimal("0.001")
_YEAR_DAYS = Decimal("365.25")
_FromData = Callable[[Sequence[date]], Forecast]


@dataclass(frozen=True)
class StudyDay:
    assumed: AssumedDay
    available_gwh: Decimal
    floor_pct: Decimal


@dataclass(frozen=True)
class Study:
    days: tuple[StudyDay, ...]
    origins: tuple[Origin, ...]
    warnings: tuple[Text, ...]


def _given(value: Decimal, unit: str, wanted: Sequence[date]) -> Forecast:
    origin = tr("{value} {unit}, as given.", value=Figure(value, 2), unit=unit)
    return Forecast(dict.fromkeys(wanted, value), origin)


def _layered(
    wanted: Sequence[date],
    fixed: Decimal | None,
    unit: str,
    monthly: Mapping[date, Decimal | None],
    from_data: _FromData,
) -> Forecast:
    """One input: the user's figure, else the month's in the escenario file, else the data's."""
    if fixed is not None:
        return _given(fixed, unit, wanted)
    listed = {d: value for d in wanted if (value := monthly.get(month_start(d))) is not None}
    rest = [day for day in wanted if day not in listed]
    if not listed:
        return from_data(wanted)
    if not rest:
        return Forecast(listed, tr("By month, from escenario."))
    found, when = from_data(rest), days_text(rest)
    origin = tr("By month, from escenario. On {when}: {origin}", when=when, origin=found.origin)
    lacking = tr(
        "escenario leaves out figures for {when}; the assumptions say what stands in.", when=when
    )
    return Forecast({**listed, **found.gwh}, origin, (lacking, *found.warnings))


def _whole_inflows(wanted: Sequence[date]) -> Forecast:
    origin = tr("100 %, as none was given.")
    return Forecast(dict.fromkeys(wanted, Decimal(100)), origin)


def _grown(found: Forecast, day: date, growth_pct: Decimal) -> Forecast:
    yearly = 1 + growth_pct / 100
    origin = tr(
        "{origin} It grows {growth} % a year.", origin=found.origin, growth=Figure(growth_pct, 1)
    )
    grown = {d: gwh * yearly ** ((d - day).days / _YEAR_DAYS) for d, gwh in found.gwh.items()}
    return Forecast(grown, origin, found.warnings)


def _loss_pct(data: Dataset, rules: Rules, day: date, wanted: Sequence[date]) -> Forecast:
    span = window(day, rules.integer("senda.loss_days", day))
    jumps = capacity_jumps(data, *span, rules.decimal("forecast.capacity_jump_pct", day))
    sample = [row for row in residuals(data, *span) if row.day not in jumps]
    inflows_gwh = sum(row.inflows_gwh for row in sample)
    if not inflows_gwh:
        none = tr(
            "Losses are taken as zero, for want of volumes, inflows and hydro generation on the "
            "same days. Give --loss-pct."
        )
        return Forecast(dict.fromkeys(wanted, ZERO), none, (none,))
    lost_pct = total(row.losses_gwh for row in sample) * 100 / inflows_gwh
    lost_pct = min(Decimal(100), max(ZERO, lost_pct))
    origin = tr(
        "{lost} % of inflows, as measured on {sample} days up to {day}.",
        lost=Figure(lost_pct, 2),
        sample=len(sample),
        day=sample[-1].day,
    )
    return Forecast(dict.fromkeys(wanted, lost_pct), origin)


def _availability(data: Dataset, wanted: Sequence[date]) -> Forecast:
    """Lists of plants seldom reach 18 months ahead, so the nearest listed day stands in."""
    known = {found.day: found for found in known_availability(data, wanted)}
    if not known:
        lacking = joined(availability_gaps(data, wanted), tr(" and "))
        raise MissingDataError(
            "Thermal availability is not known. Supply {lacking}, or give --thermal-max-gwh.",
            lacking=lacking,
        )
    gwh, nearest = {}, known[min(known)]
    for day in wanted:
        nearest = known.get(day, nearest)
        gwh[day] = nearest.energy_gwh + (ZERO if day in known else nearest.maintenance_gwh)
    warnings = [warning for found in known.values() for warning in found.warnings]
    if carried := [day for day in wanted if day not in known]:
        warnings.append(
            tr(
                "termicas lists no plant on {days}: the nearest listed CEN stands in.",
                days=days_text(carried),
            )
        )
    origin = tr("CEN less scheduled maintenance.")
    return Forecast(gwh, origin, unique(warnings))


def _floor(data: Dataset, rules: Rules, day: date, wanted: Sequence[date]) -> Forecast:
    rows = data.rows(FLOOR_CURVE)
    if not rows:
        flat_pct = rules.decimal("senda.floor_pct", day)
        flat = tr(
            "The floor is a flat {flat} %, as the folder has no CAR. Add XM's senda workbook or a "
            "car.csv, or give --floor-pct.",
            flat=flat_pct,
        )
        return Forecast(dict.fromkeys(wanted, flat_pct), flat, (flat,))
    by_week = {row.week: row.floor_pct for row in rows}
    if 52 in by_week:
        by_week.setdefault(53, by_week[52])
    if lacking := sorted({ahead.isocalendar().week for ahead in wanted} - by_week.keys()):
        raise MissingDataError(
            "{file}: the CAR lacks week {weeks}. Add the rows, or give --floor-pct.",
            file=rows[0].source.file,
            weeks=", ".join(map(str, lacking)),
        )
    origin = tr("The CAR of each ISO week, from {file}.", file=rows[0].source.file)
    return Forecast({ahead: by_week[ahead.isocalendar().week] for ahead in wanted}, origin)


def _inputs(
    data: Dataset, rules: Rules, day: date, wanted: Sequence[date], choices: Choices
) -> dict[str, Forecast]:
    months: Sequence[ScenarioMonth] = data.rows(SENDA_SCENARIO)

    def layered(field: str, unit: str, from_data: _FromData) -> Forecast:
        monthly = {row.month: getattr(row, field, None) for row in months}
        return _layered(wanted, getattr(choices, field), unit, monthly, from_data)

    def demand(rest: Sequence[date]) -> Forecast:
        fixed = choices.demand_gwh
        now = (
            forecast_demand(data, rules, day, rest) if fixed is None else _given(fixed, "GWh", rest)
        )
        return _grown(now, day, choices.demand_growth_pct)

    def inflows(rest: Sequence[date]) -> Forecast:
        if choices.hydrology is Hydrology.HISTORICAL:
            return climatology(data, rest)
        return study_inflows(data, rest, choices.hydrology.removeprefix("study-"))

    stated_gwh = {row.month: row.inflows_gwh for row in months}
    hydrology = _layered(wanted, None, "GWh", stated_gwh, inflows)
    by_month = choices.demand_gwh is None
    return {
        "hydrology": hydrology,
        "inflow_pct": layered("inflow_pct", "%", _whole_inflows),
        "demand": layered("demand_gwh", "GWh", demand) if by_month else demand(wanted),
        "other": layered("other_gwh", "GWh", lambda rest: forecast_other(data, rules, day, rest)),
        "losses": layered("loss_pct", "%", lambda rest: _loss_pct(data, rules, day, rest)),
        "availability": layered("thermal_max_gwh", "GWh", lambda rest: _availability(data, rest)),
        "floor": layered("floor_pct", "%", lambda rest: _floor(data, rules, day, rest)),
    }


def assemble_study(
    data: Dataset, rules: Rules, day: date, wanted: Sequence[date], choices: Choices
) -> Study:
    inputs = _inputs(data, rules, day, wanted, choices)

    def on(ahead: date) -> StudyDay:
        value = {name: found.gwh[ahead] for name, found in inputs.items()}
        inflows_gwh = value["hydrology"] * value["inflow_pct"] / 100
        flows = inflows_gwh, value["demand"], value["other"], inflows_gwh * value["losses"] / 100
        assumed = AssumedDay(ahead, *(gwh.quantize(_THOUSANDTH) for gwh in flows))
        if assumed.net_demand_gwh < 0:
            raise InputError(
                "On {ahead} other generation is {excess} GWh above the demand of {demand}. Check "
                "both.",
                ahead=ahead,
                excess=Figure(-assumed.net_demand_gwh),
                demand=Figure(assumed.demand_gwh),
            )
        return StudyDay(assumed, value["availability"], value["floor"])

    return Study(
        tuple(map(on, wanted)),
        tuple(Origin(name, found.origin) for name, found in inputs.items()),
        unique(warning for found in inputs.values() for warning in found.warnings),
    )
