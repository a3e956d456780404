"""How every document ends: its warnings, the readings that it took, and its sources."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.market import RESERVOIRS
from cnd_cli.core.catalogue.sent import ARCHIVED, SENT
from cnd_cli.core.catalogue.weekly import MAINTENANCE
from cnd_cli.core.dataset import Usage
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.core.titles import TITLES, title_of
from cnd_cli.extracts.xm.fetched_files import is_stored
from cnd_cli.publish.blocks import Bullets, Row, Section, Table, Value
from cnd_cli.publish.documents.model import Document
from cnd_cli.settings.rule_sets import DEFAULT_RULES
from cnd_cli.translation.messages import (
    Figure,
    as_text,
    days_text,
    joined,
    tr,
    trc,
)
from cnd_cli.translation.text import Text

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
_ORDER = {name: position for position, name in enumerate(TITLES)}
_AGENTS = tr("Agents' declarations to the CND")
# Where each kind of data comes from, unless it is measured. The manifest names the files.
_ORIGINS = {
    "senda": tr("Reference senda of the season"),
    "oni": tr("NOAA's Climate Prediction Center"),
    "cro1": as_text("UPME"),
    "unidades_conocidas": tr("List that comes with the program"),
    **dict.fromkeys(("decisiones", "supuestos"), tr("CREG and MME, as the issuer recorded them")),
    **dict.fromkeys(
        ("ofertas", "disponibilidad", "mantenimientos", "eficiencias", "costos_termicos"), _AGENTS
    ),
    **dict.fromkeys(
        (
            *("combustibles", "unidades", "embalses", "cadenas", "compromisos_eve", "entregas_eve"),
            *("por_llenar", "plantas", "configuraciones"),
        ),
        tr("The issuer's records"),
    ),
}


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


_VERSIONS = {DEFAULT_RULES: tr("as issued"), "amended": tr("with its later amendments")}


def _legal_basis(rules: Rules) -> Text:
    version = _VERSIONS.get(rules.name) or tr(
        "[[under the rule set '{name}'|with some of its values set by the issuer]]", name=rules.name
    )
    return tr(
        "Resolución CREG 209 de 2020, which amends Resolución CREG 026 de 2014 and annex 3 of "
        "Resolución CREG 155 de 2014, {version}. Figures are compared unrounded, and rounded only "
        "to show them. A dash (—) is a value that is not known.",
        version=version,
    )


def _origin(extract: Extract[Any], rows: Sequence[Any]) -> Text:
    if extract.name in SENT:
        return tr("Published on {days}", days=days_text({row.sent_on for row in rows}, most=3))
    if extract is RESERVOIRS and any(row.inferred for row in rows):
        return tr("Worked out from XM's volumes")
    supplied = _ORIGINS.get(extract.name, tr("Operating records of the SIN"))
    files = {row.source.file for row in rows}
    ways = {tr("Downloaded from XM") if is_stored(file) else supplied for file in files}
    return joined(sorted(ways, key=str) or [supplied], "; ")


def _source_row(extract: Extract[Any], used: Mapping[date | None, Sequence[Any]]) -> Row:
    days = sorted(day for day in used if day)
    ends: tuple[Value, Value] = (days[0], days[-1]) if days else ("", "")
    rows = [row for of_day in used.values() for row in of_day]
    return Row((title_of(extract.name), _origin(extract, rows), Figure(len(rows), 0), *ends))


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
        (tr("Data"), trc("of data", "Origin"), tr("Records"), tr("From"), tr("To")),
        tuple(_source_row(extract, usage[extract]) for extract in listed),
        tr("What is not marked as downloaded or published was supplied by this document's issuer."),
        sheet=tr("Sources"),
    )
