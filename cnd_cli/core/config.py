"""Loads a rule set: config/parameters, under the changes of a named set or a user's file."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import parse_day
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.files import bundled
from cnd_cli.core.rules import Parameter, Rules, Value
from cnd_cli.core.text import fold, quoted
from cnd_cli.core.yaml_file import Entries, read_yaml

DEFAULT_RULES = "default"
RULES_FORMAT_VERSION = 1
_RULE_SET_KEYS = ("version", "name", "description", "extends", "compare_with", "parameters")
_FLAGS = {"true": True, "yes": True, "si": True, "false": False, "no": False}


def _decimal(raw: str) -> Decimal:
    value = Decimal(raw)
    if not value.is_finite() or abs(value.adjusted()) > 20:
        raise ValueError(raw)
    return value


def _integers(raw: Any) -> tuple[int, ...]:
    if not isinstance(raw, list) or not raw or len(set(raw)) != len(raw):
        raise ValueError(raw)
    return tuple(map(int, raw))


def _text(raw: Any) -> str:
    if not isinstance(raw, str):
        raise ValueError(raw)
    return raw


_TYPES: dict[str, tuple[Callable[[Any], Value], str]] = {
    "decimal": (lambda raw: _decimal(_text(raw)), "a number with a decimal point, such as 92.5"),
    "decimal or null": (
        lambda raw: None if raw is None else _decimal(_text(raw)),
        "a number with a decimal point, or null",
    ),
    "integer": (int, "a whole number"),
    "integers": (_integers, "a list of distinct whole numbers, such as [19, 20, 21]"),
    "flag": (lambda raw: _FLAGS[fold(_text(raw))], "true or false"),
    "text": (_text, "text"),
    "date": (lambda raw: parse_day(_text(raw)), "a date"),
}


def typed_value(parameter: Parameter, raw: Any, where: str) -> Value:
    """A value from its YAML text, checked against the parameter's type and bounds."""
    convert, expected = _TYPES[parameter.type]
    problem = f"{where}: {parameter.name} is {quoted(raw)}, and must be"
    try:
        value = convert(raw)
    except (ArithmeticError, KeyError, TypeError, ValueError):
        raise InputError(f"{problem} {expected}.") from None
    if isinstance(value, str) and parameter.switch and value not in parameter.switch:
        raise InputError(f"{problem} one of {', '.join(map(str, parameter.switch))}.")
    for item in value if isinstance(value, tuple) else (value,):
        if isinstance(item, int | Decimal):
            if parameter.low is not None and item < parameter.low:
                raise InputError(f"{problem} at least {parameter.low}.")
            if parameter.high is not None and item > parameter.high:
                raise InputError(f"{problem} at most {parameter.high}.")
    return value


def _dated(parameter: Parameter, raw: Entries, file: str) -> dict[date, Value]:
    values = {}
    for start, value in raw.items():
        where = f"{file}, line {raw.lines[start]}"
        try:
            day = parse_day(start)
        except ValueError as error:
            raise InputError(f"{where}: {quoted(start)} is not a date: {error}.") from None
        values[day] = typed_value(parameter, value, where)
    return values


@cache
def _issued() -> Mapping[str, Parameter]:
    parameters = {}
    for path in sorted((bundled("config") / "parameters").glob("*.yaml")):
        for name, entry in read_yaml(path, path.name).items():
            low, high = (Decimal(entry[key]) if key in entry else None for key in ("low", "high"))
            bare = Parameter(
                name,
                entry["type"],
                entry["description"],
                entry["reference"],
                (),
                low=low,
                high=high,
            )
            parameters[name] = replace(
                bare,
                unit=entry.get("unit", ""),
                values=tuple(sorted(_dated(bare, entry["values"], path.name).items())),
                switch=tuple(typed_value(bare, raw, path.name) for raw in entry.get("switch", ())),
            )
    return parameters


def _changed(parameter: Parameter, raw: Any, file: str, line: int) -> Parameter:
    """A plain value holds for all dates; dated ones replace those from their first date on."""
    reference = f"set in {file}"
    if isinstance(raw, Entries) and "values" in raw:
        reference, raw = str(raw.get("reference") or reference), raw["values"]
    if isinstance(raw, Entries) and raw:
        new = _dated(parameter, raw, file)
        kept = {day: value for day, value in parameter.values if day < min(new)}
        values = tuple(sorted((kept | new).items()))
    else:
        values = ((parameter.values[0][0], typed_value(parameter, raw, f"{file}, line {line}")),)
    return replace(parameter, values=values, reference=reference)


def rule_set_names() -> list[str]:
    return sorted(path.stem for path in (bundled("config") / "rulesets").glob("*.yaml"))


def _from_file(path: Path) -> Rules:
    file = path.name
    document = read_yaml(path, file)
    if not isinstance(document, Entries) or not isinstance(document.get("parameters"), Entries):
        raise InputError(f"{file}: a rule file needs `parameters:`, with a name and value a line.")
    for key, line in document.lines.items():
        if key not in _RULE_SET_KEYS:
            raise InputError(
                f"{file}, line {line}: unknown key {quoted(key)}. Use {', '.join(_RULE_SET_KEYS)}."
            )
        if key in ("extends", "compare_with") and document[key] not in rule_set_names():
            raise InputError(
                f"{file}, line {line}: {key} is {quoted(document[key] or '')}, "
                f"and must be one of {', '.join(rule_set_names())}."
            )
        if key == "version" and document[key] != str(RULES_FORMAT_VERSION):
            raise InputError(
                f"{file}, line {line}: format version {quoted(document[key])} is not one that "
                f"this cnd reads ({RULES_FORMAT_VERSION}). Upgrade cnd."
            )
    base = _named(document["extends"]).parameters if "extends" in document else _issued()
    parameters = dict(base)
    for name, raw in document["parameters"].items():
        line = document["parameters"].lines[name]
        if name not in parameters:
            near = get_close_matches(name, parameters, n=1)
            hint = f"Did you mean {near[0]}?" if near else "`cnd rules` lists them."
            raise InputError(f"{file}, line {line}: no parameter is called {quoted(name)}. {hint}")
        parameters[name] = _changed(parameters[name], raw, file, line)
    other = _named(document["compare_with"]) if "compare_with" in document else None
    return Rules(str(document.get("name") or path.stem), parameters, other)


@cache
def _named(name: str) -> Rules:
    return _from_file(bundled("config") / "rulesets" / f"{name}.yaml")


def load_rules(name_or_file: str | Path = DEFAULT_RULES) -> Rules:
    """A bundled rule set by name, or a user's YAML file of changes."""
    if name_or_file in rule_set_names():
        return _named(str(name_or_file))
    if Path(name_or_file).is_file():
        return _from_file(Path(name_or_file))
    raise UsageError(
        f"--rules {quoted(name_or_file, 200)} is neither a file nor a rule set. "
        f"The sets are {', '.join(rule_set_names())}."
    )
