"""The assumptions of a senda proposal (art. 5, paragraph 1), day by day over its horizon."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK, days, month_start
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.weekly import MEAN_INFLOWS_GWH
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, INFLOW_SCENARIOS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.rules import Rules
from cnd_cli.forecast.demand import forecast_demand, forecast_other
from cnd_cli.forecast.losses import capacity_jumps, residuals
from cnd_cli.forecast.result import Forecast, window
from cnd_cli.programme.assumptions import ColumnOrigin
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.statute.availability import availability_gaps, known_availability
from cnd_cli.translation.messages import Figure, days_text, joined, tr
from cnd_cli.translation.text import Text, unique

_THOUSANDTH = Decimal("0.001")
_YEAR_DAYS = Decimal("365.25")
_FromData = Callable[[Sequence[date]], Forecast]

_LEAP_YEAR, _LEAP_YEAR_DAYS = 2000, 366
# Any shorter hole is within a month of XM's mean, which is one figure a month.
_HARMLESS_HOLE_DAYS = 7


def _position(day: date) -> int:
    return day.replace(year=_LEAP_YEAR).timetuple().tm_yday


def climatology(data: Dataset, wanted: Sequence[date]) -> Forecast:
    """The latest historical mean known for each date; dates never seen lie on a straight line."""
    last = data.last_day(MEAN_INFLOWS_GWH)
    if last is None:
        raise MissingDataError(
            "There are no historical mean inflows (AporEnerMediHist) before that date. Add a "
            "year of them, or XM's senda workbook with --hydrology study-mean."
        )
    rows = data.tolerant().between(MEAN_INFLOWS_GWH, last - 2 * _LEAP_YEAR_DAYS * DAY, last)
    known = {_position(row.day): row.value for row in rows}
    ring = [at + turn * _LEAP_YEAR_DAYS for turn in (-1, 0, 1) for at in sorted(known)]
    gwh, guessed = {}, []
    for day in wanted:
        at = _position(day)
        if at in known:
            gwh[day] = known[at]
            continue
        before, after = ring[bisect_left(ring, at) - 1], ring[bisect_left(ring, at)]
        low, high = (known[(end - 1) % _LEAP_YEAR_DAYS + 1] for end in (before, after))
        gwh[day] = low + (high - low) * (at - before) / (after - before)
        if after - before > _HARMLESS_HOLE_DAYS:
            guessed.append(day)
    warning = tr(
        "[[AporEnerMediHist|The historical mean of the inflows]] has no year with the dates of "
        "{listed}. A straight line stands in, which may miss a whole wet or dry season.[[ Add a "
        "full year of it.]]",
        listed=days_text(guessed),
    )
    origin = tr(
        "The latest historical mean (AporEnerMediHist) of each date, or a line across its gaps."
    )
    return Forecast(gwh, origin, (warning,) if guessed else ())


def workbook_inflows(data: Dataset, wanted: Sequence[date], hydrology: HydrologyChoice) -> Forecast:
    """One of the weekly scenarios in XM's senda workbook, on the days that they cover."""
    series = hydrology.removeprefix("study-")
    rows = data.between(INFLOW_SCENARIOS, wanted[0] - WEEK, wanted[-1])
    gwh: dict[date, Decimal] = {}
    for row in rows:
        gwh.update(
            dict.fromkeys(days(row.day, row.day + WEEK - DAY), getattr(row, f"{series}_gwh"))
        )
    lacking = [day for day in wanted if day not in gwh]
    if len(lacking) == len(wanted):
        raise MissingDataError(
            "The study's inflow scenarios do not cover {days}. Add the senda workbook of that "
            "season and give its date as --date, or use --hydrology historical.",
            days=days_text(lacking),
        )
    listed, file = days_text(lacking), rows[0].source.file
    origin = tr(
        "The weekly {series} of the study's scenarios, from {file}.", series=series, file=file
    )
    if not lacking:
        return Forecast(gwh, origin)
    # A study's 78 weeks end a few days short of 18 months.
    if all(max(gwh) < day <= max(gwh) + WEEK for day in lacking):
        warning = tr(
            "The study's inflows end before {listed}: its last week stands in.", listed=listed
        )
        return Forecast(gwh | dict.fromkeys(lacking, gwh[max(gwh)]), origin, (warning,))
    warning = tr(
        "XM's inflow scenarios do not cover {listed}: the historical mean stands in.", listed=listed
    )
    return Forecast(gwh, joined([origin, warning]), (warning,))


