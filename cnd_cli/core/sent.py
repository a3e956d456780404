"""What was sent, as rows: made from a publication's JSON of any version, and looked up."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.sent import (
    ARCHIVED,
    SENT_ASSUMPTIONS,
    SENT_ORDERS,
    SENT_TABLES,
    PlantWeek,
    SentAssumedDay,
    SentAssumptions,
    SentDay,
    SentDetail,
    SentLevel,
    SentOrder,
    SentScenario,
    SentShare,
    SentTable,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Source
from cnd_cli.translation.messages import (
    by_audience,
    tr,
)
from cnd_cli.translation.text import Text

Figures = Mapping[str, Any]
# A publication's sentences in full, by their English. Releases before 0.3 kept only the English.
Sentences = Mapping[str, Text]
_FLOWS = ("inflows_gwh", "demand_gwh", "other_gwh", "losses_gwh")


def _decimal(value: object) -> Decimal:
    return Decimal(str(value))


def _optional(value: object) -> Decimal | None:
    return None if value is None else _decimal(value)


def _two_places(value: object) -> Decimal:
    """A proposal has two decimals, whose last zero JSON drops."""
    return _decimal(value) + Decimal("0.00")


def _date(value: object) -> date:
    return date.fromisoformat(str(value))


def _origins(
    figures: Figures, assumptions: Figures, said: Sentences
) -> tuple[tuple[str, Text], ...]:
    as_sent = tr("As given in the document of {day}.", day=_date(figures["date"]))
    return tuple(
        (column, said.get(how) or by_audience(how, as_sent))
        for column, how in assumptions["origins"].items()
    )


def _warning(figures: Figures, sentence: str, said: Sentences) -> Text:
    """One that was kept only in the operator's words is not repeated to a reader."""
    as_sent = tr("The warnings in the document of {day} still apply.", day=_date(figures["date"]))
    return said.get(sentence) or by_audience(sentence, as_sent)


def sent_assumptions(
    figures: Figures, issued_on: date, source: Source, said: Sentences
) -> SentAssumptions:
    def day(row: Figures) -> SentAssumedDay:
        inflows, demand, other, losses = (_two_places(row[key]) for key in _FLOWS)
        thermal = None if row["thermal_gwh"] is None else _two_places(row["thermal_gwh"])
        return SentAssumedDay(_date(row["date"]), inflows, demand, other, losses, thermal)

    return SentAssumptions(
        _date(figures["week"]),
        _date(figures["date"]),
        issued_on,
        tuple(map(day, figures["days"])),
        _origins(figures, figures, said),
        tuple(_warning(figures, warning, said) for warning in figures["warnings"]),
        source,
    )


def _detail(figures: Figures, said: Sentences) -> SentDetail:
    def level(row: Figures) -> SentLevel:
        volume, low, high = (_decimal(row[key]) for key in ("volume_pct", "low_pct", "high_pct"))
        return SentLevel(_date(row["date"]), volume, low, high, _optional(row["path_pct"]))

    def scenario(name: str) -> SentScenario:
        case = figures["scenarios"][name]
        thermal_gwh = tuple(_decimal(row["thermal_gwh"]) for row in case["days"])
        inflow_pct = _decimal(case["inflow_pct"]).normalize()
        return SentScenario(inflow_pct, thermal_gwh, _decimal(case["shortfall_gwh"]))

    def plant(row: Figures) -> PlantWeek:
        thermal_gwh = tuple(_decimal(day["thermal_gwh"]) for day in row["days"])
        return PlantWeek(row["name"], row["fuel"], thermal_gwh, _decimal(row["cost_mcop"]))

    assumptions, above_record = figures["assumptions"], figures.get("above_record")
    approval, by_plant = assumptions["approval"], figures.get("by_plant")
    return SentDetail(
        tuple(map(level, figures["projection"])),
        _decimal(figures["error"]["mean_pp"]),
        _decimal(figures["error"]["band_pp"]),
        scenario("drier"),
        scenario("wetter"),
        assumptions["source"] == "approved",
        (_date(approval["date"]), approval["reference"]) if approval else None,
        _origins(figures, assumptions, said),
        _warning(figures, above_record, said) if above_record else None,
        tuple(_warning(figures, warning, said) for warning in figures["warnings"]),
        None if by_plant is None else tuple(map(plant, by_plant)),
    )


