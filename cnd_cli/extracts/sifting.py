"""One extract's rows from all its files, sorted into the sound ones and the faults."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import NO_DAYS, Fault, is_most
from cnd_cli.core.files import bundled
from cnd_cli.core.schema import Extract
from cnd_cli.core.text import days_text
from cnd_cli.core.yaml_file import read_yaml
from cnd_cli.extracts.layout import Context, Supply
from cnd_cli.extracts.merge import is_superseded
from cnd_cli.screening import impossible


@cache
def _thresholds() -> impossible.Thresholds:
    given = read_yaml(bundled("config") / "impossible.yaml", "impossible.yaml")
    return impossible.Thresholds(**{name: Decimal(value) for name, value in given.items()})


def sifted(extract: Extract[Any], context: Context) -> tuple[list[Any], list[Fault]]:
    """Of the supplies that are read whole. The rows are in key order."""
    direct = context.direct(extract)
    own_faults = set(context.faults(extract))
    whole = [supply for supply in context.supplies(extract) if isinstance(supply, Supply)]
    derived = [row for supply in whole if supply.derived for row in context.rows(supply)]
    # A second-best row serves only a day that no file gives outright, and is not read otherwise.
    by_day = extract.dated and not any(supply.shares_days for supply in whole)
    covered = {row.day for row in direct} if by_day else set()
    unread = {f for f in context.faults(extract) if f not in own_faults and f.day in covered}
    if extract.dated and derived:
        rows = direct + [row for row in derived if row.day not in covered]
    else:
        rows = direct or derived
    rows = context.merged(extract, rows)
    faults = list(_standing(extract, rows, unread, context))

    if found := impossible.impossible_rows(extract, rows, context.data, _thresholds()):
        if extract.dated:
            _refuse_wholly_wrong(rows, found)
        refused = {id(row) for row, _ in found}
        rows = [row for row in rows if id(row) not in refused]
        faults += (fault for _, fault in found)
    for warning in impossible.two_prices(extract, rows):
        context.doubt(warning)
    if faults and not extract.dated:
        faults = list(map(impossible.placer(extract, rows, _thresholds()), faults))
    return rows, faults


def _refuse_wholly_wrong(rows: Sequence[Any], found: Sequence[tuple[Any, Fault]]) -> None:
    sizes = Counter(row.source.file for row in rows)
    wrong = Counter(row.source.file for row, _ in found)
    for row, fault in found:
        if is_most(wrong[row.source.file], sizes[row.source.file]):
            raise InputError(fault.message)


def _standing(
    extract: Extract[Any], rows: Sequence[Any], unread: set[Fault], context: Context
) -> Iterator[Fault]:
    """The faults less those that another row makes good, which are only warned of."""
    by_day: dict[Any, list[Any]] = {}
    for row in rows if extract.dated and context.faults(extract) else ():
        by_day.setdefault(row.day, []).append(row)
    unmetered = []
    for fault in context.faults(extract):
        rivals = by_day.get(fault.day, ())
        # With no sound row beside it, a low figure is more likely in another unit.
        if rows and impossible.is_unmetered(extract, fault):
            unmetered += [] if rivals else [fault]
        elif fault in unread or is_superseded(extract, fault, rivals):
            context.doubt("{message} Another row serves in its place.", message=fault.message)
        elif rivals and extract.key == ("day",) and not fault.known.get("day"):
            # Its day was only inferred from a gap, which another file fills.
            yield replace(fault, first=NO_DAYS[0], last=NO_DAYS[1])
        else:
            yield fault
    if unmetered:
        context.doubt(
            "{where}: {table} of {days} is far too low to be a day's, as XM gives it until "
            "the day is metered, and counts as missing.",
            where=unmetered[0].known["source"],
            table=extract.name,
            days=days_text(fault.first for fault in unmetered),
        )
