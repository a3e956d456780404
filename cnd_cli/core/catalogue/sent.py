"""What CND has already sent. Only an archive supplies these, so they are not in `CATALOGUE`."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.messages import tr
from cnd_cli.core.schema import Extract, Source


class Archived(NamedTuple):
    """An archive binds. What was due before `since` was sent without it, and is computed again."""

    since: date
    source: Source


ARCHIVED = Extract("archivo", tr("The archive that binds a result"), Archived, (), (), folder=None)


class SentDay(NamedTuple):
    """A day of a table's balance. Those before its Monday have no availability or bound."""

    day: date
    inflows_gwh: Decimal
    demand_gwh: Decimal
    other_gwh: Decimal
    losses_gwh: Decimal
    thermal_gwh: Decimal
    available_gwh: Decimal | None
    bound_gwh: Decimal | None


class SentTable(NamedTuple):
    # The Monday of its week.
    day: date
    # The date of the publication.
    sent_on: date
    computed_on: date
    volume_gwh: Decimal
    capacity_gwh: Decimal
    path_pct: Decimal
    share: Decimal
    shortfall_gwh: Decimal
    senda_met_on: date | None
    # The approved assumptions; none for proposed ones.
    files: tuple[str, ...]
    days: tuple[SentDay, ...]
    source: Source


SENT_TABLES = Extract(
    "tablas_enviadas", tr("Thermal tables as published"), SentTable, (), ("day",), folder=None
)


class SentShare(NamedTuple):
    resource: str
    selected: bool
    offer_cop_mwh: Decimal
    remaining_gwh: Decimal
    withheld_gwh: Decimal
    displaced_gwh: Decimal
    stored_gwh: Decimal
    case: str
    water_mm3: Decimal | None
    equivalent_gwh: Decimal


class SentOrder(NamedTuple):
    """An order to store, which may be of nothing."""

    # The day on which the water is stored.
    day: date
    # The date of the publication: the eve, or later for a day from before the archive began.
    sent_on: date
    total_gwh: Decimal
    base_thermal_gwh: Decimal
    thermal_gwh: Decimal
    max_storage_gwh: Decimal
    equivalent_gwh: Decimal
    adjusted_offer_cop_mwh: Decimal | None
    shares: tuple[SentShare, ...]
    source: Source


SENT_ORDERS = Extract(
    "ordenes_enviadas", tr("Orders as published"), SentOrder, (), ("day", "sent_on"), folder=None
)

SENT: dict[str, Extract[Any]] = {e.name: e for e in (ARCHIVED, SENT_TABLES, SENT_ORDERS)}
