"""From checked tables to the system, week by week. A week's figure is the sum of its days."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.catalogue.planning import ScenarioMonth
from cnd_cli.core.catalogue.weekly import Maintenance
from cnd_cli.core.names import fold, name_key
from cnd_cli.core.rules import Rules
from cnd_cli.energy.chains import factor_mw_m3s, plants_below
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.system import GWH_PER_MW_DAY, Cascades, Period, Prices, System
from cnd_cli.energy.tables import StudyTables, in_service
from cnd_cli.statute.availability import outage_mws
from cnd_cli.translation.messages import joined, month_text, tr
from cnd_cli.translation.text import Text

_SECONDS_A_DAY = 86_400
_KWH_PER_MWH = 1000


@dataclass(frozen=True)
class DailyForecast:
    """The scenario by day: all demand, and the inflows of each hydro plant."""

    days: Sequence[date]
    demand_gwh: Floats
    inflows_gwh: Floats


# `Dataset.forecast`.
AsViewed = Callable[[DailyForecast], DailyForecast]


def _floats(values: Iterable[Decimal | float | None], empty: float = 0.0) -> Floats:
    return np.array([empty if value is None else value for value in values], dtype=float)


def cascades_of(tables: StudyTables, rules: Rules, day: date) -> Cascades:
    plants = {fold(plant.plant): plant for plant in tables.hydro}
    place = {name_key(plant.plant): n for n, plant in enumerate(tables.hydro)}
    own = _floats(map(factor_mw_m3s, tables.hydro))
    below = _floats(sum(map(factor_mw_m3s, plants_below(p, plants))) for p in tables.hydro)
    having = sorted({place[name_key(row.plant)] for row in tables.reserves})
    pools = [[row for row in tables.reserves if place[name_key(row.plant)] == n] for n in having]
    downstream = [place[name_key(p.downstream)] if p.downstream else -1 for p in tables.hydro]
    return Cascades(
        plants=tuple(plant.plant for plant in tables.hydro),
        downstream=np.array(downstream, dtype=np.int32),
        chain_mw_m3s=own + below,
        own_share=own / (own + below),
        efficiency=float(rules.decimal("study.factor_pct", day)) / 100,
        reservoir_plants=np.array(having, dtype=np.int32),
        reservoir_names=tuple(tuple(row.reservoir for row in pool) for pool in pools),
        capacity_gwh=_floats(sum(row.capacity_gwh for row in pool) for pool in pools),
        start_gwh=_floats(sum(row.volume_gwh for row in pool) for pool in pools),
    )


def _in_service_share(
    outages: Sequence[Maintenance], cen_mw: Decimal, wanted: Sequence[date]
) -> Floats:
    """By day: the share of a capacity that its outages leave."""
    by_day: dict[date, list[Maintenance]] = {}
    for entry in outages:
        for day in days(max(entry.start.date(), wanted[0]), min(entry.end.date(), wanted[-1])):
            by_day.setdefault(day, []).append(entry)
    share = np.ones(len(wanted))
    for day, entries in by_day.items() if cen_mw else ():
        lost = outage_mws(cen_mw, entries, day) / cen_mw / _SECONDS_A_DAY
        share[(day - wanted[0]).days] -= float(lost)
    return share


def _hydro_mw(tables: StudyTables, wanted: Sequence[date]) -> Floats:
    """By day and plant. The plants of one resource share its outages by their CEN."""
    outages = [(name_key(entry.resource), entry) for entry in tables.maintenance]
    resources = {name_key(plant.resource) for plant in tables.hydro}
    columns = []
    for plant in tables.hydro:
        own, resource = name_key(plant.plant), name_key(plant.resource)
        group_mw = sum(p.cen_mw or 0 for p in tables.hydro if name_key(p.resource) == resource)
        cen_mw = plant.cen_mw or Decimal(0)
        entries = [
            entry._replace(out_mw=entry.out_mw * cen_mw / group_mw) if name == resource else entry
            for name, entry in outages
            if cen_mw and (name == resource or (name == own and own not in resources))
        ]
        share = _in_service_share(entries, cen_mw, wanted)
        columns.append(share * float(cen_mw * (1 - (plant.icp_pct or Decimal(0)) / 100)))
    return np.array(columns).T


def _thermal_mw(tables: StudyTables, wanted: Sequence[date]) -> Floats:
    """By day and row of termicas. Where two rows of a plant overlap, it counts once."""
    counted: dict[str, Floats] = {}
    available = np.zeros((len(wanted), len(tables.thermal)))
    for column, plant in zip(available.T, tables.thermal, strict=True):
        key = name_key(plant.resource)
        entries = [entry for entry in tables.maintenance if name_key(entry.resource) == key]
        column[:] = _in_service_share(entries, plant.cen_mw, wanted)
        before = counted.get(key, np.zeros(len(wanted)))
        counted[key] = np.maximum(before, [in_service(plant, day, day) for day in wanted])
        column *= counted[key] - before
        column *= float(plant.cen_mw * (1 - (plant.icp_pct or Decimal(0)) / 100))
    return available


class _Fuels(NamedTuple):
    """By day and fuel; and by fuel and plant, 1 where the plant burns it."""

    price_cop_mbtu: Floats
    max_gbtu: Floats
    burns: Floats


def _fuels(tables: StudyTables, wanted: Sequence[date]) -> _Fuels:
    of_plant = [name_key(plant.fuel or "") for plant in tables.thermal]
    names = sorted(set(of_plant))
    price, most = np.zeros((2, len(wanted), len(names)))
    for row in sorted(tables.fuels, key=lambda row: row.first_day):
        if name_key(row.fuel) in names:
            at = (
                slice(max(0, (row.first_day - wanted[0]).days), None),
                names.index(name_key(row.fuel)),
            )
            price[at] = row.price_cop_mbtu
            most[at] = np.inf if row.max_gbtu_day is None else row.max_gbtu_day
    burns = np.array([[fuel == name for fuel in of_plant] for name in names], dtype=float)
    return _Fuels(price, most, burns.reshape(len(names), len(of_plant)))


def _scenario_row(tables: StudyTables, month: date) -> ScenarioMonth:
    """The month's own row, else the latest of that month of the year, else the latest of all."""
    earlier = [
        row
        for row in tables.scenario
        if row.month <= month and row.demand_gwh is not None and row.other_gwh is not None
    ]
    return max(earlier, key=lambda row: (row.month.month == month.month, row.month))


