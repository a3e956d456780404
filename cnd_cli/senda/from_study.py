"""A proposed senda from the energy study: its mean level, day by day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY, SUNDAY, days, month_end, month_start
from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.study import FUELS, RESERVES, RIVERS
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, FloorWeek
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, mean, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import NO_SOURCE, Extract
from cnd_cli.energy.assembly import cascades_of
from cnd_cli.energy.checks import check_tables
from cnd_cli.energy.options import Inflows, OnProgress, StudyOptions
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.rivers import inflow_record
from cnd_cli.energy.study import energy_study
from cnd_cli.energy.tables import StudyTables, read_tables
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.assumptions import ColumnOrigin
from cnd_cli.programme.balance import AssumedDay, BalanceDay
from cnd_cli.senda.assumptions import growth, workbook_inflows
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.result import (
    FROM_STUDY,
    MonthInflows,
    ProposedDay,
    SendaProposal,
    necessary_warning,
)
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import Figure, joined, month_text, tr
from cnd_cli.translation.text import Text, unique

STUDY_TABLES: tuple[Extract[Any], ...] = (
    *(FUELS, SENDA_SCENARIO, CHAINS, THERMAL_PLANTS, RIVERS, RESERVES),
)
_HUNDRED = Decimal(100)
_MID_MONTH = 14 * DAY
_ONLY_THE_POLICY = tr(
    "The inflows and losses that were set shape only the operating policy. The senda is its mean "
    "over the recorded years, whose inflows are taken as they came."
)


def has_rows(data: Dataset, extract: Extract[Any]) -> bool:
    """A bad row counts, so that the study names it and no other model is used in silence."""
    try:
        return bool(data.last_day(extract) if extract.dated else data.rows(extract))
    except InputError:
        return True


def _rounded(value: float | Decimal, places: int = 3) -> Decimal:
    # Adding zero drops the sign of a negative one.
    return Decimal(f"{value:.{places}f}") + 0


def _usual_inflows_gwh(tables: StudyTables, rules: Rules, day: date) -> list[Decimal]:
    """A day's historical mean, from January to December."""
    mean_gwh = inflow_record(tables, cascades_of(tables, rules, day)).mean_gwh
    return [Decimal(f"{gwh:.6f}") for gwh in mean_gwh.sum(axis=1)]


def _of_workbook(
    data: Dataset, tables: StudyTables, choices: Choices
) -> tuple[dict[date, Decimal], tuple[Text, ...]]:
    """By month, the mean of the days that XM's scenarios cover."""
    if choices.hydrology in (None, HydrologyChoice.HISTORICAL):
        return {}, ()
    assert choices.hydrology is not None
    horizon = tables.horizon
    wanted = days(horizon.start_day + DAY, horizon.last_reported_day)
    daily_gwh = workbook_inflows(data, wanted, choices.hydrology).gwh
    monthly_gwh = {
        month: mean(known)
        for month in sorted({row.month for row in tables.scenario})
        if (known := [daily_gwh[d] for d in days(month, month_end(month)) if d in daily_gwh])
    }
    lacking = [month_text(month) for month in horizon.reported_months if month not in monthly_gwh]
    warning = tr(
        "XM's inflow scenarios do not cover {listed}: the historical mean stands in.",
        listed=joined(lacking, ", "),
    )
    return monthly_gwh, (warning,) if lacking else ()


def _month_inflows(
    row: ScenarioMonth, choices: Choices, usual_gwh: Decimal, of_workbook_gwh: Decimal | None
) -> Decimal:
    """As in the balance model: a percentage of a mean, each from an option or else the row."""
    base_gwh = row.inflows_gwh if choices.hydrology is None else of_workbook_gwh
    pct = next(p for p in (choices.inflow_pct, row.inflow_pct, _HUNDRED) if p is not None)
    return (usual_gwh if base_gwh is None else base_gwh) * pct / 100


def _changes_inflows(choices: Choices) -> bool:
    return (choices.hydrology, choices.inflow_pct, choices.loss_pct) != (None, None, None)


