"""How every document ends: its warnings, the readings that it took, and its sources."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.sent import ARCHIVED
from cnd_cli.core.catalogue.weekly import MAINTENANCE
from cnd_cli.core.dataset import Usage
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.publish.blocks import Bullets, Row, Section, Table, Value
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import SERIES
from cnd_cli.settings.rule_sets import DEFAULT_RULES
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_MOST_FILES_NAMED = 3
_LOOKED_AHEAD_AT = (
    "senda",
    "supuestos",
    "ofertas",
    "disponibilidad",
    "demanda_horaria",
    "embalses",
    "supuestos_enviados",
    "tablas_enviadas",
)
# Any day's value serves the whole month.
_MONTHLY = ("PrecEscaAct", "PrecEscaMarg")
_ORDER = {name: position for position, name in enumerate(SERIES)}


def closing_sections(document: Document, rules: Rules, usage: Usage) -> tuple[Section, ...]:
    told = (*document.status, *document.problems)
    warnings = tuple(warning for warning in document.warnings if warning not in told)
    readings = (*document.readings, _UNAPPROVED)
    sections = (
        Section(tr("Warnings"), (Bullets(warnings),)) if warnings else None,
        Section(tr("Readings of the regulation"), (Bullets(readings),), small_print=True),
        Section(
            tr("Sources"),
            (_sources(usage, document.day),),
            lead=_legal_basis(rules),
            small_print=True,
        ),
    )
    return tuple(section for section in sections if section)


_UNAPPROVED = tr(
    "These readings settle what the text leaves open. They are not an official interpretation."
)


def _legal_basis(rules: Rules) -> Text:
    version = tr("under the rule set '{name}'", name=rules.name)
    if rules.name == DEFAULT_RULES:
        version = tr("as issued")
    return tr(
        "Resolución CREG 209 de 2020, which amends Resolución CREG 026 de 2014 and annex 3 of "
        "Resolución CREG 155 de 2014, {version}. Figures are compared unrounded, and rounded only "
        "to show them. A dash (—) is a value that is not known.",
        version=version,
    )


def _files(used: Mapping[date | None, Sequence[Any]]) -> Value:
    names = sorted({row.source.file for rows in used.values() for row in rows})
    if not names:
        return tr("No rows")
    if len(names) <= _MOST_FILES_NAMED:
        return ", ".join(names)
    return tr("{n} files, from {first} to {last}", n=len(names), first=names[0], last=names[-1])


def _source_row(extract: Extract[Any], used: Mapping[date | None, Sequence[Any]]) -> Row:
    days = sorted(day for day in used if day)
    ends: tuple[Value, Value] = (days[0], days[-1]) if days else ("", "")
    return Row((SERIES.get(extract.name, extract.name), _files(used), *ends))


def _consulted(usage: Usage, day: date) -> Usage:
    """Less the later rows that a search only passed over, which must not change a past document."""

    def counts(extract: Extract[Any], used_day: date | None) -> bool:
        return used_day is None or used_day <= day or extract.name in _LOOKED_AHEAD_AT

    return {
        extract: {used_day: rows for used_day, rows in used.items() if counts(extract, used_day)}
        or (used if extract.name in _MONTHLY else {})
        for extract, used in usage.items()
    }


def _sources(usage: Usage, day: date) -> Table:
    usage = _consulted(usage, day)
    read = sorted(usage, key=lambda extract: (_ORDER.get(extract.name, len(_ORDER)), extract.name))
    # An empty list of maintenance is itself an input.
    listed = [e for e in read if (usage[e] or e is MAINTENANCE) and e is not ARCHIVED]
    return Table(
        tr("Data consulted"),
        (tr("Data"), tr("File"), tr("From"), tr("To")),
        tuple(_source_row(extract, usage[extract]) for extract in listed),
        sheet=tr("Sources"),
    )