def _inflow_share(row: ScenarioMonth, mean_gwh: Floats) -> float:
    """The scenario's inflows over the historical mean."""
    if row.inflows_gwh is None:
        return 1.0 if row.inflow_pct is None else float(row.inflow_pct) / 100
    usual_gwh = float(mean_gwh[row.month.month - 1].sum())
    return float(row.inflows_gwh) / usual_gwh if usual_gwh else 0.0


def scenario_warnings(tables: StudyTables, mean_gwh: Floats) -> Iterator[Text]:
    months = sorted({month_start(day) for day in tables.horizon.days})
    rows = {month: _scenario_row(tables, month) for month in months}
    own = [row for month, row in rows.items() if row.month == month]

    def listed(found: Iterable[date]) -> Text:
        return joined(map(month_text, found), ", ")

    if unlike := [month for month, row in rows.items() if row.month.month != month.month]:
        yield tr(
            "[[escenario|The scenario]] has no month of the year like {months}, which the [[tail "
            "or the necessary level|study]] looks ahead to. Its latest month stands in.[[ Add a "
            "whole year.]]",
            months=listed(unlike),
        )
    if excess := [row.month for row in own if (row.other_gwh or 0) > (row.demand_gwh or 0)]:
        yield tr(
            "In {months} [[escenario|the scenario]] has more other generation than demand, and "
            "the excess is not used.[[ Check both.]]",
            months=listed(excess),
        )
    if lost := [row.month for row in own if row.inflows_gwh and not _inflow_share(row, mean_gwh)]:
        yield tr(
            "In {months} every river's mean flow is 0, so the inflows of [[escenario|the "
            "scenario]] reach no plant.[[ Check caudales_medios.]]",
            months=listed(lost),
        )


def _levels_gwh(tables: StudyTables, cascades: Cascades) -> Floats:
    """The minimum, alert and maximum levels, by month and pooled reservoir."""
    pool = {name_key(name): n for n, names in enumerate(cascades.reservoir_names) for name in names}
    listed = {(name_key(row.reservoir), row.month): row for row in tables.levels}
    levels = np.zeros((3, 12, len(cascades.reservoir_names)))
    for reserve in tables.reserves:
        key = name_key(reserve.reservoir)
        for month in range(12):
            row = listed.get((key, month + 1))
            lower = _floats((row.min_pct, row.alert_pct) if row else (0, 0))
            pct = np.append(lower, _floats([row.max_pct if row else None], 100))
            levels[:, month, pool[key]] += pct / 100 * float(reserve.capacity_gwh)
    # A level above the maximum cannot be held, and its penalty would only hide the others.
    return levels.clip(max=levels[2])


