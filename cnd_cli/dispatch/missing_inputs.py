"""All that DATA lacks for a day's pre-dispatch or order, at once, with a way to get each."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY, MONDAY, PERIODS, WEEK, weekday_of
from cnd_cli.core.catalogue.market import (
    AVAILABILITY,
    HOURLY_DEMAND,
    OFFER_PRICES,
    RESERVOIRS,
    UNFILLED,
    Reservoir,
    UnfilledRow,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Extract
from cnd_cli.core.titles import table_name
from cnd_cli.translation.messages import by_audience, joined, tr, trn
from cnd_cli.translation.text import Text

_MOST_NAMED = 4


@dataclass(frozen=True)
class MissingInput:
    extract: Extract[Any]
    # The date of its rows: for reservoir levels, the order's eve.
    day: date
    what: Text
    how: Text
    # XM's file that would give it, where `cnd fetch` downloads one.
    download: str | None = None
    # The rows of `cnd init --day` that are still empty.
    unfilled: Sequence[UnfilledRow] = ()
    # The rows that stand in meanwhile, so that the order does not wait.
    stand_ins: Sequence[Reservoir] = ()
    can_be_typed: bool = True

    @property
    def text(self) -> Text:
        return joined([self.what, self.how])

    def as_json(self) -> dict[str, Any]:
        return {
            "table": self.extract.name,
            "date": self.day,
            "stops_the_order": not self.stand_ins,
            "download": self.download,
            "to_fill_in": self.unfilled[0].source.file if self.unfilled else None,
            "what": self.what.en,
            "how": self.how.en,
        }


def _unfilled(
    data: Dataset, extract: Extract[Any], day: date, is_given: bool
) -> MissingInput | None:
    """An untouched file yields to any other. One that was begun is never passed over."""
    rows = [row for row in data.on(UNFILLED, day) if row.table == extract.name]
    if not rows or (is_given and not any(row.is_begun for row in rows)):
        return None
    what = trn(
        "[[{table} of {day} has {n} row still to fill in, at {source}.]]",
        "[[{table} of {day} has {n} rows still to fill in, from {source}.]]",
        len(rows),
        table=extract.name,
        day=day,
        source=rows[0].source,
    )
    what = by_audience(
        what, tr("{table} of {day} is not complete.", table=table_name(extract.name), day=day)
    )
    how = tr("[[Type each value, or delete the row.]]")
    if is_given:
        how = tr("[[Another file gives that day, so this one can be deleted.]]")
    return MissingInput(extract, day, what, how, unfilled=rows)


def _by_hand(extract: Extract[Any], order_day: date) -> Text:
    return tr(
        "[[fill in the rows of {table} that `cnd init DATA --day {day}` writes]]",
        table=extract.name,
        day=order_day.isoformat(),
    )


def _of_xm(extract: Extract[Any], day: date, what: Text, file: str) -> MissingInput:
    how = tr(
        "[[Supply {file}, which `cnd fetch` downloads once XM publishes it, or {by_hand}.]]",
        file=file,
        by_hand=_by_hand(extract, day),
    )
    return MissingInput(extract, day, what, how, file)


def _offered(data: Dataset, extract: Extract[Any], day: date, what: Text) -> MissingInput | None:
    try:
        is_given = bool(data.on(extract, day))
    except MissingDataError as error:
        # An OFEI that came without its prices, which says what to do.
        how = tr("[[Or else {by_hand}.]]", by_hand=_by_hand(extract, day))
        lack = MissingInput(extract, day, error.text, how, f"OFEI{day:%m%d}.txt")
        return _unfilled(data, extract, day, False) or lack
    absent = None if is_given else _of_xm(extract, day, what, f"OFEI{day:%m%d}.txt")
    return _unfilled(data, extract, day, is_given) or absent


def _prices(data: Dataset, day: date) -> MissingInput | None:
    return _offered(data, OFFER_PRICES, day, tr("No offers for {day}.", day=day))


def _availability(data: Dataset, day: date) -> MissingInput | None:
    return _offered(data, AVAILABILITY, day, tr("No declared availability for {day}.", day=day))


def periods_without_demand(data: Dataset, day: date) -> list[int]:
    return sorted(set(PERIODS) - {row.period for row in data.on(HOURLY_DEMAND, day)})


def _demand(data: Dataset, day: date) -> MissingInput | None:
    missing, monday = periods_without_demand(data, day), weekday_of(day, MONDAY)
    if (unfilled := _unfilled(data, HOURLY_DEMAND, day, not missing)) or not missing:
        return unfilled
    if len(missing) < len(PERIODS):
        when = tr("{day}, periods {missing}", day=day, missing=joined(missing, ", "))
        how = tr("[[To add them, {by_hand}.]]", by_hand=_by_hand(HOURLY_DEMAND, day))
        return MissingInput(
            HOURLY_DEMAND, day, tr("No demand forecast for {when}.", when=when), how
        )
    what = tr("No demand forecast for {when}.", when=day)
    return _of_xm(HOURLY_DEMAND, day, what, f"{monday:%Y-%m}/PRON_SIN{monday:%m%d}.txt")


def levels_before_eve(data: Dataset, day: date) -> list[Reservoir]:
    """The latest row of each resource of `embalses` that has none dated `day`'s eve."""
    last = data.last_day(RESERVOIRS, day - DAY)
    rows = data.between(RESERVOIRS, last - WEEK, last) if last else []
    latest = {fold(row.resource): row for row in rows}
    return [row for row in latest.values() if row.day < day - DAY]


