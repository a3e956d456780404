"""Columns' names as they are compared, and their units as they are said."""

from functools import lru_cache

from cnd_cli.core.names import fold
from cnd_cli.translation.messages import deferred, tr
from cnd_cli.translation.text import Text

# One column: its name, or its several spellings.
Names = str | tuple[str, ...]


@lru_cache(maxsize=8192)
def header_key(name: str) -> str:
    """A header as compared. `Senda (%)` is `Senda_pct`."""
    return fold(name.replace("%", "pct"))


def unit_words(unit: str) -> Text:
    """Most units are symbols. One in words is the English of a message."""
    return tr("points") if unit == "points" else deferred(unit, {})


@lru_cache(maxsize=1024)
def keys_of(names: Names) -> tuple[str, ...]:
    return tuple(map(header_key, (names,) if isinstance(names, str) else names))
