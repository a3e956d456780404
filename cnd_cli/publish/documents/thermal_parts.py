"""The thermal table in words, tables and charts, for the two documents that carry it."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.text import Text
from cnd_cli.publish.documents.check_charts import (
    REAL_LEVEL,
    SENDA_LABEL,
    if_drawable,
    levels_pct,
    senda_pct,
)
from cnd_cli.publish.documents.model import (
    Block,
    Chart,
    KeyFigure,
    Mark,
    Row,
    Section,
    Series,
    Table,
)
from cnd_cli.publish.documents.phrases import (
    Figure,
    gwh,
    joined,
    pct,
    places_to_tell_apart,
    say,
    span,
)
from cnd_cli.publish.documents.verdict import as_typed, cited
from cnd_cli.publish.documents.wording import (
    DATE,
    GWH_A_DAY,
    NO,
    OF_CAPACITY,
    TOTAL,
    YES,
    in_gwh,
)
from cnd_cli.storage.programme import ThermalTable
from cnd_cli.storage.programme.adjustments import InForce
from cnd_cli.storage.programme.plan import Plan
from cnd_cli.storage.programme.table import BACKTEST_DAYS

TABLE_NAME = Text("the thermal table", "la Generación Térmica Total")
_REAL_WEEKS_SHOWN = 3


def week_of(table: ThermalTable) -> Text:
    return span(table.monday, table.days[-1].day)


def summary(table: ThermalTable) -> Text:
    """What the week asks for, and whether that is enough."""
    end_pct = table.projection[-1].volume_pct
    places = 2 if table.reached else places_to_tell_apart(end_pct, table.target.path_pct)
    values: dict[str, Any] = {
        "week": week_of(table),
        "total": gwh(table.plan.total_gwh),
        "level": pct(end_pct, places),
        "senda": pct(table.target.path_pct, places),
    }
    if not table.reached:
        return say(
            "Every day of the week {week} is at its maximum, {total} in all. Even so the senda "
            "({senda}) is not reached: Sunday ends at {level}, {short} short.",
            "Todos los días de la semana del {week} van a su máximo, {total} en total. Aun así no "
            "se alcanza la senda ({senda}): el domingo cierra en {level} y faltan {short}.",
            short=gwh(table.shortfall_gwh),
            **values,
        )
    if not table.plan.total_gwh:
        return say(
            "The week {week} needs no thermal generation to meet the senda. Under the assumptions, "
            "Sunday ends at {level}, against a senda of {senda}.",
            "La semana del {week} no requiere generación térmica para cumplir la senda. Con los "
            "supuestos, el domingo cierra en {level}, frente a una senda de {senda}.",
            **values,
        )
    return say(
        "The week {week} needs {total} of thermal generation. Under the assumptions, that takes "
        "the reservoir to {level} on Sunday, against a senda of {senda}.",
        "La semana del {week} requiere {total} de generación térmica. Con ella, y si se cumplen los "
        "supuestos, el embalse cierra el domingo en {level}, frente a una senda de {senda}.",
        **values,
    )


def headline(table: ThermalTable) -> Text:
    total = gwh(table.plan.total_gwh)
    if table.reached:
        return say("{n} for the week", "{n} para la semana", n=total)
    return say(
        "{n}: not enough to reach the senda", "{n}: no bastan para alcanzar la senda", n=total
    )


def answer(week: InForce) -> Text:
    """What MME and CREG said to a week's table."""
    if week.state == "unanswered":
        return week.status
    status = Text(*(words[:1].lower() + words[1:] for words in week.status))
    return say("The table was {status}", "La tabla fue {status}", status=status)


def standing(table: ThermalTable) -> Text:
    """Whether the values are to be programmed, and on which assumptions they rest."""
    basis = Text(
        "It rests on proposed assumptions, as no approved ones are at hand.",
        "Se usan los supuestos propuestos, al no disponer de unos aprobados.",
    )
    if table.assumptions.approved:
        decision = table.assumptions_approval
        basis = say(
            "It rests on the approved assumptions{reference}.",
            "Se usan los supuestos aprobados{reference}.",
            reference=cited(decision.reference) if decision else "",
        )
    if table.risk_period:
        return joined([basis, answer(table.in_force)])
    indicative = Text(
        "The values are programmed only in a risk period confirmed by CREG.",
        "Los valores solo se programan en un período de riesgo confirmado por la CREG.",
    )
    return joined([basis, indicative])


