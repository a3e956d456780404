"""Values by plant, of which there can be tens of millions: arrays, read a few months at a time."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Column, Source
from cnd_cli.core.text import fold, quoted
from cnd_cli.extracts.tabular.ranks import PUBLISHED, VERSION, rank
from cnd_cli.extracts.xm.download import Download
from cnd_cli.extracts.xm.plants.arrays import Frame
from cnd_cli.extracts.xm.plants.columns import Shape
from cnd_cli.extracts.xm.plants.day_index import Block, blocks

# Rules look back some weeks from their date, so one pass over a file serves a whole command.
_DAYS_BEFORE, _DAYS_AFTER = 100, 50
# One that walks through every day, as `cnd check` does, takes longer strides.
_DAYS_IN_A_WALK = 400
# Arrow decodes outside the interpreter's lock. Each reader holds a batch in memory.
_READERS = 2


class Cells(NamedTuple):
    """Values of one day. An empty cell is NaN."""

    file: str
    names: Sequence[str]
    plant: NDArray[Any]
    hour: NDArray[Any]
    rank: NDArray[Any]
    value: NDArray[Any]
    line: NDArray[Any]

    def take(self, which: Any) -> "Cells":
        return Cells(self.file, self.names, *(array[which] for array in self[2:]))


@dataclass(eq=False)
class PlantTable:
    found: Download
    shape: Shape
    _window: dict[int, list[Cells]] = field(default_factory=dict)

    @cached_property
    def _blocks(self) -> list[Block]:
        plant, time, values, only = self.shape
        columns = [plant, time, *values, *(column for column, _ in only), VERSION, PUBLISHED]
        return blocks(self.found, time, columns)

    @cached_property
    def days(self) -> set[date]:
        """The days that may have values."""
        return set(map(date.fromordinal, set[int]().union(*(b.days for b in self._blocks))))

    def on(self, day: date) -> list[Cells]:
        number = day.toordinal()
        if number not in self._window and any(number in block.days for block in self._blocks):
            if number - 1 in self._window:
                self._load(range(number, number + _DAYS_IN_A_WALK))
            else:
                self._load(range(number - _DAYS_BEFORE, number + _DAYS_AFTER))
        return self._window.get(number, [])

    def release_unless_near(self, day: date) -> None:
        if day.toordinal() not in self._window:
            self._window = {}

    def _load(self, wanted: range) -> None:
        self._window = {}
        window: dict[int, list[Cells]] = {number: [] for number in wanted}

        def read(block: Block) -> list[tuple[int, Cells]]:
            return [found for frame in block.frames(wanted) for found in self._cells(frame, wanted)]

        holding = [block for block in self._blocks if not block.days.isdisjoint(wanted)]
        with ThreadPoolExecutor(_READERS) as pool:
            for number, cells in chain.from_iterable(pool.map(read, holding)):
                window[number].append(cells)
        self._window = window

    def _cells(self, frame: Frame, wanted: range) -> Iterator[tuple[int, Cells]]:
        hours = frame.hours(self.shape.time)
        keep = (hours >= wanted.start * 24) & (hours < wanted.stop * 24)
        if not keep.any():
            return
        names, plant = frame.coded(self.shape.plant)
        # The system's total can lie among the plants.
        keep &= np.array([fold(name) != "sistema" for name in names])[plant]
        for column, accepts in self.shape.only:
            if frame.has(column):
                texts, codes = frame.coded(column)
                keep &= np.array([accepts(text or "") for text in texts])[codes]
        rows = np.flatnonzero(keep)
        rows = rows[np.argsort(hours[rows] // 24, kind="stable")]
        width = len(self.shape.values)
        values = np.column_stack([frame.numbers(column)[rows] for column in self.shape.values])
        cells = Cells(
            self.found.file.name,
            names,
            plant[rows].repeat(width),
            np.tile(np.arange(width, dtype=np.int8), len(rows)) if width > 1 else hours[rows] % 24,
            _ranks(frame, rows).repeat(width),
            values.ravel(),
            frame.lines(rows).repeat(width),
        )
        _check_bounds(cells, self.shape.values[0])
        numbers, starts = np.unique(hours[rows] // 24, return_index=True)
        edges = [*(starts * width).tolist(), len(cells.value)]
        for n, number in enumerate(numbers.tolist()):
            yield number, cells.take(slice(edges[n], edges[n + 1]))


def _ranks(frame: Frame, rows: NDArray[Any]) -> NDArray[Any]:
    ranks = np.zeros(len(rows), np.int64)
    if frame.has(VERSION):
        versions, codes = frame.coded(VERSION)
        ranks += np.array([rank(version) for version in versions], np.int64)[codes[rows]]
    if frame.has(PUBLISHED):
        stamps, codes = frame.coded(PUBLISHED)
        ranks += np.array([rank(None, stamp) for stamp in stamps], np.int64)[codes[rows]]
    return ranks


def _check_bounds(cells: Cells, column: Column) -> None:
    assert column.high is not None
    for n in np.flatnonzero((cells.value < 0) | (cells.value > column.high))[:1]:
        raise InputError(
            f"{Source(cells.file, int(cells.line[n]))}: {quoted(cells.names[cells.plant[n]])} has "
            f"{cells.value[n]:g}, outside 0 to {column.high:,.0f} {column.unit}. Correct it."
        )


def latest(parts: Sequence[Cells], day: date) -> Cells:
    """One value for each plant and hour: that of the latest version."""
    ids: dict[str, int] = {}
    plants = [
        np.array([ids.setdefault(name.upper(), len(ids)) for name in part.names])[part.plant]
        for part in parts
    ]
    others = (np.concatenate([part[n] for part in parts]) for n in range(3, len(Cells._fields)))
    cells = Cells(parts[0].file, list(ids), np.concatenate(plants), *others)
    slot = cells.plant * 24 + cells.hour
    # Within a version, a value is put after an empty cell, and so wins over it.
    order = np.lexsort((~np.isnan(cells.value), cells.rank, slot))
    cells, slot = cells.take(order), slot[order]
    repeated = slot[1:] == slot[:-1]
    is_last = np.append(~repeated, True)
    last_rank = cells.rank[is_last][np.cumsum(np.append(0, ~repeated))]
    clash = repeated & (cells.rank[:-1] == last_rank[:-1]) & (np.abs(np.diff(cells.value)) > 0.005)
    for n in np.flatnonzero(clash)[:1]:
        files = np.concatenate([np.full(len(p.value), k) for k, p in enumerate(parts)])[order]
        first, second = (
            f"{cells.value[k]:.10g} in {Source(parts[files[k]].file, int(cells.line[k]))}"
            for k in (n, n + 1)
        )
        raise InputError(
            f"{quoted(cells.names[cells.plant[n]])} has two values for {day}: {first}, and "
            f"{second}. Remove one, or give both a Version column."
        )
    return cells.take(is_last)


def by_plant(cells: Cells) -> dict[str, float]:
    """Each plant's sum. An empty cell adds nothing."""
    totals = np.bincount(cells.plant, np.nan_to_num(cells.value)).tolist()
    return {cells.names[n]: totals[n] for n in np.unique(cells.plant).tolist()}
