"""The sentences in which a new revision says what it corrects."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from cnd_cli.core.text import Text, days_text
from cnd_cli.publish.changes import Change, InputChange
from cnd_cli.publish.documents.phrases import NO_VALUE, joined, say
from cnd_cli.publish.documents.wording import CONDITIONS, SERIES
from cnd_cli.statute.levels import Condition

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
