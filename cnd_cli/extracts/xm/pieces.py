"""What one file lends to a table that takes several: a sum's parts, or the two sides of a join."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cnd_cli.core.schema import Extract
from cnd_cli.extracts.layout import Context, Reading, Supply

if TYPE_CHECKING:
    from cnd_cli.extracts.folder import Folder

T = TypeVar("T")


@dataclass(frozen=True)
class Lending(Reading):
    pieces: Sequence[object] = ()


def _readings(context: Context) -> list[Reading]:
    return [found.reading for found in cast("Folder", context.data.provider).files if found.reading]


def pieces(context: Context, kind: type[T]) -> list[T]:
    """Those of every file in the folder, in the order of the files' names."""
    lent = (reading.pieces for reading in _readings(context) if isinstance(reading, Lending))
    return [piece for of_file in lent for piece in of_file if isinstance(piece, kind)]


def direct_rows(context: Context, extract: Extract[Any]) -> list[Any]:
    """What the folder's files give outright, for a derived supply to go round."""
    supplies = dict.fromkeys(s for reading in _readings(context) for s in reading.supplies)
    return [
        row
        for supply in supplies
        if isinstance(supply, Supply) and supply.extract is extract and not supply.derived
        for row in supply.read(context)
    ]