def _mean_inflows(
    data: Dataset, wanted: Sequence[date], hydrology: HydrologyChoice | None
) -> Forecast:
    if hydrology is None or hydrology is HydrologyChoice.HISTORICAL:
        return climatology(data, wanted)
    found = workbook_inflows(data, wanted, hydrology)
    if not (rest := [day for day in wanted if day not in found.gwh]):
        return found
    if data.last_day(MEAN_INFLOWS_GWH) is None:
        raise MissingDataError(
            "XM's inflow scenarios do not cover {days}, and there are no historical mean inflows "
            "(AporEnerMediHist) to stand in. Add a year of them.",
            days=days_text(rest),
        )
    usual = climatology(data, rest)
    return Forecast({**found.gwh, **usual.gwh}, found.origin, found.warnings + usual.warnings)


@dataclass(frozen=True)
class SendaAssumedDay:
    assumed: AssumedDay
    available_gwh: Decimal
    floor_pct: Decimal


@dataclass(frozen=True)
class SendaAssumptions:
    days: tuple[SendaAssumedDay, ...]
    origins: tuple[ColumnOrigin, ...]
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
        "[[escenario|The scenario]] leaves out figures for {when}; the assumptions say what "
        "stands in.",
        when=when,
    )
    return Forecast({**listed, **found.gwh}, origin, (lacking, *found.warnings))


def _whole_inflows(wanted: Sequence[date]) -> Forecast:
    origin = tr("100 %, as none was given.")
    return Forecast(dict.fromkeys(wanted, Decimal(100)), origin)


def growth(yearly_pct: Decimal, since: date, until: date) -> Decimal:
    return (1 + yearly_pct / 100) ** ((until - since).days / _YEAR_DAYS)


def _grown(found: Forecast, day: date, growth_pct: Decimal) -> Forecast:
    origin = tr(
        "{origin} It grows {growth} % a year.", origin=found.origin, growth=Figure(growth_pct, 1)
    )
    grown = {d: gwh * growth(growth_pct, day, d) for d, gwh in found.gwh.items()}
    return Forecast(grown, origin, found.warnings)


def _loss_pct(data: Dataset, rules: Rules, day: date, wanted: Sequence[date]) -> Forecast:
    span = window(day, rules.integer("senda.loss_days", day))
    jumps = capacity_jumps(data, *span, rules.decimal("forecast.capacity_jump_pct", day))
    sample = [row for row in residuals(data, *span) if row.day not in jumps]
    inflows_gwh = sum(row.inflows_gwh for row in sample)
    if not inflows_gwh:
        none = tr(
            "Losses are taken as zero, for want of volumes, inflows and hydro generation on the "
            "same days.[[ Give --loss-pct.]]"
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
                "[[termicas lists no plant|No thermal plant is listed]] on {days}: the nearest "
                "listed CEN stands in.",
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
            "The floor is a flat {flat} %, as [[the folder has no CAR. Add XM's senda workbook or "
            "a car.csv, or give --floor-pct|no CAR was supplied]].",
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

    stated_gwh = {row.month: row.inflows_gwh for row in months if choices.hydrology is None}
    hydrology = _layered(
        wanted, None, "GWh", stated_gwh, lambda rest: _mean_inflows(data, rest, choices.hydrology)
    )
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


def assemble_assumptions(
    data: Dataset, rules: Rules, day: date, wanted: Sequence[date], choices: Choices
) -> SendaAssumptions:
    inputs = _inputs(data, rules, day, wanted, choices)

    def on(ahead: date) -> SendaAssumedDay:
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
        return SendaAssumedDay(assumed, value["availability"], value["floor"])

    return SendaAssumptions(
        tuple(map(on, wanted)),
        tuple(ColumnOrigin(name, found.origin) for name, found in inputs.items()),
        unique(warning for found in inputs.values() for warning in found.warnings),
    )
