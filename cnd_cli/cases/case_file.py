"""Reads a case from its YAML file, or from a dict of the same keys."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from cnd_cli.cases.changes import (
    CaseChange,
    FuelChange,
    Outage,
    PastInflows,
    PlanningCase,
    RuleChange,
    ScaledDemand,
    ScaledInflows,
)
from cnd_cli.core.calendar import FIRST_DAY, LAST_DAY, parse_day
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.settings.yaml_file import Entries, check_version, read_yaml
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted

CASE_FORMAT_VERSION = 1
_KEYS = ("version", "nombre", "cambios")
_COMMON_KEYS = ("tipo", "desde", "hasta", "nota")
_KEYS_BY_KIND = {
    "salida": ("recurso", "mw"),
    "aportes": ("pct", "como"),
    "demanda": ("pct",),
    "combustible": ("combustible", "maximo_gbtu_dia", "precio_pct"),
    "regla": ("nombre", "valor"),
}
_BY_FOLD = {fold(k): k for keys in (_KEYS, _COMMON_KEYS, *_KEYS_BY_KIND.values()) for k in keys}
_MOST_MW, _MOST_GBTU, _MOST_PCT = 30_000, 100_000, 10_000
_NUMBER = re.compile(r"[0-9]{1,9}([.,][0-9]{1,9})?")
_MAY_BE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SLASHED_DAY = re.compile(r"([0-9]{1,2})/([0-9]{1,2})/[0-9]{4}")
_PLAIN_NUMBERS = tr("Write numbers as 1250 or 80.5, with no mark for thousands.")


def nearest(name: str, known: Iterable[str], most_listed: int = 12) -> Text:
    """The right name that is most like this one, or else those that there are."""
    names = {fold(each): each for each in known}
    holding = sorted((key for key in names if fold(name) and fold(name) in key), key=len)
    is_long = len(names) > most_listed
    if near := holding or get_close_matches(fold(name), names, 1, 0 if is_long else 0.6):
        return tr("Did you mean {name}?", name=names[near[0]])
    return tr("Use {keys}.", keys=", ".join(names.values()))


def read_case(path: Path) -> PlanningCase:
    return _case(read_yaml(path, path.name), path.name, path.stem)


def case_of(given: Mapping[str, Any], name: str) -> PlanningCase:
    """`name` stands for the file in messages, and a change's position for its line."""
    document = _as_read(given, 0)
    for changes in (value for value in document.values() if isinstance(value, list)):
        changes[:] = [_as_read(change, n) for n, change in enumerate(changes, 1)]
    return _case(document, name, name)


def _as_read(value: Any, line: int) -> Any:
    if isinstance(value, Mapping):
        entries = Entries(line)
        entries.update({str(key): _as_read(inner, line) for key, inner in value.items()})
        entries.lines = dict.fromkeys(entries, line)
        return entries
    if isinstance(value, list | tuple):
        return [_as_read(item, line) for item in value]
    if isinstance(value, float) and _MAY_BE_THOUSANDS.fullmatch(str(value)):
        return f"{value}0"
    return None if value is None else str(value)[: 10 if isinstance(value, date) else None]


def _case(document: Any, file: str, default_name: str) -> PlanningCase:
    if not isinstance(document, Entries):
        raise InputError(
            "{file} is not a case. A case has `version: 1`, `nombre:` and a list under `cambios:`.",
            file=file,
        )
    problems: list[tuple[int, Text]] = []
    top = _Fields(document, problems)
    # A later version may have other keys, and that is all there is to say of it.
    check_version(top.entries, CASE_FORMAT_VERSION, file)
    top.refuse_others(_KEYS)
    listed = top.entries.get("cambios") or []
    if not isinstance(listed, list):
        top.refuse("cambios", tr("cambios must be a list. Start each change with a dash."))
        listed = []
    changes = []
    for raw in listed:
        if isinstance(raw, Entries):
            changes.append(_change(_Fields(raw, problems), Source(file, raw.line)))
        else:
            what = tr("{value} is not a change. Each has a tipo.", value=quoted(raw or ""))
            top.refuse("cambios", what)
    name = " ".join((top.text("nombre") or default_name).split())
    warnings = _about_date_order(listed, file)
    return PlanningCase(name, file, tuple(filter(None, changes)), tuple(problems), warnings)


def _about_date_order(listed: list[Any], file: str) -> tuple[Text, ...]:
    """One day past the 12th shows that the whole file has its days first."""
    typed = (str(value) for raw in listed if isinstance(raw, Entries) for value in raw.values())
    pairs = [(int(day[1]), int(day[2])) for day in map(_SLASHED_DAY.fullmatch, typed) if day]
    if any(day > 12 for day, _ in pairs) or all(day == month for day, month in pairs):
        return ()
    return (tr("{file}: its dates are read as dd/mm/aaaa. Write them as 2026-07-23.", file=file),)


