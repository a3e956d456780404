"""The entries of decisiones.yaml: a list, bare or under `decisiones:` beside a `version:`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import partial
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from cnd_cli.core.calendar import MONDAY, weekday_of
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import (
    CONFIRMED_VALUES,
    DECISIONS,
    DOCUMENT_NOTE,
    DOCUMENT_NOTES,
    NOTED_DOCUMENTS,
    VALUE_CONFIRMED,
    ConfirmedValue,
    Decision,
    DecisionKind,
    DocumentNote,
)
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import NO_DAYS, Fault
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import DateOrder
from cnd_cli.core.schema import Column, Extract, Kind, Source
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.numbers import read_number
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.settings.yaml_file import Entries, check_keys, check_version, read_yaml, respell_keys
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

DECISIONS_FORMAT_VERSION = 1
_KIND = Column("tipo", Kind.TEXT, choices=(*DecisionKind, VALUE_CONFIRMED, DOCUMENT_NOTE))
_NOT_DECISIONS: dict[str, Extract[Any]] = {
    fold(VALUE_CONFIRMED): CONFIRMED_VALUES,
    fold(DOCUMENT_NOTE): DOCUMENT_NOTES,
}
_DAY = Column("", Kind.DATE, meaning=tr("the date"))
_THERMAL = Column("termica_gwh", Kind.NUMBER, "GWh", high=1000)
_APPROVALS = (DecisionKind.ASSUMPTIONS_APPROVED, DecisionKind.TABLE_APPROVED)


class _Entry(BaseModel):
    """The shape of an entry. Its dates and numbers are read as those of any table are."""

    model_config = ConfigDict(extra="forbid", strict=True)

    fecha: str | None = None
    tipo: str
    referencia: str | None = None
    semana: str | None = None
    termica_gwh: dict[str, str] | None = None
    nota: str | None = None
    serie: str | None = None
    dia: str | None = None
    valor: str | None = None
    documento: str | None = None
    radicado: str | None = None
    firma: str | None = None
    texto: str | None = None

    @property
    def has_keys_of_a_note(self) -> bool:
        return any((self.documento, self.radicado, self.firma, self.texto))


_TOP_KEYS = ("version", "decisiones")
_ENTRY = re.compile(r"^( +)- +\S.*(?:\n(?:\1 +[^ \n-].*| *#.*| *$))*", re.MULTILINE)
_EMPTY_LIST = re.compile(r"^(decisiones: *)?\[ *\] *$", re.MULTILINE | re.IGNORECASE)


def read_entries(file: DataFile) -> dict[Extract[Any], list[Any]]:
    """A bad entry stops the results from its date on, or all of them if it has no date."""
    listed = _listed(file, _document(file))
    for named in listed:
        respell_keys(named, _Entry.model_fields, file.name)
    days, bad_days = _days(file, [(named.line, t) for named in listed for t in _dates(named)])
    rows: dict[Extract[Any], list[Any]] = {DECISIONS: [], CONFIRMED_VALUES: [], DOCUMENT_NOTES: []}
    for named in listed:
        line = named.line
        source = Source(file.name, line)
        extract = _NOT_DECISIONS.get(fold(str(named.get("tipo"))), DECISIONS)
        try:
            entry = _shaped(file, named)
            if line in bad_days:
                raise InputError(bad_days[line])
            if extract is DOCUMENT_NOTES:
                rows[extract].append(_note(file, named, entry, days, rows[extract]))
            elif entry.has_keys_of_a_note:
                raise InputError(
                    "{where}: only nota_informe takes documento, radicado, firma and texto.",
                    where=source,
                )
            else:
                read = partial(_decision, file) if extract is DECISIONS else _confirmed
                rows[extract].append(read(source, entry, days))
        except InputError as error:
            day = days.get(str(named.get("fecha" if extract is DECISIONS else "dia")))
            # A confirmation or a note that cannot be read changes no figure, which is safe.
            if file.origin.set_aside is None or (extract is DECISIONS and not day):
                raise
            known = (
                {"document": _document_named(named.get("documento"))}
                if extract is DOCUMENT_NOTES
                else {}
            )
            span = (day, day) if day else NO_DAYS
            file.origin.set_aside(extract, Fault(error.text, *span, known))
    return rows


def _document(file: DataFile) -> Any:
    if file.kind == "frame":
        return list(_row_entries(next(file.headers()).table()))
    try:
        return read_yaml(file.path, file.name)
    except InputError:
        with suppress(InputError):
            return read_yaml(file.path, file.name, _aligned)
        raise


def _row_entries(table: TypedTable) -> Iterator[Entries]:
    for line, row in zip(table.lines, zip(*table.columns, strict=True), strict=True):
        entry = Entries(line)
        for key, cell in zip(table.names, row, strict=True):
            if isinstance(cell, tuple):
                entry[key] = {as_text(day): as_text(gwh) for day, gwh in cell}
            elif text := as_text(cell):
                entry[key] = text
        yield entry


def _aligned(text: str) -> str:
    """A confirmation is pasted from a terminal, at whatever indent the file's entries have."""
    text = _ENTRY.sub(lambda entry: re.sub(f"(?m)^{entry[1]}", "", entry[0]), text)
    return _EMPTY_LIST.sub(r"\1", text)


