"""YAML as plain text, lists and mappings, within limits.

Scalars stay text, so that `no`, `010` and `1.10` mean what was typed; callers give them types.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import bundled, decode
from cnd_cli.core.names import fold
from cnd_cli.core.os_errors import cause
from cnd_cli.settings import yaml_slips
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

MAX_YAML_BYTES = 2 * 2**20
MAX_YAML_DEPTH = 20
MAX_YAML_VALUES = 200_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}


class Entries(dict[str, Any]):
    """A mapping that remembers its line, and each key's."""

    def __init__(self, line: int) -> None:
        super().__init__()
        self.line = line
        self.lines: dict[str, int] = {}


def read_yaml(path: Path, name: str, mend: Callable[[str], str] = str) -> Any:
    """The file's one document. `name` is the file as messages call it; `mend` edits its text."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_YAML_BYTES + 1)
    except OSError as error:
        raise InputError(
            "{file}: cannot be read ({cause}).", file=name, cause=cause(error)
        ) from error
    if len(raw) > MAX_YAML_BYTES:
        raise InputError(
            "{file}: over the limit of {most} MiB for YAML. Split it.",
            file=name,
            most=MAX_YAML_BYTES >> 20,
        )
    text = mend(decode(raw, name).rstrip("\x1a").replace("\xa0", " "))
    text = yaml_slips.with_number_signs(text)
    try:
        return _parsed(text, name, is_ours=path.is_relative_to(bundled("config")))
    except yaml.YAMLError as error:
        # The parser's own limit, which it may meet while looking ahead.
        if "nesting depth" in str(error):
            raise _too_deep(name) from error
        readings = []
        for width in yaml_slips.TAB_WIDTHS:
            with suppress(yaml.YAMLError):
                readings.append(_parsed(yaml_slips.repaired(text, width), name))
        # Among spaces, what a tab puts a line under can depend on its width.
        if readings and all(reading == readings[0] for reading in readings):
            return readings[0]
        raise _not_yaml(error, text, name) from error


def _parsed(text: str, name: str, is_ours: bool = False) -> Any:
    if not is_ours:
        _check_depth(text, name)
    root = yaml.compose(text, _LOADER)
    return None if root is None else _Builder(name).build(root, 0)


def respell_keys(entries: Entries, known: Iterable[str], name: str) -> None:
    """Gives its usual spelling to a key that differs only in capitals, accents or punctuation."""
    usual = {fold(key): key for key in known}
    typed = [(key, value, entries.lines.get(key, entries.line)) for key, value in entries.items()]
    entries.clear()
    entries.lines.clear()
    for key, value, line in typed:
        _add(entries, usual.get(fold(key), key), value, line, name)


def _add(entries: Entries, key: str, value: Any, line: int, name: str) -> None:
    if key in entries:
        raise InputError(
            "{where}: {key} is given twice. Keep one, or start a new entry with a dash.",
            where=place(name, line),
            key=quoted(key),
        )
    entries[key], entries.lines[key] = value, line


def check_keys(
    entries: Entries, known: Collection[str] | Mapping[str, Collection[str]], name: str
) -> None:
    """Respell the keys, and refuse an unknown one. A mapping gives each key's other names."""
    respell_keys(entries, known, name)
    others = known if isinstance(known, Mapping) else {}
    meant = {fold(word): key for key in known for word in (key, *others.get(key, ()))}
    for key, line in entries.lines.items():
        if key not in known:
            near = get_close_matches(fold(key), meant, n=1)
            advice = (
                tr("Did you mean {name}?", name=meant[near[0]])
                if near
                else tr("Use {keys}.", keys=", ".join(known))
            )
            raise InputError(
                "{where}: unknown key {key}. {advice}",
                where=place(name, line),
                key=quoted(key),
                advice=advice,
            )


def check_version(entries: Entries, version: int, name: str) -> None:
    """A file that gives no version is of the first."""
    respell_keys(entries, ["version"], name)
    if entries.get("version", "1") not in (str(version), f"{version}.0"):
        raise InputError(
            "{where}: format version {value} is not one that this cnd reads ({version}). "
            "Upgrade cnd.",
            where=place(name, entries.lines.get("version", 0)),
            value=quoted(entries.get("version") or ""),
            version=version,
        )


def _not_yaml(error: yaml.YAMLError, text: str, name: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    detail = tr("a stray character")
    if mark and (problem := getattr(error, "problem", None)):
        # The parser explains itself in English alone, so Spanish gets the place instead.
        column = tr("column {column}", column=mark.column + 1)
        detail = Text.of(lambda language: column.es if language == "es" else str(problem))
    # An open quote or bracket is noticed only later, so the line where it opened comes first.
    opened = getattr(error, "context_mark", None)
    is_left_open = re.search("quoted|flow", str(getattr(error, "context", "")))
    mark = opened if opened and is_left_open else mark
    return InputError(
        "{where}: not valid YAML ({detail}). {advice}",
        where=place(name, mark.line + 1 if mark else 0),
        detail=detail,
        advice=yaml_slips.advice("".join(text.split("\n")[mark.line :][:1]) if mark else ""),
    )


def _too_deep(name: str) -> InputError:
    return InputError(
        "{file}: nested over the limit of {most} levels. Flatten it.",
        file=name,
        most=MAX_YAML_DEPTH,
    )


def _check_depth(text: str, name: str) -> None:
    """On the events, because composing recurses and would overflow the stack."""
    depth = 0
    for event in yaml.parse(text, _LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_YAML_DEPTH:
            raise _too_deep(name)


class _Builder:
    """Counts values as it goes, since aliases can make a small file huge or endless."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.count = 0

    def build(self, node: yaml.Node, depth: int) -> Any:
        self.count += 1
        if depth > MAX_YAML_DEPTH:
            raise _too_deep(self.name)
        if self.count > MAX_YAML_VALUES:
            raise InputError(
                "{file}: over the limit of {most:,} values, with its aliases expanded. "
                "Write the entries out plainly.",
                file=self.name,
                most=MAX_YAML_VALUES,
            )
        if isinstance(node, yaml.ScalarNode):
            text = node.value.replace(yaml_slips.NUMBER_SIGN, "#").strip()
            if node.style:
                return text
            return None if text in _NULLS else yaml_slips.without_curly_quotes(text)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, depth + 1) for item in node.value]
        entries = Entries(node.start_mark.line + 1)
        for key_node, value_node in node.value:
            key, line = str(self.build(key_node, depth + 1)), key_node.start_mark.line + 1
            value = self.build(value_node, depth + 1)
            _add(entries, key, value, line, self.name)
        return entries
