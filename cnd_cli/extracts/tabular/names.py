"""Columns' names, as they are compared."""

from collections.abc import Iterable

from cnd_cli.core.text import fold

# One column: its name, or its several spellings.
Names = str | tuple[str, ...]


def header_key(name: str) -> str:
    """A header as compared. `Senda (%)` is `Senda_pct`."""
    return fold(name.replace("%", "pct"))


def keys_of(names: Names) -> Iterable[str]:
    return map(header_key, (names,) if isinstance(names, str) else names)