def _listed(file: DataFile, document: Any) -> list[Any]:
    if isinstance(document, Entries) and {"fecha", "tipo"}.isdisjoint(map(fold, document)):
        check_keys(document, _TOP_KEYS, file.name)
        if document.get("version"):
            check_version(document, DECISIONS_FORMAT_VERSION, file.name)
        document = document.get("decisiones")
    if document is not None and not isinstance(document, list):
        raise InputError(
            "{where}: this must be a list. Start each decision with '- fecha:', and put tipo and "
            "referencia under it.",
            where=place(file.name, getattr(document, "line", 1)),
        )
    for raw in document or ():
        if not isinstance(raw, Entries):
            raise InputError(
                "{file}: {value} is not a decision. Each has fecha, tipo and referencia.",
                file=file.name,
                value=quoted(raw),
            )
    return document or []


def _dates(named: dict[str, Any]) -> list[str]:
    adjusted = named.get("termica_gwh")
    given = [
        *map(named.get, ("fecha", "semana", "dia")),
        *(adjusted if isinstance(adjusted, dict) else ()),
    ]
    return [text for text in given if text and isinstance(text, str)]


def _shaped(file: DataFile, named: Entries) -> _Entry:
    try:
        return _Entry.model_validate(named)
    except ValidationError as error:
        # A misspelt key also leaves one missing, and is the better thing to name.
        problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        key = str(problem["loc"][0])
        where, keys = (
            place(file.name, named.lines.get(key, named.line)),
            ", ".join(_Entry.model_fields),
        )
        if problem["type"] == "extra_forbidden":
            what = tr("unknown key {key}. Use {keys}.", key=quoted(key), keys=keys)
        elif (value := named.get(key)) is None:
            what = tr("this decision has no {key}. Add it.", key=key)
        elif isinstance(value, dict) and any(k.isdigit() and not value[k] for k in value):
            what = tr("between braces a comma separates entries. Write a decimal point.")
        elif key == "termica_gwh":
            what = tr(
                "{key} is {value}, and must be a `date: GWh` a line.", key=key, value=quoted(value)
            )
        else:
            what = tr("{key} is {value}, and must be a single value.", key=key, value=quoted(value))
        raise InputError(about(where, what)) from None


def _column(file: DataFile, column: Column, cells: list[tuple[int, str]]) -> TypedTable:
    lines, texts = [line for line, _ in cells], [text for _, text in cells]
    return TypedTable(file.origin, [column.header], [texts], lines, delimiter=",")


def _days(file: DataFile, cells: list[tuple[int, str]]) -> tuple[dict[str, date], dict[int, Text]]:
    """Each text's day, and the error of each entry that has a bad one."""
    table = _column(file, _DAY, cells)
    try:
        sound, errors = table.sound(_DAY)
    except InputError:
        if file.origin.options.date_order:
            raise
        # Circulars are dated dd/mm/aaaa, and a few entries seldom show their order.
        sound, errors = replace(table, date_order=DateOrder.DMY).sound(_DAY)
        file.doubt(
            "{file}: its dates are ambiguous, and are read as dd/mm/aaaa. Write them as "
            "2026-07-23, or pass --date-order.",
            file=file.name,
        )
    days = dict(zip(sound.columns[0], sound.values(_DAY), strict=True))
    bad = (line for line, text in cells if text not in days)
    return days, {line: message for line, (_, message) in zip(bad, errors, strict=True)}