def key_figures(table: ThermalTable) -> tuple[KeyFigure, ...]:
    end, start = table.projection[-1], table.start
    available_gwh = sum(row.available_gwh for row in table.days)
    outlook = say("By {day}", "Al {day}", day=end.day)
    if not table.reached:
        outlook = say("{short} short", "Faltan {short}", short=gwh(table.shortfall_gwh, 1))
    return (
        KeyFigure(
            Text("Total of the week", "Total de la semana"),
            gwh(table.plan.total_gwh, 1),
            say("Available: {n}", "Disponible: {n}", n=gwh(Decimal(available_gwh), 1)),
        ),
        KeyFigure(
            Text("Starting level", "Nivel inicial"),
            pct(start.pct(start.volume_gwh)),
            say("On {day}", "Al {day}", day=start.day),
        ),
        KeyFigure(
            Text("Projected level", "Nivel proyectado"),
            pct(end.volume_pct),
            say("Senda: {senda}", "Senda: {senda}", senda=pct(table.target.path_pct)),
        ),
        KeyFigure(Text("Senda reached", "Alcanza la senda"), YES if table.reached else NO, outlook),
    )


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


def thermal_chart(table: ThermalTable) -> Chart:
    rows = table.days
    series = [
        Series(
            Text("Total thermal", "Térmica total"), Mark.BARS, tuple(r.thermal_gwh for r in rows)
        ),
        Series(
            Text("Availability", "Disponibilidad"), Mark.LIMIT, tuple(r.available_gwh for r in rows)
        ),
    ]
    available_gwh = sum(row.available_gwh for row in rows)
    share_pct = table.plan.total_gwh * 100 / available_gwh if available_gwh else None
    return Chart(
        Text("Thermal table against availability", "Térmica frente a la disponibilidad"),
        GWH_A_DAY,
        tuple(row.day for row in rows),
        tuple(series),
        Text("Thermal chart", "Gráfica térmica"),
        say(
            "The week takes {total}, {share} of the thermal CEN less maintenance.",
            "La semana suma {total}, el {share} de la CEN térmica menos mantenimientos.",
            total=gwh(table.plan.total_gwh),
            share=pct(share_pct, 1),
        ),
    )


def _projection_chart(data: Dataset, table: ThermalTable) -> Chart:
    start = table.start
    wanted = days(start.day - WEEK * _REAL_WEEKS_SHOWN + DAY, table.target.day)

    def from_start(levels: Mapping[date, Decimal]) -> tuple[Decimal | None, ...]:
        return tuple(map({start.day: start.pct(start.volume_gwh), **levels}.get, wanted))

    projected = table.projection
    return Chart(
        Text("Projected reservoir", "Proyección del embalse"),
        OF_CAPACITY,
        tuple(wanted),
        (
            Series(REAL_LEVEL, Mark.LINE, levels_pct(data, wanted, start.day)),
            Series(SENDA_LABEL, Mark.REFERENCE, senda_pct(data, wanted)),
            Series(
                Text("Projection", "Proyección"),
                Mark.FORECAST,
                from_start({row.day: row.volume_pct for row in projected}),
            ),
            Series(
                Text("Usual error", "Error habitual"),
                Mark.ERROR_BAND,
                from_start({row.day: row.low_pct for row in projected}),
                from_start({row.day: row.high_pct for row in projected}),
            ),
        ),
        Text("Projection chart", "Gráfica proyección"),
        say(
            "In past weeks, four projections in five were within {band} points after {n} days.",
            "En semanas pasadas, cuatro de cada cinco proyecciones erraron menos de {band} puntos "
            "a {n} días.",
            band=as_typed(Figure(table.error_band_pp)),
            n=str(BACKTEST_DAYS),
        ),
        from_zero=False,
    )


def projection_chart(data: Dataset, table: ThermalTable) -> Block:
    return if_drawable(lambda: _projection_chart(data, table))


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
            "The maximum is the availability, or the demand left to thermal plants if that is less.",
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
            "Parte de {volume} al {day}. La generación térmica anterior al {monday} es un supuesto.",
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
