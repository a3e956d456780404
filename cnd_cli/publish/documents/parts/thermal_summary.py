"""The thermal table in words, for the documents that carry it."""

from decimal import Decimal
from typing import Any

from cnd_cli.core.text import Text
from cnd_cli.publish.documents.model import KeyFigure
from cnd_cli.publish.documents.parts.check_summary import cited
from cnd_cli.publish.documents.parts.figures import (
    gwh,
    joined,
    pct,
    places_to_tell_apart,
    say,
    span,
)
from cnd_cli.publish.documents.parts.names import NO, YES
from cnd_cli.storage.programme import ThermalTable
from cnd_cli.storage.programme.adjustments import InForce

TABLE_NAME = Text("the thermal table", "la Generación Térmica Total")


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
        "La semana del {week} requiere {total} de generación térmica. Con ella, y si se cumplen "
        "los supuestos, el embalse cierra el domingo en {level}, frente a una senda de {senda}.",
        **values,
    )


def headline(table: ThermalTable) -> Text:
    total = gwh(table.plan.total_gwh)
    if table.reached:
        return say("{n} for next week", "{n} para la próxima semana", n=total)
    return say(
        "{n}, not enough to reach the senda", "{n}, insuficientes para alcanzar la senda", n=total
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
        "The table rests on proposed assumptions, as no approved ones are at hand.",
        "Se usan los supuestos propuestos, al no disponer de unos aprobados.",
    )
    if table.assumptions.approved:
        decision = table.assumptions_approval
        basis = say(
            "The table rests on the approved assumptions{reference}.",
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
            gwh(table.plan.total_gwh),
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