def _confirmed(source: Source, entry: _Entry, days: dict[str, date]) -> ConfirmedValue:
    if not (entry.serie and entry.dia and entry.valor) or entry.semana or entry.termica_gwh:
        raise InputError(
            "{where}: dato_confirmado takes serie, dia and valor, and may have fecha, referencia "
            "and nota. Paste the lines that the doubt gives.",
            where=source,
        )
    series = next((name for name in CATALOGUE if fold(name) == fold(entry.serie)), None)
    if series is None:
        near = get_close_matches(entry.serie, CATALOGUE, n=1)
        hint = (
            tr("Did you mean {name}?", name=near[0])
            if near
            else tr("Use the name that the doubt gives.")
        )
        raise InputError(
            "{where}: serie is {value}, which is no table. {hint}",
            where=source,
            value=quoted(entry.serie),
            hint=hint,
        )
    number = read_number(entry.valor)
    return ConfirmedValue(
        days[entry.dia], series, entry.valor, number, entry.referencia or "", source
    )


def _document_named(typed: object) -> str | None:
    return next((name for name in NOTED_DOCUMENTS if fold(name) == fold(str(typed))), None)


def _note(
    file: DataFile,
    named: Entries,
    entry: _Entry,
    days: dict[str, date],
    earlier: list[DocumentNote],
) -> DocumentNote:
    source = Source(file.name, named.line)
    words = [(text or "").strip() or None for text in (entry.radicado, entry.firma, entry.texto)]
    of_others = (entry.semana, entry.termica_gwh, entry.serie, entry.valor)
    if not (entry.documento and entry.dia and any(words)) or any(of_others):
        raise InputError(
            "{where}: nota_informe takes documento, dia, and at least one of radicado, firma and "
            "texto.",
            where=source,
        )
    document = _document_named(entry.documento)
    if document is None:
        raise InputError(
            "{where}: documento is {value}, which is no document. Did you mean {name}? The "
            "documents are {names}.",
            where=place(file.name, named.lines.get("documento", named.line)),
            value=quoted(entry.documento),
            name=get_close_matches(entry.documento.lower(), NOTED_DOCUMENTS, n=1, cutoff=0)[0],
            names=", ".join(NOTED_DOCUMENTS),
        )
    filing_number, signer, comment = words
    note = DocumentNote(days[entry.dia], document, filing_number, signer, comment, source)
    if first := next((n for n in earlier if n[:2] == note[:2] and n[:-1] != note[:-1]), None):
        raise InputError(
            "{where}: {document} of {day} already has a note, at line {line}. Make them one entry.",
            where=source,
            document=document,
            day=note.day,
            line=first.source.line,
        )
    if not note.is_of_a_possible_day:
        file.doubt(
            "{where}: no {document} can be dated {day}, so this note is printed nowhere. Set dia "
            "to the document's own date.",
            where=source,
            document=document,
            day=note.day,
        )
    return note


def _decision(file: DataFile, source: Source, entry: _Entry, days: dict[str, date]) -> Decision:
    kind = DecisionKind(_column(file, _KIND, [(source.line, entry.tipo)]).values(_KIND)[0])
    if not entry.fecha:
        raise InputError("{where}: this decision has no fecha. Add it.", where=source)
    if entry.serie or entry.dia or entry.valor:
        raise InputError("{where}: only dato_confirmado takes serie, dia and valor.", where=source)
    if (kind is DecisionKind.TABLE_ADJUSTED) != bool(entry.termica_gwh):
        raise InputError(
            "{where}: ajuste_tabla, and no other tipo, takes termica_gwh, with a `date: GWh` for "
            "each day that changes.",
            where=source,
        )
    if entry.semana and kind not in _APPROVALS:
        raise InputError("{where}: only an approval takes semana. Remove it.", where=source)
    return Decision(
        days[entry.fecha],
        kind,
        entry.referencia or "",
        weekday_of(days[entry.semana], MONDAY) if entry.semana else None,
        _adjustment(file, source, entry.termica_gwh or {}, days),
        source,
    )


def _adjustment(
    file: DataFile, source: Source, given: dict[str, str], days: dict[str, date]
) -> tuple[tuple[date, Decimal], ...]:
    cells = [(source.line, text) for text in given.values()]
    values = _column(file, _THERMAL, cells).values(_THERMAL)
    by_day = {days.get(text): value for text, value in zip(given, values, strict=True)}
    if len(by_day) < len(given) or None in by_day:
        raise InputError("{where}: termica_gwh needs each date once. Mend it.", where=source)
    return tuple(sorted((day, value) for day, value in by_day.items() if day))
