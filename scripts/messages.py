"""Brings the Spanish catalogue in line with the code: `make messages`."""

import ast
from collections.abc import Iterator
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from cnd_cli.settings.rule_sets import load_rules, rule_set_names
from cnd_cli.translation.spanish import CATALOGUE

ROOT = Path(__file__).parent.parent
# Each function that takes a message, and how many of its first arguments are literal text.
_LITERALS = {"tr": 1, "trc": 2, "trn": 2, "naming": 1, "unlikely": 1}
# The placeholder that a function fills by itself.
_OWN_VALUES = {"trn": ["n"], "naming": ["names"]}
# These take a sentence as `tr` does, or one that is made already.
_EITHER = {
    "CndError",
    "UsageError",
    "InputError",
    "MissingDataError",
    "MeasureDataError",
    "ServiceError",
    "DamagedError",
    "UnreachableError",
    "BadCellError",
    "doubt",
    "note",
}


class Use(NamedTuple):
    """A message where the code uses it."""

    file: str
    context: str | None
    id: str | tuple[str, str]
    # The values that the call passes, or None where it does not show them all.
    given: frozenset[str] | None


def placeholders(template: str) -> set[tuple[str, str | None]]:
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def _name(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _arguments(call: ast.Call) -> list[ast.expr]:
    """From the message on. A bad cell comes before its own."""
    return call.args[1:] if _name(call) == "BadCellError" else call.args


def _has_message(call: ast.Call) -> bool:
    name = _name(call)
    if name in _EITHER and call.args:
        return isinstance(_arguments(call)[0], ast.Constant | ast.JoinedStr | ast.BinOp)
    return name in _LITERALS


def _in_source(path: Path) -> Iterator[Use]:
    file = path.relative_to(ROOT).as_posix()
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    calls = [node for node in nodes if isinstance(node, ast.Call) and _has_message(node)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = _name(call)
        words = [getattr(arg, "value", None) for arg in _arguments(call)[: _LITERALS.get(name, 1)]]
        if not all(isinstance(word, str) for word in words):
            raise ValueError(f"{file}, line {call.lineno}: {name} takes literal text alone.")
        names = [keyword.arg for keyword in call.keywords] + _OWN_VALUES.get(name, [])
        yield Use(
            file,
            words[0] if name == "trc" else None,
            tuple(words) if name == "trn" else words[-1],
            None if None in names or name == "unlikely" else frozenset(names),
        )


def _in_help(command: Any) -> Iterator[Use]:
    """Help is written where Typer wants it, in docstrings and `help=`."""
    owner = getattr(command.callback, "__module__", None) or "cnd_cli.cli.app"
    texts = [command.help, command.short_help, *(option.help for option in command.params)]
    for text in filter(None, texts):
        for paragraph in text.split("\n\n"):
            yield Use(owner.replace(".", "/") + ".py", None, " ".join(paragraph.split()), None)
    for inner in getattr(command, "commands", {}).values():
        yield from _in_help(inner)


def _in_config() -> Iterator[Use]:
    """The sources, units and resolutions that `cnd rules` and `--explain` show."""
    for name in rule_set_names():
        for parameter in load_rules(name).parameters.values():
            resolutions = parameter.values if parameter.name.endswith(".resolution") else ()
            # Those with a number need no translation.
            dated = [value for _, value in resolutions if " of " in str(value)]
            for words in filter(None, (parameter.reference, parameter.unit, *dated)):
                yield Use("config", None, words, None)


def uses() -> list[Use]:
    from typer.main import get_command

    from cnd_cli.cli.app import app

    found = [use for path in sorted((ROOT / "cnd_cli").rglob("*.py")) for use in _in_source(path)]
    return sorted([*found, *_in_help(get_command(app)), *_in_config()], key=lambda use: use.file)


def read() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(catalogue: Catalog) -> None:
    for message in catalogue:
        # Babel takes any percent sign for a format.
        message.flags.discard("python-format")
    with CATALOGUE.open("wb") as file:
        write_po(file, catalogue, width=100, include_lineno=False, ignore_obsolete=True)


def update() -> None:
    catalogue = read()
    template = Catalog(creation_date=catalogue.creation_date)
    for use in uses():
        template.add(use.id, locations=[(use.file, None)], context=use.context)
    catalogue.update(template)
    write(catalogue)
    todo = sum(bool(m.id) and (m.fuzzy or not m.string or "" in [*m.string]) for m in catalogue)
    print(f"{CATALOGUE.relative_to(ROOT)}: {len(catalogue)} messages, {todo} empty or fuzzy.")


if __name__ == "__main__":
    update()
