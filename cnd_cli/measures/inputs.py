"""Look-ups that the measures share. Names are compared folded."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any, Protocol, TypeVar

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.market import OFFER_PRICES, RESERVOIRS, Reservoir
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Extract, Source
from cnd_cli.core.titles import column_name, table_name
from cnd_cli.dispatch.offers import Offer, offer_of
from cnd_cli.measures.results import naming
from cnd_cli.translation.messages import formula, joined, tr
from cnd_cli.translation.text import Text, quoted

DEFAULT_SEED = 0


class OfPlant(Protocol):
    @property
    def resource(self) -> str: ...

    @property
    def source(self) -> Source | None: ...


P = TypeVar("P", bound=OfPlant)
T = TypeVar("T")


def by_name(rows: Iterable[T], name: Callable[[T], str]) -> dict[str, list[T]]:
    """The rows of each folded name, in the order of the names."""
    groups: dict[str, list[T]] = {}
    for row in rows:
        groups.setdefault(fold(name(row)), []).append(row)
    return dict(sorted(groups.items()))


def by_plant(rows: Iterable[P]) -> dict[str, list[P]]:
    return by_name(rows, lambda row: row.resource)


def last_by_plant(rows: Iterable[P]) -> dict[str, P]:
    return {fold(row.resource): row for row in rows}


def table_text(extract: Extract[Any]) -> Text:
    """A table as a message names it, with the columns that it cannot do without."""
    headers = [column.header for column in extract.columns if column.blank is not Blank.NONE]
    return table_name(extract.name, f"{extract.name} ({','.join(headers)})")


def need_table(data: Dataset, extract: Extract[Any], why: Text, may_be_empty: bool = False) -> None:
    """An unfilled template counts as absent, unless having no rows has a meaning."""
    if not (data.has(extract) if may_be_empty else data.rows(extract)):
        supply = tr(
            "{why} needs the table {table}.[[ Supply it.]]", why=why, table=table_text(extract)
        )
        none = tr("[[With its header alone, it says that there were none.]]")
        raise MissingDataError(joined((supply, none)) if may_be_empty else supply)


def row_for(wanted: OfPlant, table: Mapping[str, T], extract: Extract[Any], why: Text) -> T:
    """What another table holds for a row's plant."""
    if fold(wanted.resource) not in table:
        raise MissingDataError(
            "{source}: {resource} is missing from {table}, and {why}.[[ Add its row, or mend the "
            "name.]]",
            source=wanted.source,
            resource=quoted(wanted.resource),
            table=table_text(extract),
            why=why,
        )
    return table[fold(wanted.resource)]


def divisor(value: Decimal, row: OfPlant, column: str) -> Decimal:
    if value <= 0:
        raise InputError(
            "{source}: {column} of {resource} is {value}, and must be above zero, since the rule "
            "divides by it.",
            source=row.source,
            column=column_name(column),
            resource=quoted(row.resource),
            value=value,
        )
    return value


def declared_offers(data: Dataset, day: date) -> Sequence[Offer]:
    """The day's offers by name, with no availability: the caps need only their prices."""
    prices = last_by_plant(data.on(OFFER_PRICES, day))
    return [offer_of(prices[key], ()) for key in sorted(prices)]


def reservoir_levels(data: Dataset, day: date) -> dict[str, Reservoir]:
    """Each reservoir's last level by `day`, whose own may not be known when offers are made."""
    return last_by_plant(data.between(RESERVOIRS, date.min, day))


def unknown_levels(
    day: date, levels: Mapping[str, Reservoir], tied: Iterable[str]
) -> tuple[Text, ...]:
    return naming(
        "these tied offers [[have no row in embalses|have no reservoir level]], so they are not "
        "ordered as reservoirs: {names}.",
        day,
        [name for name in tied if fold(name) not in levels],
    )


def old_levels(day: date, levels: Mapping[str, Reservoir], tied: Iterable[str]) -> tuple[Text, ...]:
    used = [levels[fold(name)] for name in tied if fold(name) in levels]
    return naming(
        "the tie-break rests on old reservoir levels: {names}.",
        day,
        [formula("{} ({})", row.resource, row.day) for row in used if row.day < day - DAY],
    )


def lot(seed: int, day: date, resource: str) -> bytes:
    """A resource's place in the random tie-break. No row order or Python version moves it."""
    return sha256(f"{seed}|{day}|{fold(resource)}".encode()).digest()
