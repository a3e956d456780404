"""What one file lends to a table that takes several: a sum's parts, or the two sides of a join."""

from typing import Any, TypeVar

from cnd_cli.core.schema import Extract
from cnd_cli.extracts.layout import Context, Supply

T = TypeVar("T")


def pieces(context: Context, kind: type[T]) -> list[T]:
    """Those of every file in the folder, in the order of the files' names."""
    lent = (piece for reading in context.readings for piece in reading.pieces)
    return [piece for piece in lent if isinstance(piece, kind)]


def direct_rows(context: Context, extract: Extract[Any]) -> list[Any]:
    """What the folder's files give outright, for a derived supply to go round."""
    supplies = dict.fromkeys(s for reading in context.readings for s in reading.supplies)
    return [
        row
        for supply in supplies
        if isinstance(supply, Supply) and supply.extract is extract and not supply.derived
        for row in supply.read(context)
    ]
