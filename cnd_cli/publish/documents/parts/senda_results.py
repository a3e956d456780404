"""A proposed senda's charts and tables."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from cnd_cli.core.money import mean
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries, Row, Table
from cnd_cli.publish.documents.names import DATE, GWH_A_DAY, OF_CAPACITY, TOTAL
from cnd_cli.publish.documents.parts.study_charts import NECESSARY, a_day, banded, points, sundays
from cnd_cli.publish.documents.parts.study_tables import Columns, by_day
from cnd_cli.senda.result import ProposedDay, SendaProposal, as_published, by_month
from cnd_cli.translation.messages import Figure, as_text, formula, joined, tr, trc
from cnd_cli.translation.text import Text

Days = Sequence[ProposedDay]
Of = Callable[[ProposedDay], Decimal | None]

_PROPOSED = tr("Proposed senda")
_IN_FORCE = tr("Senda in force")


def _floor_name(proposal: SendaProposal) -> Text:
    return as_text("CAR") if proposal.has_car else tr("Floor")


def _floor(proposal: SendaProposal) -> Of:
    has_floor = any(row.floor_pct for row in proposal.days)
    return lambda row: row.floor_pct if has_floor else None


def _in_force_pct(row: ProposedDay) -> Decimal | None:
    return row.in_force.path_pct if row.in_force else None


def _in_force_gwh(row: ProposedDay) -> Decimal | None:
    return row.in_force.thermal_gwh if row.in_force else None


def _lines(days: Days, *lines: tuple[Text, ChartMark, Of]) -> Iterator[ChartSeries]:
    """Those that have any value."""
    for label, mark, value in lines:
        if any(value(row) is not None for row in days):
            yield ChartSeries(label, mark, points(map(value, days)))


def _levels(proposal: SendaProposal, days: Days) -> tuple[ChartSeries, ...]:
    senda, *others = _lines(
        days,
        (_PROPOSED, ChartMark.LINE, lambda row: row.path_pct),
        (_IN_FORCE, ChartMark.REFERENCE, _in_force_pct),
        (_floor_name(proposal), ChartMark.LIMIT, _floor(proposal)),
        (NECESSARY, ChartMark.FLOOR, lambda row: row.necessary_pct),
    )
    if days[0].p10_pct is None:
        return senda, *others
    low, high = points(row.p10_pct for row in days), points(row.p90_pct for row in days)
    return senda, ChartSeries(tr("P10 to P90"), ChartMark.ERROR_BAND, low, high), *others


def driest_inflows(proposal: SendaProposal) -> Text:
    """Those behind the necessary level."""
    has_band = proposal.days[0].p10_pct is not None
    return tr("the driest inflows studied") if has_band else tr("the assumed inflows")


def level_chart(proposal: SendaProposal, days: Days) -> Chart:
    band = tr("The band holds eight in ten of the series of inflows.")
    car = tr("The CAR, XM's risk management curve, is the least aggregate level that is sought.")
    need = tr(
        "Under the necessary level, the water would not last the summer with {inflows}.",
        inflows=driest_inflows(proposal),
    )
    said = [band] * (days[0].p10_pct is not None) + [car] * proposal.has_car + [need]
    return Chart(
        tr("Aggregate reservoir level"),
        OF_CAPACITY,
        tuple(row.day for row in days),
        _levels(proposal, days),
        tr("Level chart"),
        joined(said),
        from_zero=False,
        wide=True,
    )


def horizon_chart(proposal: SendaProposal) -> Chart:
    return Chart(
        tr("The whole horizon of the analysis"),
        OF_CAPACITY,
        tuple(row.day for row in proposal.days),
        _levels(proposal, proposal.days),
        tr("Horizon chart"),
        tr("The other months show where the senda leads. They are not part of it."),
        from_zero=False,
        wide=True,
    )


def thermal_chart(days: Days) -> Chart:
    lines = _lines(
        days,
        (_PROPOSED, ChartMark.LINE, lambda row: row.balance.thermal_gwh),
        (_IN_FORCE, ChartMark.REFERENCE, _in_force_gwh),
        (tr("Available"), ChartMark.LIMIT, lambda row: row.available_gwh),
    )
    return Chart(
        tr("Thermal generation of the senda"),
        GWH_A_DAY,
        tuple(row.day for row in days),
        tuple(lines),
        tr("Thermal chart"),
        tr("What thermal plants generate along the senda, and what they have available."),
        wide=True,
    )


def inflow_charts(study: EnergyStudy | None) -> Iterator[Chart]:
    if study and len(study.series_names) > 1:
        yield Chart(
            tr("Inflows"),
            GWH_A_DAY,
            sundays(study),
            banded(a_day(study, study.series.inflow_gwh)),
            tr("Inflows chart"),
            tr("The band holds eight in ten of the series of inflows."),
            wide=True,
        )


def _level_columns(proposal: SendaProposal, days: Days) -> Columns:
    return {
        trc("column", "Senda (%)"): ([as_published(row.path_pct) for row in days], 2),
        as_text("P10 (%)"): ([row.p10_pct for row in days], 2),
        as_text("P90 (%)"): ([row.p90_pct for row in days], 2),
        formula("{} (%)", _floor_name(proposal)): (map(_floor(proposal), days), 2),
        tr("Necessary (%)"): ([row.necessary_pct for row in days], 2),
        tr("In force (%)"): (map(_in_force_pct, days), 2),
    }


def month_table(proposal: SendaProposal, days: Days) -> Table:
    months = by_month(days).values()
    ends = [rows[-1] for rows in months]
    gaps_pp = [r.in_force and as_published(r.path_pct) - r.in_force.path_pct for r in ends]
    columns: Columns = {
        **_level_columns(proposal, ends),
        tr("Difference (points)"): (gaps_pp, 2),
        tr("Thermal (GWh)"): ([mean([r.balance.thermal_gwh for r in rows]) for rows in months], 1),
    }
    note = tr(
        "Levels are shares of useful capacity on that date. Thermal generation is that of the "
        "month's mean day."
    )
    title = tr("Levels at each month's end")
    return by_day(title, (row.day for row in ends), columns, note, tr("Months"), DATE)


def daily_table(proposal: SendaProposal, days: Days) -> Table:
    columns: Columns = {
        **_level_columns(proposal, days),
        tr("Thermal (GWh)"): ([row.balance.thermal_gwh for row in days], 3),
    }
    title = tr("The senda and its thermal generation, day by day")
    return by_day(title, (row.day for row in days), columns, None, tr("Daily senda"), DATE)


def balance_table(proposal: SendaProposal) -> Table:
    days = proposal.days
    rows = [row.balance for row in days]
    energies = {
        tr("Inflows"): [row.assumed.inflows_gwh for row in rows],
        tr("Losses"): [row.assumed.losses_gwh for row in rows],
        tr("Spills"): [row.overflow_gwh for row in rows],
        tr("Demand"): [row.assumed.demand_gwh for row in rows],
        tr("Other generation"): [row.assumed.other_gwh for row in rows],
        tr("Hydro"): [row.hydro_gwh for row in rows],
        tr("Thermal"): [row.thermal_gwh for row in rows],
        tr("Rationing"): [row.unserved_gwh for row in rows],
        tr("Volume"): [row.volume_gwh for row in rows],
    }
    columns: Columns = {
        **_level_columns(proposal, days),
        **{formula("{} (GWh)", name): (values, 3) for name, values in energies.items()},
    }
    note = tr("Energies are each week's mean over the series, spread evenly over its days.")
    return by_day(
        tr("The whole horizon of the analysis"),
        (row.day for row in days),
        columns,
        note if proposal.study else None,
        tr("Horizon"),
        DATE,
    )


def fuel_tables(study: EnergyStudy | None, days: Days) -> Iterator[Table]:
    """Only a study knows its plants."""
    if study is None:
        return
    first, last = days[0].day, days[-1].day
    shares = [
        max(0, (min(last, week.last_day) - max(first, week.first_day)).days + 1)
        / ((week.last_day - week.first_day).days + 1)
        for week in study.weeks
    ]
    plants_gwh = np.array(shares) @ study.series.generation_gwh.mean(axis=0)
    by_fuel: dict[str, float] = {}
    for plant, gwh in zip(study.plants, plants_gwh.tolist(), strict=True):
        if plant.fuel:
            by_fuel[plant.fuel.upper()] = by_fuel.get(plant.fuel.upper(), 0) + gwh

    def row(name: Text | str, gwh: float) -> Row:
        return Row((name, Figure(gwh, 1), Figure(gwh / len(days), 1)), stressed=name is TOTAL)

    ranked = sorted(by_fuel.items(), key=lambda item: -item[1])
    yield Table.of(
        tr("Mean thermal generation by fuel, over the days of the senda"),
        (tr("Fuel"), tr("Total (GWh)"), tr("Mean (GWh a day)")),
        (*(row(*item) for item in ranked), row(TOTAL, sum(by_fuel.values()))),
        sheet=tr("Generation by fuel"),
    )
