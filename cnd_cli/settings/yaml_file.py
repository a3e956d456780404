"""YAML as plain text, lists and mappings, within limits.

Scalars stay text, so that `no`, `010` and `1.10` mean what was typed; callers give them types.
"""

from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import bundled, decode
from cnd_cli.core.names import fold
from cnd_cli.core.os_errors import cause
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
    try:
        if not path.is_relative_to(bundled("config")):
            _check_depth(text, name)
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        # The parser's own limit, which it may meet while looking ahead.
        if "nesting depth" in str(error):
            raise _too_deep(name) from error
        raise _not_yaml(error, name) from error
    return None if root is None else _Builder(name).build(root, 0)


def check_keys(
    entries: Entries, known: Collection[str] | Mapping[str, Collection[str]], name: str
) -> None:
    """Refuse an unknown key, and suggest the nearest. A mapping gives each key's other names."""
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
    if entries.get("version", "1") != str(version):
        raise InputError(
            "{where}: format version {value} is not one that this cnd reads ({version}). "
            "Upgrade cnd.",
            where=place(name, entries.lines.get("version", 0)),
            value=quoted(entries.get("version") or ""),
            version=version,
        )


def _not_yaml(error: yaml.YAMLError, name: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    detail = tr("a stray character")
    if mark and (problem := getattr(error, "problem", None)):
        # The parser explains itself in English alone, so Spanish gets the place instead.
        column = tr("column {column}", column=mark.column + 1)
        detail = Text.of(lambda language: column.es if language == "es" else str(problem))
    return InputError(
        "{where}: not valid YAML ({detail}). Indent with spaces, not tabs, and put quotes around "
        "text that holds a colon.",
        where=place(name, mark.line + 1 if mark else 0),
        detail=detail,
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
            return None if not node.style and node.value in _NULLS else node.value.strip()
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, depth + 1) for item in node.value]
        entries = Entries(node.start_mark.line + 1)
        for key_node, value_node in node.value:
            key, line = str(self.build(key_node, depth + 1)), key_node.start_mark.line + 1
            if key in entries:
                raise InputError(
                    "{where}: {key} is given twice. Keep one, or start a new entry with a dash.",
                    where=place(self.name, line),
                    key=quoted(key),
                )
            entries[key] = self.build(value_node, depth + 1)
            entries.lines[key] = line
        return entries
