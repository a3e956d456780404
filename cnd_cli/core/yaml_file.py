"""YAML as plain text, lists and mappings, within limits.

Scalars stay text, so that `no`, `010` and `1.10` mean what was typed; callers give them types.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import decode
from cnd_cli.core.text import quoted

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
        raise InputError(f"{name}: cannot be read ({error.strerror}).") from error
    if len(raw) > MAX_YAML_BYTES:
        raise InputError(
            f"{name}: over the limit of {MAX_YAML_BYTES >> 20} MiB for YAML. Split it."
        )
    text = mend(decode(raw, name).rstrip("\x1a").replace("\xa0", " "))
    try:
        _check_depth(text, name)
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        # The parser's own limit, which it may meet while looking ahead.
        if "nesting depth" in str(error):
            raise _too_deep(name) from error
        mark = getattr(error, "problem_mark", None)
        where = f"{name}, line {mark.line + 1}" if mark else name
        raise InputError(
            f"{where}: not valid YAML ({getattr(error, 'problem', None) or 'a stray character'}). "
            "Indent with spaces, not tabs, and put quotes around text that holds a colon."
        ) from error
    return None if root is None else _Builder(name).build(root, 0)


def _too_deep(name: str) -> InputError:
    return InputError(f"{name}: nested over the limit of {MAX_YAML_DEPTH} levels. Flatten it.")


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
                f"{self.name}: over the limit of {MAX_YAML_VALUES:,} values, with its aliases "
                "expanded. Write the entries out plainly."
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
                    f"{self.name}, line {line}: {quoted(key)} is given twice. Keep one, "
                    "or start a new entry with a dash."
                )
            entries[key] = self.build(value_node, depth + 1)
            entries.lines[key] = line
        return entries