def _possible_minimum(least_gwh: Floats, rates: Floats, limits: Floats) -> Floats:
    """Minimum generation gives way, in proportion, to each limit in turn."""
    least_gwh = least_gwh.copy()
    for rate, limit in zip(rates, limits, strict=True):
        if rate @ least_gwh > limit:
            least_gwh[rate > 0] *= limit / (rate @ least_gwh)
    return least_gwh


def assemble(
    tables: StudyTables,
    rules: Rules,
    day: date,
    cascades: Cascades,
    mean_gwh: Floats,
    viewed: AsViewed = lambda forecast: forecast,
) -> System:
    """`mean_gwh` is a day's historical mean inflows, by month and hydro plant."""
    horizon = tables.horizon
    wanted = horizon.days
    by_month = {month: _scenario_row(tables, month) for month in set(map(month_start, wanted))}
    scenario = [by_month[month_start(each)] for each in wanted]
    fleet_max_gwh = _floats((row.thermal_max_gwh for row in scenario), np.inf)
    shares = _floats(_inflow_share(row, mean_gwh) for row in scenario)
    inflows_gwh = mean_gwh[[each.month - 1 for each in wanted]] * shares[:, None]
    forecast = viewed(DailyForecast(wanted, _floats(r.demand_gwh for r in scenario), inflows_gwh))
    demand_gwh = forecast.demand_gwh - _floats(row.other_gwh for row in scenario)

    hydro_gwh = _hydro_mw(tables, wanted) * GWH_PER_MW_DAY
    thermal_gwh = _thermal_mw(tables, wanted) * GWH_PER_MW_DAY
    least_gwh = _floats(plant.min_mw for plant in tables.thermal) * GWH_PER_MW_DAY
    heat_rates = _floats(plant.heat_rate_mbtu_mwh for plant in tables.thermal)
    fuels = _fuels(tables, wanted)
    # A heat rate in MBTU/MWh is also one in GBTU/GWh.
    gbtu_gwh = fuels.burns * heat_rates
    cop_kwh = fuels.price_cop_mbtu @ gbtu_gwh / _KWH_PER_MWH
    cop_kwh += _floats(plant.other_cop_kwh for plant in tables.thermal)
    # Days before a fuel's first price are days on which none of its plants is in service.
    priced = (thermal_gwh > 0) | (fuels.price_cop_mbtu @ fuels.burns > 0)

    levels_gwh = _levels_gwh(tables, cascades)
    car_pct = {row.week: float(row.floor_pct) for row in tables.car}
    car_pct.setdefault(53, car_pct.get(52, 0))

    def week(n: int) -> Period:
        last = horizon.sunday(n)
        first = horizon.sunday(n - 1) + DAY if n else wanted[0]
        span = slice((first - wanted[0]).days, (last - wanted[0]).days + 1)
        net_gwh, fleet_gwh = max(0.0, demand_gwh[span].sum()), fleet_max_gwh[span].sum()
        fuel_max_gbtu = fuels.max_gbtu[span].sum(axis=0)
        minimum, alert, maximum = levels_gwh[:, last.month - 1]
        return Period(
            first_day=first,
            last_day=last,
            sundays=1,
            demand_gwh=net_gwh,
            inflows_gwh=forecast.inflows_gwh[span].sum(axis=0),
            hydro_max_gwh=hydro_gwh[span].sum(axis=0),
            thermal_min_gwh=_possible_minimum(
                np.minimum(least_gwh, thermal_gwh[span]).sum(axis=0),
                np.vstack([gbtu_gwh, np.ones(len(heat_rates))]),
                np.append(fuel_max_gbtu, min(net_gwh, fleet_gwh)),
            ),
            thermal_max_gwh=thermal_gwh[span].sum(axis=0),
            thermal_cop_kwh=(cop_kwh * priced)[span].sum(axis=0) / priced[span].sum(axis=0).clip(1),
            fuel_max_gbtu=np.minimum(fuel_max_gbtu, gbtu_gwh @ thermal_gwh[span].sum(axis=0)),
            fleet_max_gwh=min(fleet_gwh, thermal_gwh[span].sum()),
            min_gwh=minimum,
            alert_gwh=alert,
            max_gwh=maximum,
            car_gwh=car_pct.get(last.isocalendar().week, 0) / 100 * cascades.capacity_gwh.sum(),
        )

    def value(name: str) -> float:
        return float(rules.decimal(f"study.{name}", day))

    prices = Prices(
        value("deficit_cop_kwh"),
        value("minimum_penalty_cop_kwh"),
        value("alert_penalty_cop_kwh"),
        value("car_penalty_cop_kwh"),
        value("discount_pct"),
    )
    plants = tuple(plant.resource for plant in tables.thermal)
    return System(cascades, plants, gbtu_gwh, prices, tuple(map(week, range(horizon.weeks))))
