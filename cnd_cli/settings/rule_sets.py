"""Loads a rule set: config/parameters, under the changes of a named set or a user's file."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import cache, partial
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import parse_day
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.files import bundled
from cnd_cli.core.names import fold
from cnd_cli.core.rules import SET_IN, Parameter, Rules, Value, value_text
from cnd_cli.settings.yaml_file import Entries, check_keys, check_version, read_yaml, respell_keys
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

DEFAULT_RULES = "default"
RULES_FORMAT_VERSION = 1
_RULE_SET_KEYS = ("version", "name", "description", "extends", "compare_with", "parameters")
SET_BY_OPTION = tr("set with --set")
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


_TYPES: dict[str, tuple[Callable[[Any], Value], Text]] = {
    "decimal": (
        lambda raw: _decimal(_text(raw)),
        tr("a number with a decimal point, such as 92.5"),
    ),
    "decimal or null": (
        lambda raw: None if raw is None else _decimal(_text(raw)),
        tr("a number with a decimal point, or null"),
    ),
    "integer": (int, tr("a whole number")),
    "integers": (_integers, tr("a list of distinct whole numbers, such as [19, 20, 21]")),
    "flag": (lambda raw: _FLAGS[fold(_text(raw))], tr("true or false")),
    "text": (_text, tr("text")),
    "date": (lambda raw: parse_day(_text(raw)), tr("a date")),
}


def _refused(where: Text | str, name: str, raw: Any, expected: Text) -> InputError:
    return InputError(
        "{where}: {name} is {value}, and must be {expected}.",
        where=where,
        name=name,
        value=quoted(raw),
        expected=expected,
    )


def _one_of(choices: Iterable[object]) -> Text:
    return tr("one of {choices}", choices=", ".join(map(str, choices)))


def typed_value(parameter: Parameter, raw: Any, where: Text | str) -> Value:
    """A value from its YAML text, checked against the parameter's type and bounds."""
    convert, expected = _TYPES[parameter.type]
    refused = partial(_refused, where, parameter.name, raw)
    try:
        value = convert(raw)
    except (ArithmeticError, KeyError, TypeError, ValueError):
        raise refused(expected) from None
    if isinstance(value, str) and parameter.switch and value not in parameter.switch:
        raise refused(_one_of(parameter.switch))
    for item in value if isinstance(value, tuple) else (value,):
        if isinstance(item, int | Decimal):
            if parameter.low is not None and item < parameter.low:
                raise refused(tr("at least {low}", low=str(parameter.low)))
            if parameter.high is not None and item > parameter.high:
                raise refused(tr("at most {high}", high=str(parameter.high)))
    return value


def _dated(parameter: Parameter, raw: Entries, file: str) -> dict[date, Value]:
    values = {}
    for start, value in raw.items():
        where = place(file, raw.lines[start])
        try:
            day = parse_day(start)
        except ValueError as error:
            raise InputError(
                "{where}: {value} is not a date: {why}.",
                where=where,
                value=quoted(start),
                why=error,
            ) from None
        values[day] = typed_value(parameter, value, where)
    return values


@cache
def _issued() -> Mapping[str, Parameter]:
    parameters = {}
    for path in sorted((bundled("config") / "parameters").glob("*.yaml")):
        for name, entry in read_yaml(path, path.name).items():
            low, high = (Decimal(entry[key]) if key in entry else None for key in ("low", "high"))
            about = (entry["type"], entry["description"], entry["reference"])
            bare = Parameter(name, *about, (), entry.get("unit", ""), low=low, high=high)
            parameters[name] = replace(
                bare,
                values=tuple(sorted(_dated(bare, entry["values"], path.name).items())),
                switch=tuple(typed_value(bare, raw, path.name) for raw in entry.get("switch", ())),
            )
    return parameters


def _changed(parameter: Parameter, raw: Any, file: str, line: int) -> Parameter:
    """A plain value holds for all dates; dated ones replace those from their first date on."""
    reference = SET_IN + file
    if isinstance(raw, Entries) and "values" in map(fold, raw):
        respell_keys(raw, ("values", "reference"), file)
    if isinstance(raw, Entries) and "values" in raw:
        reference, raw = str(raw.get("reference") or reference), raw["values"]
    if isinstance(raw, Entries) and raw:
        new = _dated(parameter, raw, file)
        kept = {day: value for day, value in parameter.values if day < min(new)}
        values = tuple(sorted((kept | new).items()))
    else:
        values = ((parameter.values[0][0], typed_value(parameter, raw, place(file, line))),)
    return replace(parameter, values=values, reference=reference)


