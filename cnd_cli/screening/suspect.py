"""A doubt together with the rows that would likely stand in its place."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.schema import Extract
from cnd_cli.translation.messages import Figure, deferred, formula, joined, trn
from cnd_cli.translation.text import Text

_TOLD_APART = 3


class Swap(NamedTuple):
    """`likely` in the place of `row`. With no `row` it is added; with no `likely`, dropped."""

    extract: Extract[Any]
    row: Any
    likely: Any
    # The one field that changes, so that two doubts about one row can be tried together.
    field: str = ""


@dataclass(frozen=True)
class Suspect:
    """The swaps serve only to ask whether a result hangs on the doubt. No result uses them."""

    doubt: Doubt
    swaps: tuple[Swap, ...] = ()
    # The first day of a run of values that are off together.
    since: date | None = None
    # How far the true value may well be from the likely one, as a share of it.
    spread_share: float = 0
    # Other slips that would explain it as well.
    alternatives: tuple[tuple[Swap, ...], ...] = ()
    # As a misspelt name is. It has no margin, and is decisive if it changes a figure at all.
    is_surely_wrong: bool = False

    def with_swaps_of(self, other: "Suspect") -> "Suspect":
        return replace(self, swaps=tuple(dict.fromkeys((*self.swaps, *other.swaps))))

    def scaled(self, side: int) -> "Suspect":
        """With its likely numbers at the low (-1) or the high (1) end of their range."""
        if not (side and self.spread_share):
            return self
        factor = Decimal(f"{max(0, 1 + side * self.spread_share):.6f}")
        swaps = (
            swap._replace(likely=swap.likely._replace(**{f: getattr(swap.likely, f) * factor}))
            if (f := swap.field)
            else swap
            for swap in self.swaps
        )
        return replace(self, swaps=tuple(swaps))


def variants(suspects: Collection[Suspect]) -> list[frozenset[Suspect]]:
    """The suspects with their likely values, and then at each end of what is likely."""
    sides = [frozenset(suspect.scaled(side) for suspect in suspects) for side in (0, -1, 1)]
    if len(suspects) == 1:
        (only,) = suspects
        sides += [frozenset([replace(only, swaps=swaps)]) for swaps in only.alternatives]
    return list(dict.fromkeys(sides))


def grouped(suspects: Sequence[Suspect]) -> list[Suspect]:
    """Many rows of one day that are off together are one slip, and need one confirmation."""
    if len(suspects) <= _TOLD_APART:
        return list(suspects)
    first, *others = sorted(suspects, key=lambda suspect: suspect.doubt.source)
    more = trn(
        "{n} more [[row|value]] is odd too.", "{n} more [[rows|values]] are odd too.", len(others)
    )
    doubt = replace(
        first.doubt,
        value=f"{first.doubt.value} (+{len(others)})",
        why=joined([first.doubt.why, more]),
    )
    swaps = tuple(swap for suspect in (first, *others) for swap in suspect.swaps)
    return [Suspect(doubt, swaps)]


def amount(value: Decimal | float, unit: str, places: int = 1) -> Text:
    return formula("{figure} {unit}", figure=Figure(value, places), unit=unit)


def plain(value: Decimal) -> Decimal:
    """Without trailing zeros or an exponent, as a person would type it."""
    return Decimal(f"{value.normalize():f}")


def unlikely(
    why: str,
    extract: Extract[Any],
    rows: Iterable[Any],
    field: str,
    likely: float,
    since: date | None = None,
    spread: float = 0,
    **values: object,
) -> Suspect:
    """A number that is off, in one row or in several of a day that repeat it.

    The true one may be `spread` away from `likely`.
    `why` is a sentence of the catalogue, given `day`, `value` and `expected` besides `values`.
    """
    first, *_ = rows = list(rows)
    column = extract.columns[extract.fields.index(field)]
    value, expected = getattr(first, field), Decimal(f"{likely:.2f}")
    unit = "GWh" if column.scale else column.unit.replace("points", "pp")
    places = 2 if unit in ("%", "pp", "COP/kWh") else 1
    day = first.day if extract.dated else None
    said = {"value": amount(value, unit, places), "expected": amount(expected, unit, places)}
    doubt = Doubt(
        extract.name,
        day,
        plain(value.scaleb(-column.scale)),
        plain(expected.scaleb(-column.scale)),
        first.source,
        deferred(why, {"day": day, **said, **values}),
        column.unit,
    )
    swaps = (Swap(extract, row, row._replace(**{field: expected}), field) for row in rows)
    return Suspect(doubt, tuple(swaps), since, spread / likely if likely else 0)


def with_likely(data: Dataset, suspects: Iterable[Suspect]) -> Dataset:
    """The data as it would be if every one of these doubts were a slip."""
    readable = data.unchanged().tolerant()
    # By table and day, what stands in the place of each row.
    places: dict[Extract[Any], dict[date | None, dict[Any, Any]]] = {}

    def beside(extract: Extract[Any], row: Any) -> dict[Any, Any]:
        day, days = row.day if extract.dated else None, places.setdefault(extract, {})
        if day not in days:
            rows = readable.on(extract, day) if day else readable.rows(extract)
            days[day] = {found: found for found in rows}
        return days[day]

    ordered = sorted(suspects, key=lambda suspect: (suspect.doubt.source, suspect.doubt.why.en))
    for extract, row, likely, field in (swap for suspect in ordered for swap in suspect.swaps):
        if field:
            if standing := beside(extract, row).get(row):
                beside(extract, row)[row] = standing._replace(**{field: getattr(likely, field)})
            continue
        if row:
            beside(extract, row)[row] = None
        if likely:
            beside(extract, likely)[row or likely] = likely
    return data.replacing(
        {
            extract: {day: list(filter(None, rows.values())) for day, rows in days.items()}
            for extract, days in places.items()
        }
    )
