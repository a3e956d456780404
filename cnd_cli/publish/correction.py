"""The sentences in which a new revision says what it corrects."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.sent import SentOrder, SentTable
from cnd_cli.core.text import Text, days_text
from cnd_cli.publish.changes import Change, InputChange
from cnd_cli.publish.documents.parts.figures import NO_VALUE, Figure, Value, gwh, joined, say
from cnd_cli.publish.documents.parts.names import CONDITIONS, SERIES
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline

_UNKNOWN = Text("no value", "sin dato")
_MOST_DAYS_NAMED = 4
_INPUT_HEADINGS = {
    "revised": Text("Data revised", "Datos corregidos"),
    "removed": Text("Data no longer available", "Datos que ya no están disponibles"),
    "added": Text("Data not available or not used before", "Datos que faltaban o no se usaron"),
}
REISSUED = Text(
    "It is issued again in another language, format or name; the figures are the same.",
    "Se emite de nuevo con otro idioma, formato o emisor; las cifras son las mismas.",
)
REPLACED = Text(
    "The previous revision is damaged in the archive, and could not be compared.",
    "La revisión anterior está dañada en el archivo y no se pudo comparar.",
)
COMPLETED = Text(
    "It supplies parts that the previous revision lacked for want of data.",
    "Completa partes que faltaban en la revisión anterior por falta de datos.",
)


@dataclass(frozen=True)
class Differences:
    figures: tuple[Change, ...] = ()
    inputs: tuple[InputChange, ...] = ()
    rules: tuple[Change, ...] = ()
    # An order was sent, and the new edition would give another.
    moves_an_order: bool = False


def _stored_gwh(order: SentOrder) -> Figure:
    return gwh(sum((share.stored_gwh for share in order.shares), Decimal(0)))


def order_stands(order: SentOrder) -> Text:
    return say(
        "The order sent for {day}, {sent}, stays in the ledger unless compromisos_eve records "
        "that day otherwise.",
        "La orden enviada para el {day}, de {sent}, se mantiene en el registro, salvo que "
        "compromisos_eve consigne otra cosa para ese día.",
        day=order.day,
        sent=_stored_gwh(order),
    )


def order_corrected(sent: SentOrder, right: SentOrder | None, in_time: bool) -> Text:
    values: dict[str, Value] = {
        "day": sent.day,
        "sent": _stored_gwh(sent),
        "right": _stored_gwh(right) if right else Text("none", "ninguna"),
    }
    if in_time and right:
        return say(
            "The order sent for {day} was {sent}. This one, of {right}, replaces it.",
            "La orden enviada para el {day} fue de {sent}. Esta, de {right}, la reemplaza.",
            **values,
        )
    return say(
        "The order sent for {day} was {sent}, and should have been {right}. The water stored "
        "stays in the ledger as it was ordered.",
        "La orden enviada para el {day} fue de {sent}; debió ser: {right}. Lo embalsado se "
        "mantiene en el registro tal como se ordenó.",
        **values,
    )


def table_corrected(sent: SentTable, right: SentTable) -> Iterator[Text]:
    was, now = ({d.day: d.thermal_gwh for d in t.days if d.day >= t.day} for t in (sent, right))
    days = [
        say("{d}, {a} and not {b}", "{d}, {a} y no {b}", d=day, a=gwh(now[day]), b=gwh(was[day]))
        for day in was
        if now.get(day, was[day]) != was[day]
    ]
    if days:
        yield say(
            "The table that was sent should have been: {days}. It rules the days not yet ordered.",
            "La tabla enviada debió ser: {days}. Rige para los días que aún no tienen orden.",
            days=joined(days, "; "),
        )


def no_longer_due(timeline: Timeline, day: date, kind: DocumentKind) -> Text:
    if timeline.in_rationing(day):
        return Text(
            "It is no longer due: programmed rationing is in force.",
            "Ya no procede: hay racionamiento programado.",
        )
    check, period = timeline.latest(day), Text("", "")
    if timeline.in_risk_period(day):
        period = Text(", in a risk period", ", en período de riesgo")
    elif kind is DocumentKind.DAILY:
        period = Text(", and no risk period is running", ", y no hay período de riesgo")
    return say(
        "It is no longer due: the check of {day} gives {condition}{period}.",
        "Ya no procede: la verificación del {day} da {condition}{period}.",
        day=check.day,
        condition=str(check.condition),
        period=period,
    )


def condition_changed(before: Condition | None, after: Condition | None) -> Iterator[Text]:
    if before != after:
        yield say(
            "The condition changes from {before} to {after}.",
            "La condición pasa de {before} a {after}.",
            before=CONDITIONS[before],
            after=CONDITIONS[after],
        )


def key_figures_changed(before: Mapping[Text, Text], after: Mapping[Text, Text]) -> Iterator[Text]:
    for label, value in after.items():
        if before.get(label, value) != value:
            was, now = (_UNKNOWN if v.en == NO_VALUE else v for v in (before[label], value))
            yield say(
                "{label}: before, {was}; now, {now}.",
                "{label}: antes, {was}; ahora, {now}.",
                label=label,
                was=was,
                now=now,
            )


def when(changes: Sequence[InputChange]) -> Text:
    """The days of some changed rows; empty for a table that has no dates."""
    days = {change.day for change in changes if change.day}
    if len(days) <= _MOST_DAYS_NAMED:
        return days_text(days)
    return say(
        "{count} days from {first} to {last}",
        "{count} días entre el {first} y el {last}",
        count=str(len(days)),
        first=min(days),
        last=max(days),
    )


def _series(changes: Sequence[InputChange]) -> Iterator[Text]:
    for name in dict.fromkeys(change.extract for change in changes):
        days = when([change for change in changes if change.extract == name])
        detail = joined([name, days if days.en else None], ", ")
        yield say("{a} ({b})", "{a} ({b})", a=SERIES[name], b=detail) if name in SERIES else detail


def causes(differences: Differences) -> Iterator[Text]:
    if count := sum(not change.is_wording for change in differences.figures):
        yield Text(f"Values that change: {count}.", f"Valores que cambian: {count}.")
    else:
        yield Text(
            "Only the warnings and notes change.", "Solo cambian las advertencias y las notas."
        )
    for how, heading in _INPUT_HEADINGS.items():
        if changes := [change for change in differences.inputs if change.how == how]:
            yield say("{a}: {b}.", "{a}: {b}.", a=heading, b=joined(_series(changes), "; "))
    if differences.rules:
        yield say(
            "Parameters changed: {names}.",
            "Parámetros modificados: {names}.",
            names=", ".join(change.name for change in differences.rules),
        )
