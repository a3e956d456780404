"""An energy study's tables."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

import numpy as np

from cnd_cli.energy.result import EnergyStudy, bands, share_pct
from cnd_cli.publish.blocks import Row, Table
from cnd_cli.publish.documents.names import DATE
from cnd_cli.publish.documents.parts.study_charts import Senda, a_day, below_senda, sundays
from cnd_cli.translation.messages import Figure, as_text, formula, tr, trc
from cnd_cli.translation.text import Text

# By its header, a column's values and the decimals to show.
Columns = Mapping[Text, tuple[Iterable[float | Decimal | None], int]]

_SUNDAY = trc("column", "Sunday")
_SUBJECTS = {
    "hydrology": tr("Hydrology"),
    "history": tr("History of the rivers"),
    "demand": tr("Demand"),
    "start": tr("Starting level"),
    "hydro": tr("Hydro plants"),
    "thermal": tr("Thermal plants"),
    "availability": tr("Availability"),
    "levels": tr("Operating levels"),
    "car": as_text("CAR"),
    "network": tr("Network"),
    "horizon_end": tr("End of the horizon"),
    "feasibility": tr("Rationing"),
    "necessary": tr("Necessary level"),
}


def by_day(
    title: Text,
    days: Iterable[date],
    columns: Columns,
    note: Text | None = None,
    sheet: Text | None = None,
    day_header: Text = _SUNDAY,
) -> Table:
    """A row for each day. A column with no value at all is left out."""
    listed = {h: [Figure(v, places) for v in values] for h, (values, places) in columns.items()}
    shown = {h: cells for h, cells in listed.items() if any(c.value is not None for c in cells)}
    rows = (Row((day, *cells)) for day, *cells in zip(days, *shown.values(), strict=True))
    return Table(title, (day_header, *shown), tuple(rows), note, sheet=sheet)


def odds_places(study: EnergyStudy) -> int:
    """Enough decimals that one series never shows as 0 %."""
    return max(0, len(str(len(study.series_names) - 1)) - 2)


def _odds_pct(study: EnergyStudy, shares: Iterable[float | None]) -> list[float | None]:
    """One series gives no odds."""
    several = len(study.series_names) > 1
    return [100 * float(share) if several and share is not None else None for share in shares]


def _below_car_pct(study: EnergyStudy) -> list[float | None]:
    weekly = zip(study.weeks, study.is_below_car.mean(axis=0), strict=True)
    return _odds_pct(study, (None if week.car_pct is None else share for week, share in weekly))


def weekly_table(study: EnergyStudy) -> Table:
    """Narrow enough for a terminal."""
    series, levels = study.series, bands(study.series.level_pct)
    places = odds_places(study)
    edges = ("p10", "p90") if len(study.series_names) > 1 else ()
    columns: Columns = {
        trc("column", "Level"): ([level["mean"] for level in levels], 1),
        **{as_text(key.upper()): ([level[key] for level in levels], 1) for key in edges},
        trc("column", "Necessary"): ([week.necessary_pct for week in study.weeks], 1),
        trc("column", "Thermal"): (a_day(study, series.thermal_gwh.mean(axis=0)).tolist(), 1),
        trc("column", "Marginal"): (series.marginal_cop_kwh.mean(axis=0).tolist(), 0),
        as_text("< CAR"): (_below_car_pct(study), places),
        trc("column", "Deficit"): (_odds_pct(study, series.is_rationed.mean(axis=0)), places),
    }
    of_several = tr(
        "Levels are % of useful capacity, thermal generation is GWh a day, and the marginal cost "
        "is COP/kWh. They are means over the series; a tenth of the series is under P10, and a "
        "tenth above P90. The odds of being under the CAR and of a deficit are % of the series."
    )
    of_one = tr(
        "Levels are % of useful capacity, thermal generation is GWh a day, and the marginal cost "
        "is COP/kWh."
    )
    return by_day(tr("Week by week"), sundays(study), columns, of_several if edges else of_one)


def full_weekly_table(study: EnergyStudy, senda: Senda) -> Table:
    """Every figure of the JSON's weeks."""
    series, weeks, days = study.series, study.weeks, sundays(study)
    quantities = {
        tr("Level (%)"): series.level_pct,
        tr("Thermal (GWh)"): series.thermal_gwh,
        tr("Hydro (GWh)"): series.hydro_gwh,
        tr("Inflows (GWh)"): series.inflow_gwh,
        tr("Spills (GWh)"): series.spill_gwh,
        tr("Deficit (GWh)"): series.deficit_gwh,
        tr("Marginal cost (COP/kWh)"): series.marginal_cop_kwh,
    }
    columns: dict[Text, tuple[Iterable[float | Decimal | None], int]] = {
        tr("Days"): ([(week.last_day - week.first_day).days + 1 for week in weeks], 0),
        tr("Net demand (GWh)"): ([week.net_demand_gwh for week in weeks], 1),
        tr("Senda (%)"): (map(senda.get, days), 2),
        as_text("CAR (%)"): ([week.car_pct for week in weeks], 2),
        tr("Necessary level (%)"): ([week.necessary_pct for week in weeks], 2),
        tr("Under the senda (%)"): (_odds_pct(study, below_senda(study, senda)), 0),
        tr("Under the CAR (%)"): (_below_car_pct(study), 0),
        tr("Rationing (%)"): (_odds_pct(study, series.is_rationed.mean(axis=0)), 0),
    }
    for name, values in quantities.items():
        weekly = bands(values)
        columns[name] = [week["mean"] for week in weekly], 2
        for key in ("p10", "p50", "p90") if len(values) > 1 else ():
            columns[formula("{} {}", name, key.upper())] = [week[key] for week in weekly], 2
    note = tr(
        "Levels are Sunday's, and energies are the week's. A column with no P is the mean over "
        "the series. Net demand is demand less other generation."
    )
    return by_day(tr("Week by week"), days, columns, note, tr("Weeks"))


