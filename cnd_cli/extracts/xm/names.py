"""Names as config/xm knows them, as files mangle them, and as warnings list them."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import bundled
from cnd_cli.core.text import number, printable
from cnd_cli.core.yaml_file import read_yaml

_FORMAT = "1"
_MOST_NAMED = 6
_LONGEST = 80


@cache
def known_names(subject: str) -> Any:
    name = f"{subject}.yaml"
    document = read_yaml(bundled("config") / "xm" / name, name)
    if document["version"] != _FORMAT:
        raise InputError(f"{name}: this cnd reads only format {_FORMAT}. Install cnd again.")
    return document


def spellings(*names: str) -> tuple[str, ...]:
    """Each name, and what is left of it once a wrong code page has lost its accented letters."""
    return tuple(dict.fromkeys((*names, *(n.encode("ascii", "ignore").decode() for n in names))))


def listed_names(names: Iterable[str]) -> str:
    return _listed(sorted(names), lambda _: "")


def weighed(weights: Mapping[str, float], unit: str, total: float) -> str:
    """The heaviest first, and their share: 'A 30.0 MW, B 20.0 MW (5.0 % of the total)'."""
    ordered = sorted(weights, key=lambda name: (-weights[name], name))
    listed = _listed(ordered, lambda name: f" {number(weights[name], 1)} {unit}")
    if total <= 0:
        return listed
    return f"{listed} ({number(100 * sum(weights.values()) / total, 1)} % of the total)"


def _listed(names: list[str], suffix: Callable[[str], str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(printable(n[:_LONGEST]) + suffix(n) for n in names[:_MOST_NAMED]) + more
