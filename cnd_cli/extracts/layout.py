"""How a layout plugs in: a function from a file to what it holds, or None if it is not its kind.

Every command asks every layout about every file, so recognising must be cheap: look at the name
or the header, and leave the reading to the supplies, which run only when a rule needs them.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any, TypeVar

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.merge import merged
from cnd_cli.translation.messages import worded
from cnd_cli.translation.text import Text

T = TypeVar("T")


@dataclass(frozen=True)
class Context:
    """What a supply may use: the folder's other extracts and files, and the list of warnings."""

    data: Dataset
    _warn: Callable[[Text], None]
    readings: Sequence["Reading"] = ()
    _read: dict[object, list[Any] | InputError] = field(default_factory=dict, repr=False)
    _faults: dict[Extract[Any], dict[Fault, None]] = field(default_factory=dict, repr=False)

    def doubt(self, message: Text | str, /, **values: object) -> None:
        self._warn(worded(message, values))

    def set_aside(self, extract: Extract[Any], fault: Fault) -> None:
        """A bad row, which a supply leaves out. It stops only the results that would read it."""
        self._faults.setdefault(extract, {})[fault] = None

    def faults(self, extract: Extract[Any]) -> list[Fault]:
        return list(self._faults.get(extract, ()))

    def merged(self, extract: Extract[Any], rows: list[Any]) -> list[Any]:
        """One row for each key, in order. Rows in conflict are set aside."""
        return merged(extract, rows, partial(self.set_aside, extract))

    def rows(self, supply: "Supply") -> Sequence[Any]:
        """A supply's rows, or its error. It runs once, however many ask."""
        return self._once(supply, lambda: supply.read(self))

    def rows_on(self, supply: "DailySupply", day: date) -> Sequence[Any]:
        return self._once((supply, day), lambda: supply.read(self, day))

    def supplies(self, extract: Extract[Any]) -> list["Supply | DailySupply"]:
        found = (supply for reading in self.readings for supply in reading.supplies)
        return list(dict.fromkeys(supply for supply in found if supply.extract is extract))

    def direct(self, extract: Extract[Any]) -> list[Any]:
        """What the files give outright, repeats and all, for a derived supply to go round."""
        whole = (supply for supply in self.supplies(extract) if isinstance(supply, Supply))
        return [row for supply in whole if not supply.derived for row in self.rows(supply)]

    def pieces(self, kind: type[T]) -> list[T]:
        """What the files lend each other, in the order of their names."""
        lent = (piece for reading in self.readings for piece in reading.pieces)
        return [piece for piece in lent if isinstance(piece, kind)]

    def _once(self, key: object, read: Callable[[], Iterable[Any]]) -> Sequence[Any]:
        if key not in self._read:
            try:
                self._read[key] = list(read())
            except InputError as error:
                self._read[key] = error
        found = self._read[key]
        if isinstance(found, InputError):
            raise found
        return found


@dataclass(frozen=True, eq=False)
class Supply:
    """Rows of one extract, read whole. One object that several files share runs once."""

    extract: Extract[Any]
    read: Callable[[Context], Iterable[Any]]
    # Second best, such as a sum over parts: it serves only the days that no other supply has.
    derived: bool = False
    # A derived one that leaves out by itself the rows that others have, and so may add to a day.
    shares_days: bool = False


@dataclass(frozen=True, eq=False)
class DailySupply:
    """Rows of a dated extract, read only for the days that are asked for."""

    extract: Extract[Any]
    # The days that may have rows. A day that turns out to have none is fine.
    days: Callable[[Context], Iterable[date]]
    read: Callable[[Context, date], Iterable[Any]]
    derived: bool = False


@dataclass(frozen=True)
class Reading:
    """What a file is. With no supplies and no pieces it is known, and of no use to us."""

    label: Text | str
    supplies: Sequence[Supply | DailySupply] = ()
    # What it lends to other files' supplies: a sum's parts, or one side of a join.
    pieces: Sequence[object] = ()

    def plus(self, supply: Supply, *pieces: object) -> "Reading":
        return Reading(self.label, [*self.supplies, supply], [*self.pieces, *pieces])


Layout = Callable[[DataFile], Reading | None]


def refusal(extract: Extract[Any], message: Text) -> Supply:
    """Stops only the commands that need `extract`."""

    def refuse(context: Context) -> Iterable[Any]:
        raise InputError(message)

    return Supply(extract, refuse)
