"""Tabla 1 of the annex, and the tables of the simulation behind it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from cnd_cli.core.money import total
from cnd_cli.programme import ThermalTable
from cnd_cli.programme.balance import BalanceDay
from cnd_cli.programme.plan import Plan
from cnd_cli.publish.blocks import Row, Section, Table
from cnd_cli.publish.documents.figures import figures, gwh
from cnd_cli.publish.documents.names import DATE, NO, TOTAL, YES
from cnd_cli.publish.documents.parts.check_summary import as_typed
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text


def annex_table(table: ThermalTable) -> Table:
    """Annex 3, section 3: two columns and seven rows, with nothing added."""
    return Table(
        tr("Tabla 1. Reporte Generación Térmica Total"),
        (tr("DATE\n[dd/mm/yyyy]"), tr("TOTAL THERMAL GENERATION [GWh-day]")),
        tuple(Row((row.day, Figure(row.thermal_gwh))) for row in table.days),
        annex_form=True,
        sheet=tr("Tabla 1"),
    )


def adjustment_sections(table: ThermalTable) -> tuple[Section, ...]:
    """Tabla 1 stays as computed, so values already replaced need a table of their own."""
    rows = tuple(
        Row((row.day, Figure(row.original_gwh), Figure(row.thermal_gwh), row.adjustment.reference))
        for row in table.in_force.days
        if row.adjustment
    )
    headers = (DATE, tr("Tabla 1"), tr("In force"), tr("Reference"))
    title = tr("Values adjusted by MME or CREG (GWh)")
    adjusted = Table(title, headers, rows, sheet=tr("Adjustments"))
    return (Section(None, (adjusted,)),) if rows else ()


def plant_sections(table: ThermalTable) -> tuple[Section, ...]:
    """The plants that generate, where DATA has costs."""
    if not (running := [plant for plant in table.by_plant or () if any(plant.thermal_gwh)]):
        return ()

    def row(name: Text | str, fuel: str, daily_gwh: Sequence[Decimal], mcop: Decimal | None) -> Row:
        energies = figures(total(daily_gwh), max(daily_gwh))
        return Row((name, fuel, *energies, Figure(mcop, 0)), stressed=name is TOTAL)

    all_gwh = [total(day) for day in zip(*(plant.thermal_gwh for plant in running), strict=True)]
    plants = Table.of(
        tr("A least-cost way to meet Tabla 1"),
        (
            *(tr("Plant"), tr("Fuel"), tr("Week (GWh)")),
            *(tr("Highest day (GWh)"), tr("Cost (millions of COP)")),
        ),
        (*(row(*plant) for plant in running), row(TOTAL, "", all_gwh, table.cost_mcop)),
        tr(
            "It informs, and orders nothing. It keeps to each plant's availability and each "
            "fuel's daily limit, and leaves out start-ups and the network."
        ),
        tr("Plants"),
    )
    return (Section(None, (plants,)),)


def limits_table(table: ThermalTable) -> Table:
    by_day = [(row.thermal_gwh, row.bound_gwh, row.available_gwh) for row in table.days]
    totals = [total(column) for column in zip(*by_day, strict=True)]
    rows = [Row((row.day, *figures(*v))) for row, v in zip(table.days, by_day, strict=True)]
    return Table(
        tr("Daily limits (GWh)"),
        (DATE, tr("Table"), tr("Maximum"), tr("Available")),
        (*rows, Row((TOTAL, *figures(*totals)), stressed=True)),
        tr(
            "The maximum is the availability less any short-term unavailability (ICP), or the "
            "demand left to thermal plants if less."
        ),
        sheet=tr("Limits"),
    )


def flows_table(table: ThermalTable, places: int = 2) -> Table:
    def cells(row: BalanceDay) -> Row:
        assumed = row.assumed
        given = (assumed.inflows_gwh, assumed.losses_gwh, assumed.demand_gwh, assumed.other_gwh)
        found = (row.thermal_gwh, row.hydro_gwh, row.volume_gwh)
        return Row((row.day, *figures(*given, *found, places=places)))

    energies = (tr("Inflows"), tr("Losses"), tr("Demand"), tr("Other"), tr("Thermal"), tr("Hydro"))
    flows = Table(
        tr("Daily balance of the aggregate reservoir (GWh)"),
        (DATE, *energies, tr("Volume")),
        tuple(map(cells, table.balance)),
        tr(
            "It starts from {volume} on {day}. Thermal generation before {monday} is assumed.",
            volume=gwh(table.start.volume_gwh, places),
            day=table.start.day,
            monday=table.monday,
        ),
        sheet=tr("Balance"),
    )
    overflows_gwh = [row.overflow_gwh for row in table.balance]
    if not any(overflows_gwh):
        return flows
    return flows.with_column(-1, tr("Overflow"), figures(*overflows_gwh, places=places))


def balance_table(table: ThermalTable) -> Table:
    """The flows with each day's level, which a page has room for."""
    flows, days = flows_table(table), table.projection
    at = len(flows.headers)
    levels = flows.with_column(at, tr("Level (%)"), (Figure(d.volume_pct, 2) for d in days))
    return levels.with_column(at + 1, tr("Senda (%)"), (Figure(d.path_pct, 2) for d in days))


def scenarios_table(table: ThermalTable) -> Table:
    def row(name: Text, inflow_pct: Decimal, plan: Plan) -> Row:
        shortfall = Figure(plan.shortfall_gwh)
        cells = (name, as_typed(Figure(inflow_pct)), Figure(plan.total_gwh), shortfall)
        return Row((*cells, YES if plan.reached else NO), stressed=plan is table.plan)

    return Table(
        tr("If inflows differ from those assumed"),
        (
            tr("Case"),
            tr("Inflows (% of assumed)"),
            tr("Thermal (GWh)"),
            tr("Shortfall (GWh)"),
            tr("Senda reached"),
        ),
        (
            row(tr("Drier"), table.drier.inflow_pct, table.drier.plan),
            row(tr("Tabla 1"), Decimal(100), table.plan),
            row(tr("Wetter"), table.wetter.inflow_pct, table.wetter.plan),
        ),
        sheet=tr("Scenarios"),
    )


def table_rows(table: ThermalTable) -> list[dict[str, Any]]:
    return [
        {
            "date": row.day,
            "thermal_gwh": row.thermal_gwh,
            "in_force_gwh": ordered.thermal_gwh,
            "available_gwh": row.available_gwh,
            "bound_gwh": row.bound_gwh,
            "reached": table.reached,
            "shortfall_gwh": table.shortfall_gwh,
        }
        for row, ordered in zip(table.days, table.in_force.days, strict=True)
    ]
