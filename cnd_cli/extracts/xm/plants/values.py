"""Values by plant, of which there can be tens of millions: arrays, read a few months at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial, reduce
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.names import fold
from cnd_cli.core.schema import Column, Source
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION, rank
from cnd_cli.extracts.xm.plants import traits
from cnd_cli.extracts.xm.plants.arrays import UNDATED, Errors, Frame
from cnd_cli.extracts.xm.plants.columns import Shape
from cnd_cli.extracts.xm.plants.day_index import Block, blocks
from cnd_cli.extracts.xm.plants.faulty_rows import FaultyRow
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.extracts.xm.waters import is_a_sum
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

# Rules look back twelve weeks from their date, and screening two months more. One pass over a file
# so serves a whole command, whichever of those days it asks for first.
_DAYS_BEFORE, _DAYS_AFTER = 130, 40
# One that walks through every day, as `cnd check` does, takes longer strides.
_DAYS_IN_A_WALK = 400
# Arrow decodes outside the interpreter's lock. Each reader holds a batch in memory.
_READERS = 2
_FUELS = 2**16


class DayValues(NamedTuple):
    """Values of one day. An empty cell is NaN."""

    file: str
    names: Sequence[str]
    column: Column
    # By line, the errors of cells that are no numbers.
    errors: Mapping[int, Text]
    plant: NDArray[Any]
    hour: NDArray[Any]
    rank: NDArray[Any]
    value: NDArray[Any]
    line: NDArray[Any]
    traits: NDArray[Any]
    # A checksum of the fuel's name, or 0 in a table that is not by fuel.
    fuel: NDArray[Any]

    def take(self, which: Any) -> "DayValues":
        return DayValues(
            self.file, self.names, self.column, self.errors, *(array[which] for array in self[4:])
        )


@dataclass(eq=False)
class PlantTable:
    found: XmTable
    shape: Shape
    _window: dict[int, list[DayValues]] = field(default_factory=dict)
    _unplaced: dict[int, list[FaultyRow]] = field(default_factory=dict)

    @cached_property
    def _blocks(self) -> list[Block]:
        plant, time, values, only, _ = self.shape
        optional = [column for column, _ in (*only, *traits.COLUMNS)]
        columns = [plant, time, *values, *optional, VERSION, PUBLISHED]
        return blocks(self.found, time, columns)

    @cached_property
    def days(self) -> set[date]:
        """The days that may have values."""
        return set(map(date.fromordinal, set[int]().union(*(b.days for b in self._blocks))))

    def on(self, day: date) -> list[DayValues]:
        number = day.toordinal()
        if number not in self._window and any(number in block.days for block in self._blocks):
            if number - 1 in self._window:
                self._load(range(number, number + _DAYS_IN_A_WALK))
            else:
                self._load(range(number - _DAYS_BEFORE, number + _DAYS_AFTER))
        return self._window.get(number, [])

    def unplaced_on(self, day: date) -> list[FaultyRow]:
        """The rows that `on` lacks for a bad cell beside their values, and may be of this day."""
        self.on(day)
        return self._unplaced.get(day.toordinal(), [])

    def release_unless_near(self, day: date) -> None:
        if day.toordinal() not in self._window:
            self._window = {}

    def _load(self, wanted: range) -> None:
        self._window = {}
        window: dict[int, list[DayValues]] = {number: [] for number in wanted}

        def read(block: Block) -> list[tuple[int, DayValues | FaultyRow]]:
            return [found for frame in block.frames(wanted) for found in self._cells(frame, wanted)]

        holding = [block for block in self._blocks if not block.days.isdisjoint(wanted)]
        unplaced: dict[int, list[FaultyRow]] = {}
        undated: list[tuple[Block, FaultyRow]] = []
        with ThreadPoolExecutor(_READERS) as pool:
            for block, found in zip(holding, pool.map(read, holding), strict=True):
                for number, cells in found:
                    if isinstance(cells, DayValues):
                        window[number].append(cells)
                    elif number == UNDATED:
                        undated.append((block, cells))
                    else:
                        unplaced.setdefault(number, []).append(cells)
        for block, row in undated:
            for number in filter(window.get, block.days):
                unplaced.setdefault(number, []).append(row)
        self._window, self._unplaced = window, unplaced

    def _cells(self, frame: Frame, wanted: range) -> Iterator[tuple[int, DayValues | FaultyRow]]:
        unplaced: dict[int, Text] = {}
        hours = frame.hours(self.shape.time, unplaced)
        keep = (hours >= wanted.start * 24) & (hours < wanted.stop * 24)
        if unplaced:
            keep |= hours == UNDATED
        if not keep.any():
            return
        names, plant = frame.coded(self.shape.plant, unplaced)
        names = [name or "" for name in names]
        # The system's total can lie among the plants.
        keep &= np.array([not is_a_sum(name) for name in names])[plant]
        # By line, where the variable or the unit is unknown, so that the values say nothing.
        unmeasured: dict[int, Text] = {}
        for column, accepts in self.shape.only:
            if frame.has(column):
                bad: dict[int, Text] = {}
                texts, codes = frame.coded(column, bad)
                keep &= np.array([accepts(t or "") for t in texts])[codes] | frame.has_line_in(bad)
                unmeasured |= bad
        rows = np.flatnonzero(keep)
        rows = rows[np.argsort(hours[rows] // 24, kind="stable")]
        width = len(self.shape.values)
        # Bounds are checked day by day, so that a bad value stops no other day.
        errors: dict[int, Text] = {}
        unbounded = (replace(column, low=None, high=None) for column in self.shape.values)
        values = np.column_stack([frame.numbers(column, errors)[rows] for column in unbounded])
        mapped = partial(_mapped, frame, rows, unplaced)
        ranks = mapped(VERSION, rank, np.int64) + mapped(PUBLISHED, partial(rank, None), np.int64)
        own = reduce(traits.completed, (mapped(*pair, np.int8) for pair in traits.COLUMNS))
        fuel = mapped(traits.FUEL, _checksum, np.uint16) * self.shape.by_fuel
        if faults := unmeasured | unplaced:
            lines, high = frame.lines(rows), self.shape.values[0].high
            values[np.isin(lines, list(unmeasured.keys() - frame.table.shifted))] = np.inf
            is_sound = ~np.isin(lines, list(faults))
            for n in np.flatnonzero(~is_sound).tolist():
                name, line = names[plant[rows[n]]].upper(), int(lines[n])
                # What a shifted row says of its plant is not trusted: it is taken to count.
                stated = traits.CENTRAL if line in frame.table.shifted else int(own[n])
                row = FaultyRow.of_values(name, faults[line], stated, values[n], high)
                yield int(hours[rows[n]] // 24), row._replace(is_unplaced=True)
            rows, values, ranks, own, fuel = (a[is_sound] for a in (rows, values, ranks, own, fuel))
        cells = DayValues(
            self.found.file.name,
            names,
            self.shape.values[0],
            errors,
            plant[rows].repeat(width),
            np.tile(np.arange(width, dtype=np.int8), len(rows)) if width > 1 else hours[rows] % 24,
            ranks.repeat(width),
            values.ravel(),
            frame.lines(rows).repeat(width),
            own.repeat(width),
            fuel.repeat(width),
        )
        numbers, starts = np.unique(hours[rows] // 24, return_index=True)
        edges = [*(starts * width).tolist(), len(cells.value)]
        for k, number in enumerate(numbers.tolist()):
            yield number, cells.take(slice(edges[k], edges[k + 1]))


def _mapped(
    frame: Frame,
    rows: NDArray[Any],
    errors: Errors,
    column: Column,
    number: Callable[[Any], int],
    kind: Any,
) -> NDArray[Any]:
    """A number for each row's cell, or 0 where the table lacks the column."""
    if not frame.has(column):
        return np.zeros(len(rows), kind)
    cells, codes = frame.coded(column, errors)
    numbers: NDArray[Any] = np.array(list(map(number, cells)), kind)[codes[rows]]
    return numbers