def unfilled_levels(data: Dataset, day: date) -> MissingInput | None:
    eve = day - DAY
    if not data.on(UNFILLED, eve):
        return None
    is_given = bool(data.on(RESERVOIRS, eve)) and not levels_before_eve(data, day)
    return _unfilled(data, RESERVOIRS, eve, is_given)


def _levels(data: Dataset, day: date) -> MissingInput | None:
    eve, older = day - DAY, levels_before_eve(data, day)
    if unfilled := unfilled_levels(data, day):
        return unfilled
    how = tr(
        "[[`cnd fetch` does not download them: {by_hand}.]]", by_hand=_by_hand(RESERVOIRS, day)
    )
    if not older:
        what = tr("No reservoir levels for {day}.", day=eve)
        return None if data.last_day(RESERVOIRS, day) else MissingInput(RESERVOIRS, eve, what, how)
    names = [row.resource for row in older]
    more = tr("and {n} more", n=len(names) - _MOST_NAMED) if names[_MOST_NAMED:] else None
    what = tr(
        "No reservoir level of {day} for {names}; levels as old as {oldest} would serve.",
        day=eve,
        names=joined([joined(names[:_MOST_NAMED], ", "), more]),
        oldest=min(row.day for row in older),
    )
    # One typed row would switch off all the levels that are worked out from XM's volumes.
    is_typed = any(file.rows for file in data.files(RESERVOIRS))
    if not is_typed and all(row.inferred for row in older):
        how = tr("[[They are worked out from XM's volumes by reservoir: add the latest ones.]]")
        return MissingInput(RESERVOIRS, eve, what, how, stand_ins=older, can_be_typed=False)
    return MissingInput(RESERVOIRS, eve, what, how, stand_ins=older)


def _error(missing: Sequence[MissingInput]) -> MissingDataError:
    return MissingDataError(joined((lack.text for lack in missing), "\n"))


def check_market_inputs(data: Dataset, day: date) -> None:
    if missing := [lack for find in (_prices, _availability, _demand) if (lack := find(data, day))]:
        raise _error(missing)


def missing_for_order(
    data: Dataset, day: date, on_bad_table: Callable[[InputError], None] = lambda _: None
) -> list[MissingInput]:
    """A table that cannot be read is not missing, and hides no other that is."""
    missing = []
    for find in (_prices, _availability, _demand, _levels):
        try:
            missing.append(find(data, day))
        except InputError as error:
            on_bad_table(error)
    return list(filter(None, missing))


@contextmanager
def telling_all_missing(data: Dataset, day: date) -> Iterator[None]:
    """Where the day's market lacks an input, the error lists what its order lacks too."""
    try:
        yield
    except MissingDataError:
        missing = missing_for_order(data, day)
        if all(lack.extract is RESERVOIRS for lack in missing):
            raise
        raise _error(missing) from None