def _changed_month(
    row: ScenarioMonth, choices: Choices, day: date, inflows_gwh: Decimal
) -> ScenarioMonth:
    """A row that no option touches stays as it is, so the study is that of `cnd study`."""
    if _changes_inflows(choices):
        kept_gwh = inflows_gwh * (1 - (choices.loss_pct or ZERO) / 100)
        row = row._replace(inflow_pct=None, inflows_gwh=kept_gwh)
    if choices.demand_gwh is not None:
        grown = growth(choices.demand_growth_pct, day, max(day, row.month + _MID_MONTH))
        row = row._replace(demand_gwh=_rounded(choices.demand_gwh * grown))
    fixed = {"other_gwh": choices.other_gwh, "thermal_max_gwh": choices.thermal_max_gwh}
    changes: dict[str, Any] = {name: gwh for name, gwh in fixed.items() if gwh is not None}
    return row._replace(**changes)


def _with_choices(
    data: Dataset, scenario: Sequence[ScenarioMonth], floor_pct: Decimal | None
) -> Dataset:
    changed: dict[Extract[Any], Sequence[Any]] = {SENDA_SCENARIO: scenario} if scenario else {}
    if floor_pct is not None:
        changed[FLOOR_CURVE] = [FloorWeek(week, floor_pct, NO_SOURCE) for week in range(1, 54)]
    return data.replacing({extract: {None: rows} for extract, rows in changed.items()})


def propose_from_study(
    data: Dataset,
    rules: Rules,
    day: date,
    choices: Choices,
    options: StudyOptions,
    progress: OnProgress | None = None,
) -> SendaProposal:
    """Art. 5, paragraph 1. The choices change each month of the scenario, and the CAR."""
    known = data.as_of(day)

    def tables_of(view: Dataset, inflows: Inflows) -> StudyTables:
        return read_tables(view.as_of(day), rules, day, replace(options, inflows=inflows))

    given = tables_of(data, Inflows.MEAN)
    # The options may fill cells that the scenario leaves empty, so they come before the check.
    filled = [_changed_month(row, choices, day, ZERO) for row in given.scenario]
    tables = tables_of(_with_choices(data, filled, choices.floor_pct), options.inflows)
    check_tables(tables, data, day, options.inflows)
    if not (capacity_gwh := total(row.capacity_gwh for row in tables.reserves)):
        raise InputError(
            "reservas has no reservoir with any capacity, so there is no senda. Add the reservoirs."
        )
    usual_gwh = _usual_inflows_gwh(given, rules, day)
    of_workbook_gwh, uncovered = _of_workbook(known, given, choices)
    inflows, scenario = {}, []
    for row in given.scenario:
        usual = usual_gwh[row.month.month - 1]
        gwh = _month_inflows(row, choices, usual, of_workbook_gwh.get(row.month))
        inflows[row.month] = MonthInflows(gwh, 100 * gwh / usual if usual else None)
        scenario.append(_changed_month(row, choices, day, gwh))
    changed = _with_choices(data, scenario, choices.floor_pct)
    study = energy_study(changed, rules, day, options, progress)

    source = tables.reserves[0].source
    volume_gwh = total(row.volume_gwh for row in tables.reserves)
    start = ReservoirState(study.start_day, volume_gwh, capacity_gwh, source, source)
    proposed = tuple(_days(study, start, {row.month: row for row in scenario}, choices))
    under_gwh = _under_floor_gwh(start, proposed)
    warnings = (
        FROM_STUDY,
        *standing_warnings(rules, day),
        *necessary_warning(proposed),
        *_floor_warning(under_gwh),
        *uncovered,
        *[_ONLY_THE_POLICY] * (options.inflows == Inflows.HISTORY and _changes_inflows(choices)),
        *study.warnings,
    )
    return SendaProposal(
        day,
        start,
        proposed,
        max(under_gwh.values(), default=ZERO),
        tuple(_origins(choices, bool(given.car))),
        unique(warnings),
        inflows,
        given.scenario,
        choices.floor_pct is None and bool(given.car),
        study,
        tables,
    )