def sent_table(
    figures: Figures, sent_on: date, source: Source, said: Sentences | None = None
) -> SentTable:
    """The row of a thermal table published under the date `sent_on`."""
    week = {row["date"]: row for row in figures["days"]}
    flows = (*_FLOWS, "thermal_gwh")

    def day(row: Figures) -> SentDay:
        inflows, demand, other, losses, thermal = (_decimal(row[key]) for key in flows)
        limits = week.get(row["date"], {})
        available, bound = (_optional(limits.get(key)) for key in ("available_gwh", "bound_gwh"))
        return SentDay(
            _date(row["date"]), inflows, demand, other, losses, thermal, available, bound
        )

    return SentTable(
        _date(figures["week"]),
        sent_on,
        _date(figures.get("computed_on", figures["date"])),
        _decimal(figures["start"]["volume_gwh"]),
        _decimal(figures["start"]["capacity_gwh"]),
        _decimal(figures["target"]["path_pct"]),
        _decimal(figures["share"]),
        _decimal(figures["shortfall_gwh"]),
        _date(figures["senda_met_on"]) if figures["senda_met_on"] else None,
        tuple(figures["assumptions"]["files"]),
        tuple(map(day, figures["balance"])),
        _detail(figures, said or {}),
        source,
    )


def sent_order(storage: Figures, sent_on: date, source: Source) -> SentOrder:
    """The row of one day's maximum storage."""
    shares = (
        SentShare(
            row["name"],
            row["selected"],
            _decimal(row["offer_cop_mwh"]),
            _decimal(row["remaining_gwh"]),
            _decimal(row["withheld_gwh"]),
            _decimal(row.get("displaced_gwh", 0)),
            _decimal(row["stored_gwh"]),
            row["case"],
            _optional(row["water_mm3"]),
            _decimal(row["equivalent_gwh"]),
        )
        for row in storage["resources"]
    )
    return SentOrder(
        _date(storage["date"]),
        sent_on,
        _decimal(storage["required_thermal_gwh"]),
        _decimal(storage["base_thermal_gwh"]),
        _decimal(storage["thermal_gwh"]),
        _decimal(storage["max_storage_gwh"]),
        _decimal(storage["equivalent_gwh"]),
        _optional(storage["adjusted_offer_cop_mwh"]),
        tuple(shares),
        source,
    )


def sent_orders(figures: Figures, sent_on: date, source: Source) -> list[SentOrder]:
    """The rows of a daily report: its order, if any, and those that opened the archive's ledger."""
    orders = [*figures.get("opening_orders", ()), *filter(None, [figures["storage"]])]
    return [sent_order(order, sent_on, source) for order in orders]


def is_archived(data: Dataset, due_on: date = date.max) -> bool:
    """Whether an archive binds, and would hold what was due on that day had it been sent."""
    return any(row.since <= due_on for row in data.rows_for(ARCHIVED, due_on, due_on))


def basis_name(archived: bool) -> str:
    """The JSON key `basis`."""
    return "archive" if archived else "recomputed"


def assumptions_sent(
    data: Dataset, monday: date, known_on: date, approved_on: date | None = None
) -> SentAssumptions | None:
    """The latest revision; or, once approved, the one that was out by then."""
    rows = [row for row in data.on(SENT_ASSUMPTIONS, monday) if row.sent_on <= known_on]
    seen = [row for row in rows if row.issued_on <= (approved_on or date.max)]
    return seen[-1] if seen else next(iter(rows), None)


def table_sent(data: Dataset, monday: date, known_on: date = date.max) -> SentTable | None:
    return next((row for row in data.on(SENT_TABLES, monday) if row.sent_on <= known_on), None)


def order_sent(data: Dataset, day: date, before: date = date.max) -> SentOrder | None:
    """Of two, the later-dated one opened the ledger before the other was filled in behind it."""
    rows = (row for row in data.on(SENT_ORDERS, day) if row.sent_on < before)
    return max(rows, key=lambda row: row.sent_on, default=None)
