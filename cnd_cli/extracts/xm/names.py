"""Names as config/xm knows them, as files mangle them, and as warnings list them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import bundled
from cnd_cli.extracts.tabular.origin import and_more
from cnd_cli.settings.yaml_file import read_yaml
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text

_FORMAT = "1"
_MOST_NAMED = 6
_LONGEST = 80


@cache
def known_names(subject: str) -> Any:
    name = f"{subject}.yaml"
    document = read_yaml(bundled("config") / "xm" / name, name)
    if document["version"] != _FORMAT:
        raise InputError(
            "{file}: this cnd reads only format {version}. Install cnd again.",
            file=name,
            version=_FORMAT,
        )
    return document


def spellings(*names: str) -> tuple[str, ...]:
    """Each name, and what is left of it once a wrong code page has lost its accented letters."""
    return tuple(dict.fromkeys((*names, *(n.encode("ascii", "ignore").decode() for n in names))))


def listed_names(names: Iterable[str]) -> Text:
    return _listed([name[:_LONGEST] for name in sorted(names)])


def weighed(weights: Mapping[str, float], unit: str, total: float) -> Text:
    """The heaviest first, and their share: 'A 30.0 MW, B 20.0 MW (5.0 % of the total)'."""
    ordered = sorted(weights, key=lambda name: (-weights[name], name))
    listed = _listed([joined((n[:_LONGEST], Figure(weights[n], 1), unit)) for n in ordered])
    if total <= 0:
        return listed
    share = Figure(100 * sum(weights.values()) / total, 1)
    return tr("{listed} ({share} % of the total)", listed=listed, share=share)


def _listed(items: Sequence[Text | str]) -> Text:
    first = joined(items[:_MOST_NAMED], ", ")
    return and_more(first, len(items) - _MOST_NAMED) if items[_MOST_NAMED:] else first