def _checksum(fuel: str | None) -> int:
    return crc32(fold(fuel or "").encode()) % (_FUELS - 1) + 1


def latest(parts: Sequence[DayValues], day: date) -> tuple[DayValues, list[FaultyRow]]:
    """One value for each plant, hour and fuel, the lowest of any in conflict; and what is wrong."""
    ids: dict[str, int] = {}
    plants = [
        np.array([ids.setdefault(name.upper(), len(ids)) for name in part.names])[part.plant]
        for part in parts
    ]
    others = (np.concatenate([part[n] for part in parts]) for n in range(5, len(DayValues._fields)))
    cells = DayValues(
        parts[0].file, list(ids), parts[0].column, {}, np.concatenate(plants), *others
    )
    # Within a version, a value wins over an empty cell, and central dispatch over the other.
    standing = ~np.isnan(cells.value) * np.int8(2) + (cells.traits & traits.CENTRAL > 0)
    slot = (cells.plant * 24 + cells.hour) * _FUELS + cells.fuel
    order = np.lexsort((standing, cells.rank, slot))
    cells, slot, standing = cells.take(order), slot[order], standing[order]
    is_last = np.append(slot[1:] != slot[:-1], True)
    winner = np.flatnonzero(is_last)[np.cumsum(np.append(0, is_last[:-1]))]
    keep = is_last
    if cells.fuel.any():
        keep = is_last & _is_of_last_version(cells, slot // _FUELS)
    is_rival = keep[winner] & (cells.rank == cells.rank[winner]) & (standing == standing[winner])
    ends = np.cumsum([len(part.value) for part in parts])

    def part_of(n: Any) -> DayValues:
        return parts[int(np.searchsorted(ends, order[n], "right"))]

    def source(n: Any) -> Source:
        return Source(part_of(n).file, int(cells.line[n]))

    faults = []
    high = cells.column.high
    is_outside = (cells.value < 0) | (cells.value > high)
    for n in np.flatnonzero(is_rival & is_outside):
        name = cells.names[cells.plant[n]]
        error = part_of(n).errors.get(source(n).line) or tr(
            "{where}: {name} has {value:g}, outside 0 to {high:,.0f} {unit}. Correct it.",
            where=source(n),
            name=quoted(name),
            value=cells.value[n],
            high=high,
            unit=cells.column.unit,
        )
        own = int(cells.traits[n])
        faults.append(FaultyRow.of_values(name, error, own, cells.value[n : n + 1], high))
    usable = np.where(is_outside, 0, cells.value)
    difference = np.abs(usable - usable[winner])
    in_conflict = np.flatnonzero(is_rival & (difference > 0.005))
    for n in in_conflict:
        first, second = (
            tr("{value:.10g} in {where}", value=cells.value[k], where=source(k))
            for k in (n, winner[n])
        )
        name = cells.names[cells.plant[n]]
        error = tr(
            "{name} has two values for {day}: {first}, and {second}. Remove one, or give both a "
            "Version column.",
            name=quoted(name),
            day=day,
            first=first,
            second=second,
        )
        faults.append(FaultyRow(name, error, int(cells.traits[n]), float(difference[n])))
    np.minimum.at(cells.value, winner[in_conflict], cells.value[in_conflict])
    return cells.take(keep), faults


def _is_of_last_version(cells: DayValues, plant_hour: NDArray[Any]) -> NDArray[Any]:
    """A later version replaces all of an hour's fuels, as does a table by fuel one that is not."""
    _, starts, group = np.unique(plant_hour, return_index=True, return_inverse=True)
    rank = cells.rank * 2 + (cells.fuel > 0)
    is_last: NDArray[Any] = rank == np.maximum.reduceat(rank, starts)[group]
    return is_last


def by_plant(cells: DayValues) -> dict[str, float]:
    """Each plant's sum. An empty cell adds nothing, and nor does one out of bounds."""
    totals = np.bincount(cells.plant, np.where(_is_usable(cells), cells.value, 0)).tolist()
    return {cells.names[n]: totals[n] for n in np.unique(cells.plant).tolist()}


def peaks(cells: DayValues) -> dict[str, float]:
    """Each plant's largest value, if it has any that can be used."""
    cells = cells.take(_is_usable(cells))
    largest = np.zeros(len(cells.names))
    np.maximum.at(largest, cells.plant, cells.value)
    return {cells.names[n]: float(largest[n]) for n in np.unique(cells.plant).tolist()}


def _is_usable(cells: DayValues) -> NDArray[Any]:
    is_usable: NDArray[Any] = (cells.value >= 0) & (cells.value <= cells.column.high)
    return is_usable