def _change(fields: "_Fields", source: Source) -> CaseChange | None:
    """None where too much is wrong to check the rest against DATA."""
    typed = fields.text("tipo", required=True)
    kind = fold(typed or "")
    if kind not in _KEYS_BY_KIND:
        if typed:
            advice = nearest(typed, _KEYS_BY_KIND)
            what = tr("there is no tipo {value}. {advice}", value=quoted(typed), advice=advice)
            fields.refuse("tipo", what)
        return None
    fields.refuse_others((*_KEYS_BY_KIND[kind], *_COMMON_KEYS))
    span = source, fields.day("desde") or FIRST_DAY, fields.day("hasta") or LAST_DAY
    if span[1] > span[2]:
        what = tr("desde, {first}, is after hasta, {last}. Swap them.", first=span[1], last=span[2])
        fields.refuse("hasta", what)
    match kind:
        case "salida":
            plant, mw = fields.text("recurso", required=True), fields.number("mw", _MOST_MW, "MW")
            return Outage(*span, plant, mw) if plant else None
        case "combustible":
            fuel = fields.text("combustible", required=True)
            fields.require("maximo_gbtu_dia", "precio_pct")
            most = fields.number("maximo_gbtu_dia", _MOST_GBTU, "GBTU")
            price_pct = fields.number("precio_pct", _MOST_PCT, "%")
            return FuelChange(*span, fuel, most, price_pct) if fuel else None
        case "regla":
            name, has_value = fields.text("nombre", required=True), fields.require("valor")
            return RuleChange(*span, name, fields.entries["valor"]) if name and has_value else None
        case "aportes" if "como" in fields.entries:
            if "pct" in fields.entries:
                fields.refuse("pct", tr("give pct and como as two changes: they apply in order."))
            year = fields.year("como")
            return PastInflows(*span, year) if year else None
    fields.require(*_KEYS_BY_KIND[kind])
    pct = fields.number("pct", _MOST_PCT, "%")
    scaled = ScaledInflows if kind == "aportes" else ScaledDemand
    return None if pct is None else scaled(*span, pct)


class _Fields:
    """One mapping's values, by keys without case or accents. A bad one is noted, and is None."""

    def __init__(self, raw: Entries, problems: list[tuple[int, Text]]) -> None:
        self.entries, self._problems = Entries(raw.line), problems
        self._has_unknown_key = False
        for typed, value in raw.items():
            key = _BY_FOLD.get(fold(typed), typed)
            is_repeated = key in self.entries
            self.entries[key], self.entries.lines[key] = value, raw.lines[typed]
            if is_repeated:
                self.refuse(key, tr("{key} is given twice. Keep one.", key=key))

    def refuse(self, key: str, what: Text) -> None:
        self._problems.append((self.entries.lines.get(key, self.entries.line), what))

    def refuse_others(self, known: Collection[str]) -> None:
        for key in (key for key in self.entries if key not in known):
            # Between braces, the comma of 80,5 starts another key.
            advice = _PLAIN_NUMBERS if key[:1].isdigit() else nearest(key, known)
            self.refuse(key, tr("unknown key {key}. {advice}", key=quoted(key), advice=advice))
            self._has_unknown_key = True

    def require(self, *any_of: str) -> bool:
        is_given = any(key in self.entries for key in any_of)
        # A misspelt key also leaves one missing, and is the better thing to name.
        if not is_given and not self._has_unknown_key:
            keys = joined(any_of, tr(" or "))
            self.refuse(any_of[0], tr("this change has no {keys}. Add it.", keys=keys))
        return is_given

    def text(self, key: str, required: bool = False) -> str | None:
        if not (self.require(key) if required else key in self.entries):
            return None
        value = self.entries[key]
        if not value:
            self.refuse(key, tr("{key} is empty. Fill it in.", key=key))
        elif not isinstance(value, str):
            what = tr("{key} is {value}, and must be a single value.", key=key, value=quoted(value))
            self.refuse(key, what)
        return value if value and isinstance(value, str) else None

    def _parsed(self, key: str, parse: Callable[[str], Any]) -> Any:
        text = self.text(key)
        try:
            return None if text is None else parse(text)
        except ValueError as why:
            self.refuse(key, tr("{key} is {value}: {why}.", key=key, value=quoted(text), why=why))
            return None

    def day(self, key: str) -> date | None:
        found: date | None = self._parsed(key, parse_day)
        return found

    def year(self, key: str) -> int | None:
        def parse(text: str) -> int:
            if not re.fullmatch("[0-9]{4}", text) or not int(text):
                raise ValueError(tr("write a year, such as 2015"))
            return int(text)

        found: int | None = self._parsed(key, parse)
        return found

    def number(self, key: str, most: int, unit: str) -> Decimal | None:
        def parse(text: str) -> Decimal:
            digits = text.upper().removesuffix(unit).strip()
            if _MAY_BE_THOUSANDS.fullmatch(digits):
                whole, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".") + "0"
                raise ValueError(tr("write either {one} or {other}", one=whole, other=decimal))
            if not _NUMBER.fullmatch(digits) or Decimal(digits.replace(",", ".")) > most:
                raise ValueError(tr("write a number from 0 to {most}, such as 80.5", most=most))
            return Decimal(digits.replace(",", "."))

        found: Decimal | None = self._parsed(key, parse)
        return found