def parameter_named(parameters: Mapping[str, Parameter], name: str, where: Text | str) -> Parameter:
    if found := parameters.get(name) or parameters.get(name.lower()):
        return found
    # A name is often typed without the part before its dot.
    near = [known for known in parameters if known.endswith(f".{name}")]
    near = near or get_close_matches(name, parameters, n=1)
    raise InputError(
        "{where}: no parameter is called {name}. {hint}",
        where=where,
        name=quoted(name),
        hint=tr("Did you mean {name}?", name=near[0])
        if near
        else tr("`cnd rules --all` lists them."),
    )


def rule_set_names() -> list[str]:
    return sorted(path.stem for path in (bundled("config") / "rulesets").glob("*.yaml"))


def _from_file(path: Path) -> Rules:
    file = path.name
    document = read_yaml(path, file)
    if isinstance(document, Entries):
        respell_keys(document, _RULE_SET_KEYS, file)
    if not isinstance(document, Entries) or not isinstance(document.get("parameters"), Entries):
        raise InputError(
            "{file}: a rule file needs `parameters:`, with a name and value a line.", file=file
        )
    check_version(document, RULES_FORMAT_VERSION, file)
    check_keys(document, _RULE_SET_KEYS, file)
    for key in ("extends", "compare_with"):
        if key in document and document[key] not in rule_set_names():
            where = place(file, document.lines[key])
            raise _refused(where, key, document[key] or "", _one_of(rule_set_names()))
    base = _named(document["extends"]).parameters if "extends" in document else _issued()
    parameters = dict(base)
    respell_keys(document["parameters"], parameters, file)
    for name, raw in document["parameters"].items():
        line = document["parameters"].lines[name]
        parameter = parameter_named(parameters, name, place(file, line))
        parameters[name] = _changed(parameter, raw, file, line)
    other = _named(document["compare_with"]) if "compare_with" in document else None
    return Rules(str(document.get("name") or path.stem), parameters, other)


@cache
def _named(name: str) -> Rules:
    return _from_file(bundled("config") / "rulesets" / f"{name}.yaml")


def _set(rules: Rules, change: str) -> Parameter:
    """The parameter as NAME=VALUE leaves it, for all dates."""
    name, _, text = (part.strip() for part in change.partition("="))
    if not (name and text):
        raise UsageError(
            "--set {change} is not NAME=VALUE, such as study.factor_pct=100.", change=quoted(change)
        )
    try:
        parameter = parameter_named(rules.parameters, name, "--set")
        raw: Any = None if text == value_text(None) else text
        if parameter.type == "integers":
            raw = [item.strip() for item in text.removeprefix("[").removesuffix("]").split(",")]
        value = typed_value(parameter, raw, "--set")
    except InputError as error:
        raise UsageError(error.text) from None
    return replace(parameter, values=((parameter.values[0][0], value),), reference=SET_BY_OPTION.en)


def _with_changes(rules: Rules, changes: Iterable[str]) -> Rules:
    """Their name lists the changes, since an archive tells its rule sets apart by name."""
    changed = {each.name: each for each in (_set(rules, change) for change in changes)}
    if not changed:
        return rules
    listed = (f"{name}={value_text(changed[name].values[0][1])}" for name in sorted(changed))
    other = rules.compare_with
    return Rules(
        f"{rules.name} + {', '.join(listed)}",
        {**rules.parameters, **changed},
        other and replace(other, parameters={**other.parameters, **changed}),
    )


def load_rules(name_or_file: str | Path = DEFAULT_RULES, changes: Iterable[str] = ()) -> Rules:
    """A bundled rule set by name, or a user's YAML file; then each NAME=VALUE, in order."""
    if name_or_file in rule_set_names():
        return _with_changes(_named(str(name_or_file)), changes)
    if Path(name_or_file).is_file():
        return _with_changes(_from_file(Path(name_or_file)), changes)
    raise UsageError(
        "--rules {value} is neither a file nor a rule set. The sets are {names}.",
        value=quoted(name_or_file, 200),
        names=", ".join(rule_set_names()),
    )
