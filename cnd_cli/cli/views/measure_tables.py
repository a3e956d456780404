"""The tables of the measures' results. The terminal and CSV both take them from the JSON."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.serialise import message_of
from cnd_cli.measures.results import in_words
from cnd_cli.publish.blocks import (
    Blocks,
    Heading,
    Table,
)
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc
from cnd_cli.translation.text import Text

Row = Mapping[str, Any]


class MeasureTable(NamedTuple):
    """`key` is the JSON key of its rows. `columns` maps a row's keys to the terminal's headers."""

    key: str
    title: Text
    columns: Mapping[str, Text | str]
    # Too long for the terminal, unless asked for by name.
    long: bool = False
    # One row of totals, shown as a line for each.
    totals: bool = False
    # Having no rows is itself a finding.
    show_empty: bool = False


_PLANT, _PERIOD = {"resource": tr("Plant")}, {"period": tr("Period")}

GAS_TABLES = (
    MeasureTable(
        "offers",
        tr("Offers (COP/MWh)"),
        _PLANT
        | {
            "declared_cop_mwh": trc("measures", "Declared"),
            "offer_cop_mwh": trc("measures", "Modified"),
            "start_stop_cop": tr("Start-stop COP"),
            "rule": trc("measures", "Rule"),
            "tie_rank": tr("Tie"),
        },
    ),
    MeasureTable(
        "egr",
        tr("Energy of the rationed gas"),
        _PLANT | {"gas_mbtu": "Gas MBTU", "heat_rate_mbtu_mwh": "MBTU/MWh", "egr_mwh": "EGR MWh"},
    ),
    MeasureTable(
        "obligations",
        tr("Daily obligations (MWh)"),
        _PLANT
        | {
            "odef_mwh": "ODEF",
            "odefr_mwh": "ODEFR",
            "mreco_mwh": "MRECO",
            "obligation_mwh": trc("measures", "Owed"),
            "counted_mwh": trc("measures", "Counted"),
            "deviation_mwh": tr("Deviation"),
        },
    ),
    MeasureTable(
        "scarcity_split",
        tr("Discount by scarcity price (MWh)"),
        _PLANT
        | {
            "scarcity_cop_kwh": "COP/kWh",
            "odef_mwh": "ODEF",
            "discount_mwh": tr("Discount"),
            "odefr_mwh": "ODEFR",
        },
    ),
    MeasureTable(
        "uncovered_causes",
        tr("Cost of uncovered demand"),
        {"name": tr("Cause"), "basis_mwh": "MWh", "amount_cop": "COP"},
    ),
    MeasureTable(
        "uncovered_shares",
        tr("The EGR's part, on the regasification group"),
        {"name": tr("Plant"), "basis_mwh": tr("Deviation MWh"), "amount_cop": "COP"},
    ),
    MeasureTable(
        "forced",
        tr("Forced generation (MWh)"),
        _PLANT
        | _PERIOD
        | {
            "in_merit_mwh": tr("In merit"),
            "out_of_merit_mwh": tr("Out of merit"),
            "refund_cop_kwh": "COP/kWh",
            "refund_cop": tr("Refund COP"),
        },
    ),
    MeasureTable(
        "refund_shares",
        tr("The refund, off each retailer's restrictions"),
        {"name": tr("Retailer"), "basis_mwh": tr("Demand MWh"), "amount_cop": "COP"},
    ),
    MeasureTable(
        "ihf_events",
        tr("IHF events"),
        _PLANT | _PERIOD | {"excluded": trc("measures", "Excluded"), "failed": tr("Why not")},
    ),
)

_OFFER = {
    "declared_cop_mwh": trc("measures", "Declared"),
    "ceiling_cop_mwh": tr("CVPT or CVPV"),
    "offer_cop_mwh": trc("measures", "Adjusted"),
}
_ENERGY: dict[str, Text | str] = {
    "ideal_mwh": "Ideal MWh",
    "contract_mwh": tr("Contracts MWh"),
    "spot_mwh": tr("Spot MWh"),
}
_AGENTS = MeasureTable(
    "agents",
    tr("Spot trade by agent"),
    {
        "agent": tr("Agent"),
        "purchases_mwh": tr("Bought MWh"),
        "purchases_cop": tr("At PBNA, COP"),
        "sales_mwh": tr("Sold MWh"),
    },
)
_RESTRICTIONS = MeasureTable(
    "restrictions",
    tr("Restrictions (COP)"),
    {
        "thermal_above_pbna_cop": tr("Thermal pay above PBNA (art. 7)"),
        "start_stop_cop": tr("Start-stop (art. 7)"),
        "scarcity_cop": tr("PEp above PBNA (art. 9)"),
        "refund_cop": tr("Less negative reconciliation (art. 8)"),
        "net_cop": trc("measures", "Net"),
    },
    totals=True,
)
_RETAILERS = MeasureTable(
    "retailers",
    tr("Restrictions by commercial demand (COP)"),
    {
        "agent": tr("Retailer"),
        "demand_mwh": tr("Demand MWh"),
        "charge_cop": trc("measures", "Charge"),
        "refund_cop": trc("measures", "Refund"),
        "net_cop": trc("measures", "Net"),
    },
)

SPOT_DAY_TABLES = (
    MeasureTable(
        "costs",
        tr("Thermal costs (COP/MWh)"),
        _PLANT
        | {
            "case": tr("Case"),
            "configuration": tr("Configuration"),
            "offered": trc("measures", "Offered"),
            "fuel_cop_mwh": "CSC + CTC",
            "cvpt_cop_mwh": "CVPT",
        },
    ),
    MeasureTable(
        "offers",
        tr("Adjusted offers, in merit order (COP/MWh)"),
        _PLANT | {"case": tr("Case")} | _OFFER,
    ),
    MeasureTable(
        "hours",
        tr("Prices (COP/kWh)"),
        _PERIOD
        | {
            "pbn_cop_kwh": "PBN",
            "pbna_cop_kwh": "PBNA",
            "thermal_in_merit": trc("measures", "Thermal"),
            "pbna_above_pbn": "PBNA > PBN",
            "oef_called": "PBN > PEA",
        },
    ),
    MeasureTable(
        "plant_hours",
        tr("Pay by hour"),
        _PLANT
        | _PERIOD
        | _ENERGY
        | {"paid_at": tr("Paid at"), "price_cop_kwh": "COP/kWh", "pay_cop": "COP"},
        long=True,
    ),
    MeasureTable(
        "plants",
        tr("Pay for spot energy (COP)"),
        _PLANT
        | {
            "spot_mwh": tr("Spot MWh"),
            "energy_cop": trc("measures", "Energy"),
            "start_stop_cop": tr("Start-stop"),
            "refund_cop": trc("measures", "Refund"),
        },
    ),
    _AGENTS,
    _RESTRICTIONS,
    _RETAILERS,
)

SPOT_WEEK_TABLES = (
    MeasureTable(
        "offers", tr("i. Adjusted offers (COP/MWh)"), {"date": tr("Date")} | _PLANT | _OFFER
    ),
    MeasureTable(
        "unavailable",
        tr("ii. Unavailable with no consignment"),
        {"date": tr("Date")} | _PLANT | {"hours": tr("Hours"), "periods": tr("Periods")},
        show_empty=True,
    ),
    _AGENTS._replace(title=formula("iii. {}", _AGENTS.title)),
    _RESTRICTIONS._replace(title=formula("iv. {}", _RESTRICTIONS.title)),
    _RETAILERS,
    MeasureTable(
        "days",
        tr("v. By day (mean prices in COP/kWh)"),
        {
            "date": tr("Date"),
            "mean_pbn_cop_kwh": "PBN",
            "mean_pbna_cop_kwh": "PBNA",
            "hours_pbna_above_pbn": tr("Hours PBNA > PBN"),
            "hours_oef_called": "PBN > PEA",
            "restrictions_cop": tr("Restrictions COP"),
        },
    ),
)

MENU_TABLES = (
    MeasureTable(
        "assignments",
        tr("Charges (USD/MWh) and present values (USD)"),
        _PLANT
        | {
            "first_period": trc("measures", "From"),
            "original_charge_usd_mwh": "Original",
            "charge_usd_mwh": tr("Menu's"),
            "original_value_usd": "VNAi",
            "menu_value_usd": "VNAn",
        },
    ),
    MeasureTable(
        "assignments",
        tr("Who can take which menu"),
        _PLANT
        | {
            "first_period": trc("measures", "From"),
            "menu": tr("Menu"),
            "status": tr("Status"),
            "starts_on": trc("measures", "Starts"),
            "reason": tr("Not eligible"),
        },
    ),
    MeasureTable(
        "deadlines",
        tr("Deadlines"),
        {
            "menu": tr("Menu"),
            "in_force": trc("measures", "In force"),
            "notice_due": tr("Notice due"),
            "notice_on": tr("Notice given"),
            "reply_due": tr("Replies due"),
        },
    ),
    MeasureTable(
        "accepted",
        tr("Plants that took the menu"),
        _PLANT | {"agent": tr("Agent"), "menu": tr("Menu")},
    ),
)

# Decimals shown, by the unit that ends a key. The first that matches counts.
_PLACES = {"usd_mwh": 6, "cop_mwh": 2, "_cop": 2}
_TERMS = ("rule", "case", "paid_at", "status")


def _rows(payload: Row, table: MeasureTable) -> Sequence[Row]:
    rows = payload[table.key]
    return [rows] if isinstance(rows, dict) else rows or ()


def _cell(table: MeasureTable, key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, Decimal):
        return Figure(value, next((n for unit, n in _PLACES.items() if key.endswith(unit)), 3))
    if isinstance(value, list):
        return joined(map(message_of, value), "; ")
    if not isinstance(value, str):
        return value
    is_term = key in _TERMS or table.key == "uncovered_causes"
    return in_words(value) if is_term else message_of(value)


def tables_blocks(payload: Row, tables: Sequence[MeasureTable]) -> Blocks:
    """Empty columns are left out, and so are empty tables, unless asked for by name."""
    for table in tables:
        rows, alone = _rows(payload, table), len(tables) == 1
        keys = [key for key in table.columns if any(row[key] is not None for row in rows)]
        if not alone and (table.long or not (keys or table.show_empty)):
            continue
        if not rows:
            yield Heading(table.title)
            yield trc("measures", "None.")
            continue
        headers = [table.columns[key] for key in keys]
        cells = [[_cell(table, key, row[key]) for key in keys] for row in rows]
        if table.totals:
            yield Table.of(table.title, (tr("Item"), "COP"), zip(headers, cells[0], strict=True))
        else:
            yield Table.of(table.title, headers, cells)
