"""Tabla 1 of the annex, and the tables of the simulation behind it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from cnd_cli.core.text import Text
from cnd_cli.publish.documents.model import (
    Row,
    Section,
    Table,
)
from cnd_cli.publish.documents.parts.check_summary import as_typed
from cnd_cli.publish.documents.parts.figures import (
    Figure,
    gwh,
    say,
)
from cnd_cli.publish.documents.parts.names import (
    DATE,
    NO,
    TOTAL,
    YES,
    in_gwh,
)
from cnd_cli.storage.programme import ThermalTable
from cnd_cli.storage.programme.plan import Plan


def annex_table(table: ThermalTable) -> Table:
    """Annex 3, section 3: two columns and seven rows, with nothing added."""
    return Table(
        Text(
            "Tabla 1. Reporte Generación Térmica Total", "Tabla 1. Reporte Generación Térmica Total"
        ),
        (
            Text("DATE\n[dd/mm/yyyy]", "FECHA\n[dd/mm/aaaa]"),
            Text("TOTAL THERMAL GENERATION [GWh-day]", "GENERACIÓN TÉRMICA TOTAL [GWh-día]"),
        ),
        tuple(Row((row.day, Figure(row.thermal_gwh))) for row in table.days),
        annex_form=True,
        sheet=Text("Tabla 1", "Tabla 1"),
    )


def adjustment_sections(table: ThermalTable) -> tuple[Section, ...]:
    """Tabla 1 stays as computed, so values already replaced need a table of their own."""
    rows = tuple(
        Row((row.day, Figure(row.original_gwh), Figure(row.thermal_gwh), row.adjustment.reference))
        for row in table.in_force.days
        if row.adjustment
    )
    headers = (
        DATE,
        Text("Tabla 1", "Tabla 1"),
        Text("In force", "Vigente"),
        Text("Reference", "Referencia"),
    )
    title = in_gwh("Values adjusted by MME or CREG", "Valores ajustados por el MME o la CREG")
    adjusted = Table(title, headers, rows, sheet=Text("Adjustments", "Ajustes"))
    return (Section(None, (adjusted,)),) if rows else ()


def limits_table(table: ThermalTable) -> Table:
    def cells(values: Sequence[Decimal]) -> tuple[Figure, ...]:
        return tuple(map(Figure, values))

    by_day = [(row.thermal_gwh, row.bound_gwh, row.available_gwh) for row in table.days]
    totals = [sum(column, Decimal(0)) for column in zip(*by_day, strict=True)]
    rows = [Row((row.day, *cells(v))) for row, v in zip(table.days, by_day, strict=True)]
    return Table(
        in_gwh("Daily limits", "Límites de cada día"),
        (DATE, Text("Table", "Tabla"), Text("Maximum", "Máximo"), Text("Available", "Disponible")),
        (*rows, Row((TOTAL, *cells(totals)), stressed=True)),
        Text(
            "The maximum is the availability, or the demand left to thermal plants if less.",
            "El máximo es la disponibilidad o, si es menor, la demanda que queda a las térmicas.",
        ),
        sheet=Text("Limits", "Límites"),
    )


def balance_table(table: ThermalTable) -> Table:
    rows = tuple(
        Row(
            (
                row.day,
                *(
                    Figure(energy_gwh, 2)
                    for energy_gwh in (
                        row.assumed.inflows_gwh,
                        row.assumed.losses_gwh,
                        row.assumed.demand_gwh,
                        row.assumed.other_gwh,
                        row.thermal_gwh,
                        row.hydro_gwh,
                        row.volume_gwh,
                    )
                ),
                Figure(projected.volume_pct, 2),
                Figure(projected.path_pct, 2),
            )
        )
        for row, projected in zip(table.balance, table.projection, strict=True)
    )
    names = Text(
        "Inflows|Losses|Demand|Other|Thermal|Hydro|Volume|Level (%)|Senda (%)",
        "Aportes|Pérdidas|Demanda|Otras|Térmica|Hidráulica|Volumen|Nivel (%)|Senda (%)",
    )
    return Table(
        in_gwh("Daily balance of the aggregate reservoir", "Balance diario del embalse agregado"),
        (DATE, *map(Text, names.en.split("|"), names.es.split("|"))),
        rows,
        say(
            "It starts from {volume} on {day}. Thermal generation before {monday} is assumed.",
            "Parte de {volume} al {day}. La térmica anterior al {monday} es un supuesto.",
            volume=gwh(table.start.volume_gwh, 2),
            day=table.start.day,
            monday=table.monday,
        ),
        sheet=Text("Balance", "Balance"),
    )


def scenarios_table(table: ThermalTable) -> Table:
    def row(name: Text, inflow_pct: Decimal, plan: Plan) -> Row:
        shortfall = Figure(plan.shortfall_gwh)
        cells = (name, as_typed(Figure(inflow_pct)), Figure(plan.total_gwh), shortfall)
        return Row((*cells, YES if plan.reached else NO), stressed=plan is table.plan)

    return Table(
        Text("If inflows differ from those assumed", "Si los aportes difieren de los supuestos"),
        (
            Text("Case", "Caso"),
            Text("Inflows (% of assumed)", "Aportes (% del supuesto)"),
            in_gwh("Thermal", "Térmica"),
            in_gwh("Shortfall", "Faltante"),
            Text("Senda reached", "Alcanza la senda"),
        ),
        (
            row(Text("Drier", "Más seco"), table.drier.inflow_pct, table.drier.plan),
            row(Text("Tabla 1", "Tabla 1"), Decimal(100), table.plan),
            row(Text("Wetter", "Más húmedo"), table.wetter.inflow_pct, table.wetter.plan),
        ),
        sheet=Text("Scenarios", "Escenarios"),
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