def daily_table(study: EnergyStudy, senda: Senda) -> Table:
    rows = study.daily()
    days, several = [row.day for row in rows], len(study.series_names) > 1
    columns: Columns = {
        tr("Level (%)"): ([row.level_pct for row in rows], 2),
        as_text("P10 (%)"): ([row.p10_pct if several else None for row in rows], 2),
        as_text("P90 (%)"): ([row.p90_pct if several else None for row in rows], 2),
        tr("Senda (%)"): (map(senda.get, days), 2),
        as_text("CAR (%)"): ([row.car_pct for row in rows], 2),
        tr("Necessary level (%)"): ([row.necessary_pct for row in rows], 2),
        tr("Thermal (GWh)"): ([row.thermal_gwh for row in rows], 1),
    }
    note = tr("Daily levels are straight lines between Sundays.")
    return by_day(tr("Day by day"), days, columns, note, tr("Days"), DATE)


def reservoir_table(study: EnergyStudy) -> Table:
    """The largest first."""
    pools = zip(study.reservoirs, study.series.stored_gwh.mean(axis=0).T, strict=True)
    rows = []
    for pool, stored_gwh in sorted(pools, key=lambda each: -each[0].capacity_gwh):
        levels_pct = share_pct(np.array([pool.start_gwh, *stored_gwh]), pool.capacity_gwh).round(6)
        lowest = int(levels_pct.argmin())
        start, low, end = (Figure(float(levels_pct[n]), 1) for n in (0, lowest, -1))
        when, capacity = (study.start_day, *sundays(study))[lowest], Figure(pool.capacity_gwh, 0)
        rows.append(Row((pool.name, pool.plant, capacity, start, low, when, end)))
    headers = (
        *(trc("one of several", "Reservoir"), tr("Plant"), tr("Capacity (GWh)")),
        *(tr("Start (%)"), tr("Lowest (%)"), tr("Lowest on"), tr("End (%)")),
    )
    return Table(tr("Mean level of each reservoir"), headers, tuple(rows), sheet=tr("Reservoirs"))


def plant_table(study: EnergyStudy) -> Table:
    """The largest first."""
    weekly_gwh = study.series.generation_gwh.mean(axis=0).T
    days = (study.weeks[-1].last_day - study.start_day).days
    plants = zip(study.plants, weekly_gwh.sum(axis=1), a_day(study, weekly_gwh), strict=True)
    rows = (
        Row(
            (
                plant.name,
                plant.fuel or trc("in place of a fuel", "Hydro"),
                *(Figure(float(gwh), 1) for gwh in (total_gwh, total_gwh / days, daily_gwh.max())),
            )
        )
        for plant, total_gwh, daily_gwh in sorted(plants, key=lambda each: -each[1])
    )
    headers = (
        *(tr("Plant"), tr("Fuel"), tr("Total (GWh)")),
        *(tr("Mean (GWh a day)"), tr("Highest week (GWh a day)")),
    )
    return Table(tr("Mean generation of each plant"), headers, tuple(rows), sheet=tr("Plants"))


def weekly_detail_tables(study: EnergyStudy) -> Iterator[Table]:
    """A column for each reservoir, and for each plant."""
    pools = zip(study.reservoirs, study.series.stored_gwh.mean(axis=0).T, strict=True)
    levels = {as_text(p.name): (share_pct(gwh, p.capacity_gwh).tolist(), 2) for p, gwh in pools}
    title = tr("Mean level of each reservoir (%)")
    yield by_day(title, sundays(study), levels, sheet=tr("Reservoirs by week"))
    plants = zip(study.plants, study.series.generation_gwh.mean(axis=0).T, strict=True)
    # With its fuel, so that a thermal plant never takes the column of a hydro one of its name.
    generation = {
        formula("{} ({})", p.name, p.fuel) if p.fuel else as_text(p.name): (gwh.tolist(), 2)
        for p, gwh in plants
    }
    title = tr("Mean generation of each plant (GWh in the week)")
    yield by_day(title, sundays(study), generation, sheet=tr("Plants by week"))


def cost_table(study: EnergyStudy) -> Table:
    costs_mcop = study.cost_mcop
    names = {
        "thermal": tr("Thermal generation"),
        "deficit": tr("Rationing"),
        "penalties": tr("Penalties for low levels"),
    }
    rows = [Row((name, Figure(costs_mcop[key], 0))) for key, name in names.items()]
    rows.append(Row((tr("Total"), Figure(sum(costs_mcop.values()), 0)), stressed=True))
    note = tr(
        "The mean over the series of the reported weeks, undiscounted. Nobody pays the penalties: "
        "they steer the reservoirs away from the CAR and from their own low levels."
    )
    headers = (tr("Cost"), tr("Millions of COP"))
    return Table(tr("Expected cost"), headers, tuple(rows), note, sheet=tr("Cost"))


def assumption_table(study: EnergyStudy) -> Table:
    rows = (Row((_SUBJECTS.get(a.name, a.name), a.text, a.source)) for a in study.assumptions)
    headers = (tr("Subject"), tr("Assumption"), tr("Source"))
    return Table(tr("Assumptions and their sources"), headers, tuple(rows), sheet=tr("Assumptions"))