def _days(
    study: EnergyStudy,
    start: ReservoirState,
    scenario: Mapping[date, ScenarioMonth],
    choices: Choices,
) -> Iterator[ProposedDay]:
    """A week's energies are the mean over the series, spread evenly over its days."""
    series = study.series
    by_series = (series.inflow_gwh, series.hydro_gwh, series.spill_gwh, series.deficit_gwh)
    means_gwh = zip(*(values.mean(axis=0).tolist() for values in by_series), strict=True)
    of_day = {
        day: [_rounded(gwh / len(span)) for gwh in (*weekly_gwh, week.available_thermal_gwh)]
        for week, weekly_gwh in zip(study.weeks, means_gwh, strict=True)
        for span in [days(week.first_day, week.last_day)]
        for day in span
    }
    # A recorded year comes as it was, so no loss was taken from it.
    lost_pct = ZERO if study.options.inflows == Inflows.HISTORY else choices.loss_pct or ZERO
    has_band, before_gwh = len(study.series_names) > 1, start.volume_gwh
    for row in study.daily():
        month, level_pct = scenario[month_start(row.day)], _rounded(row.level_pct, 6)
        inflows_gwh, hydro_gwh, spill_gwh, deficit_gwh, available_gwh = of_day[row.day]
        volume_gwh = _rounded(start.gwh(level_pct))
        if lost_pct < _HUNDRED:
            inflows_gwh = _rounded(inflows_gwh / (1 - lost_pct / 100))
        # What the plants' factors lose is all that the balance leaves unexplained.
        losses_gwh = before_gwh + inflows_gwh - hydro_gwh - spill_gwh - volume_gwh
        assumed = AssumedDay(
            row.day, inflows_gwh, month.demand_gwh or ZERO, month.other_gwh or ZERO, losses_gwh
        )
        thermal_gwh = _rounded(row.thermal_gwh)
        yield ProposedDay(
            BalanceDay(assumed, thermal_gwh, hydro_gwh, volume_gwh, spill_gwh, deficit_gwh),
            level_pct,
            _rounded(row.car_pct or 0),
            available_gwh,
            _rounded(row.necessary_pct),
            _rounded(row.p10_pct) if has_band else None,
            _rounded(row.p90_pct) if has_band else None,
        )
        before_gwh = volume_gwh


def _under_floor_gwh(start: ReservoirState, proposed: Sequence[ProposedDay]) -> dict[date, Decimal]:
    """The study holds the floor on Sundays alone."""
    return {
        row.day: _rounded(start.gwh(row.floor_pct - row.path_pct))
        for row in proposed
        if row.day.weekday() == SUNDAY and round(row.floor_pct - row.path_pct, 3) > 0
    }


def _floor_warning(under_gwh: Mapping[date, Decimal]) -> tuple[Text, ...]:
    if not under_gwh:
        return ()
    worst = max(under_gwh, key=under_gwh.__getitem__)
    return (
        tr(
            "The senda is under its floor at times between {first} and {last}: by {lacking} GWh "
            "at worst, on {worst}.",
            first=min(under_gwh),
            last=max(under_gwh),
            lacking=Figure(under_gwh[worst], 1),
            worst=worst,
        ),
    )


def _origins(choices: Choices, has_car: bool) -> Iterator[ColumnOrigin]:
    """Under the balance model's keys."""
    monthly = tr("By month, from escenario.")
    hydrology = {
        None: tr("By month, from escenario; where it gives no GWh, the rivers' historical mean."),
        HydrologyChoice.HISTORICAL: tr("The rivers' historical mean."),
    }
    of_workbook = tr("Each month's mean of XM's weekly scenario, {name}.", name=choices.hydrology)
    yield ColumnOrigin("hydrology", hydrology.get(choices.hydrology, of_workbook))
    fleet = tr("CEN less maintenance and ICP, within the limits of fuel and of escenario.")
    floor = tr("The CAR of each ISO week.") if has_car else tr("There is no CAR.")
    inputs = (
        ("inflow_pct", choices.inflow_pct, "%", tr("By month, from escenario; else 100 %.")),
        ("demand", choices.demand_gwh, "GWh", monthly),
        ("other", choices.other_gwh, "GWh", monthly),
        ("losses", choices.loss_pct, "%", tr("Only what study.factor_pct takes.")),
        ("availability", choices.thermal_max_gwh, "GWh", fleet),
        ("floor", choices.floor_pct, "%", floor),
    )
    for name, value, unit, otherwise in inputs:
        origin = tr("{value} {unit}, as given.", value=Figure(value, 2), unit=unit)
        if name == "demand" and choices.demand_growth_pct:
            rate = Figure(choices.demand_growth_pct, 1)
            origin = tr("{origin} It grows {growth} % a year.", origin=origin, growth=rate)
        yield ColumnOrigin(name, otherwise if value is None else origin)
