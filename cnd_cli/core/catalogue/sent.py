"""What CND has already sent. Only an archive supplies these, so they are not in `CATALOGUE`."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.schema import NO_SOURCE, Extract, Source
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


class Archived(NamedTuple):
    """An archive binds. What was due before `since` was sent without it, and is computed again."""

    since: date
    source: Source


ARCHIVED = Extract("archivo", tr("The archive that binds a result"), Archived, (), (), folder=None)


class SentAssumedDay(NamedTuple):
    day: date
    inflows_gwh: Decimal
    demand_gwh: Decimal
    other_gwh: Decimal
    losses_gwh: Decimal
    # None on the days that the table decides.
    thermal_gwh: Decimal | None


class SentAssumptions(NamedTuple):
    """One revision of a week's proposed assumptions."""

    # The Monday of their week.
    day: date
    # The date of the publication; and when this revision came out, which for the first is the same.
    sent_on: date
    issued_on: date
    days: tuple[SentAssumedDay, ...]
    # Each column, and where it came from.
    origins: tuple[tuple[str, Text], ...]
    warnings: tuple[Text, ...]
    source: Source


SENT_ASSUMPTIONS = Extract(
    "supuestos_enviados",
    tr("Assumptions as sent"),
    SentAssumptions,
    (),
    ("day", "issued_on"),
    folder=None,
)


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


class SentLevel(NamedTuple):
    """A day of a table's projection."""

    day: date
    volume_pct: Decimal
    low_pct: Decimal
    high_pct: Decimal
    path_pct: Decimal | None


class SentScenario(NamedTuple):
    inflow_pct: Decimal
    # Monday to Sunday.
    thermal_gwh: tuple[Decimal, ...]
    shortfall_gwh: Decimal


class PlantWeek(NamedTuple):
    """A plant's part in a least-cost way to meet a table."""

    name: str
    fuel: str
    # Monday to Sunday.
    thermal_gwh: tuple[Decimal, ...]
    cost_mcop: Decimal


class SentDetail(NamedTuple):
    """All that a table showed besides its balance."""

    projection: tuple[SentLevel, ...]
    mean_error_pp: Decimal
    error_band_pp: Decimal
    drier: SentScenario
    wetter: SentScenario
    approved: bool
    # The date and reference of the assumptions' approval.
    approval: tuple[date, str] | None
    origins: tuple[tuple[str, Text], ...]
    above_record: Text | None
    warnings: tuple[Text, ...]
    by_plant: tuple[PlantWeek, ...] | None = None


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
    # The files that held the approved assumptions, if any did.
    files: tuple[str, ...]
    days: tuple[SentDay, ...]
    # None only in the rows that a publication of 0.2.0 kept.
    detail: SentDetail | None = None
    source: Source = NO_SOURCE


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

SENT: dict[str, Extract[Any]] = {
    e.name: e for e in (ARCHIVED, SENT_ASSUMPTIONS, SENT_TABLES, SENT_ORDERS)
}
