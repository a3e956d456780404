"""The tables of the measures' results. The terminal and CSV both take them from the JSON."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from cnd_cli.core.text import number

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen

Row = Mapping[str, Any]


class Table(NamedTuple):
    """`key` is the JSON key of its rows. `columns` maps a row's keys to the terminal's headers."""

    key: str
    title: str
    columns: Mapping[str, str]
    # Too long for the terminal, unless asked for by name.
    long: bool = False
    # One row of totals, shown as a line for each.
    totals: bool = False
    # Having no rows is itself a finding.
    show_empty: bool = False


_PLANT, _PERIOD = {"resource": "Plant"}, {"period": "Period"}

GAS_TABLES = (
    Table(
        "offers",
        "Offers (COP/MWh)",
        _PLANT
        | {"declared_cop_mwh": "Declared", "offer_cop_mwh": "Modified"}
        | {"start_stop_cop": "Start-stop COP", "rule": "Rule", "tie_rank": "Tie"},
    ),
    Table(
        "egr",
        "Energy of the rationed gas",
        _PLANT | {"gas_mbtu": "Gas MBTU", "heat_rate_mbtu_mwh": "MBTU/MWh", "egr_mwh": "EGR MWh"},
    ),
    Table(
        "obligations",
        "Daily obligations (MWh)",
        _PLANT
        | {"odef_mwh": "ODEF", "odefr_mwh": "ODEFR", "mreco_mwh": "MRECO"}
        | {"obligation_mwh": "Owed", "counted_mwh": "Counted", "deviation_mwh": "Deviation"},
    ),
    Table(
        "scarcity_split",
        "Discount by scarcity price (MWh)",
        _PLANT
        | {"scarcity_cop_kwh": "COP/kWh", "odef_mwh": "ODEF"}
        | {"discount_mwh": "Discount", "odefr_mwh": "ODEFR"},
    ),
    Table(
        "uncovered_causes",
        "Cost of uncovered demand",
        {"name": "Cause", "basis_mwh": "MWh", "amount_cop": "COP"},
    ),
    Table(
        "uncovered_shares",
        "The EGR's part, on the regasification group",
        {"name": "Plant", "basis_mwh": "Deviation MWh", "amount_cop": "COP"},
    ),
    Table(
        "forced",
        "Forced generation (MWh)",
        _PLANT
        | _PERIOD
        | {"in_merit_mwh": "In merit", "out_of_merit_mwh": "Out of merit"}
        | {"refund_cop_kwh": "COP/kWh", "refund_cop": "Refund COP"},
    ),
    Table(
        "refund_shares",
        "The refund, off each retailer's restrictions",
        {"name": "Retailer", "basis_mwh": "Demand MWh", "amount_cop": "COP"},
    ),
    Table(
        "ihf_events", "IHF events", _PLANT | _PERIOD | {"excluded": "Excluded", "failed": "Why not"}
    ),
)

_OFFER = {
    "declared_cop_mwh": "Declared",
    "ceiling_cop_mwh": "CVPT or CVPV",
    "offer_cop_mwh": "Adjusted",
}
_ENERGY = {"ideal_mwh": "Ideal MWh", "contract_mwh": "Contracts MWh", "spot_mwh": "Spot MWh"}
_AGENTS = Table(
    "agents",
    "Spot trade by agent",
    {"agent": "Agent", "purchases_mwh": "Bought MWh"}
    | {"purchases_cop": "At PBNA, COP", "sales_mwh": "Sold MWh"},
)
_RESTRICTIONS = Table(
    "restrictions",
    "Restrictions (COP)",
    {
        "thermal_above_pbna_cop": "Thermal pay above PBNA (art. 7)",
        "start_stop_cop": "Start-stop (art. 7)",
        "scarcity_cop": "PEp above PBNA (art. 9)",
        "refund_cop": "Less negative reconciliation (art. 8)",
        "net_cop": "Net",
    },
    totals=True,
)
_RETAILERS = Table(
    "retailers",
    "Restrictions by commercial demand (COP)",
    {"agent": "Retailer", "demand_mwh": "Demand MWh"}
    | {"charge_cop": "Charge", "refund_cop": "Refund", "net_cop": "Net"},
)

SPOT_DAY_TABLES = (
    Table(
        "costs",
        "Thermal costs (COP/MWh)",
        _PLANT
        | {"case": "Case", "configuration": "Configuration", "offered": "Offered"}
        | {"fuel_cop_mwh": "CSC + CTC", "cvpt_cop_mwh": "CVPT"},
    ),
    Table(
        "offers", "Adjusted offers, in merit order (COP/MWh)", _PLANT | {"case": "Case"} | _OFFER
    ),
    Table(
        "hours",
        "Prices (COP/kWh)",
        _PERIOD
        | {"pbn_cop_kwh": "PBN", "pbna_cop_kwh": "PBNA", "thermal_in_merit": "Thermal"}
        | {"pbna_above_pbn": "PBNA > PBN", "oef_called": "PBN > PEA"},
    ),
    Table(
        "plant_hours",
        "Pay by hour",
        _PLANT
        | _PERIOD
        | _ENERGY
        | {"paid_at": "Paid at", "price_cop_kwh": "COP/kWh", "pay_cop": "COP"},
        long=True,
    ),
    Table(
        "plants",
        "Pay for spot energy (COP)",
        _PLANT
        | {"spot_mwh": "Spot MWh", "energy_cop": "Energy"}
        | {"start_stop_cop": "Start-stop", "refund_cop": "Refund"},
    ),
    _AGENTS,
    _RESTRICTIONS,
    _RETAILERS,
)

SPOT_WEEK_TABLES = (
    Table("offers", "i. Adjusted offers (COP/MWh)", {"date": "Date"} | _PLANT | _OFFER),
    Table(
        "unavailable",
        "ii. Unavailable with no consignment",
        {"date": "Date"} | _PLANT | {"hours": "Hours", "periods": "Periods"},
        show_empty=True,
    ),
    _AGENTS._replace(title=f"iii. {_AGENTS.title}"),
    _RESTRICTIONS._replace(title=f"iv. {_RESTRICTIONS.title}"),
    _RETAILERS,
    Table(
        "days",
        "v. By day (mean prices in COP/kWh)",
        {"date": "Date", "mean_pbn_cop_kwh": "PBN", "mean_pbna_cop_kwh": "PBNA"}
        | {"hours_pbna_above_pbn": "Hours PBNA > PBN", "hours_oef_called": "PBN > PEA"}
        | {"restrictions_cop": "Restrictions COP"},
    ),
)

MENU_TABLES = (
    Table(
        "assignments",
        "Charges (USD/MWh) and present values (USD)",
        _PLANT
        | {"first_period": "From", "original_charge_usd_mwh": "Original"}
        | {"charge_usd_mwh": "Menu's", "original_value_usd": "VNAi", "menu_value_usd": "VNAn"},
    ),
    Table(
        "assignments",
        "Who can take which menu",
        _PLANT
        | {"first_period": "From", "menu": "Menu", "status": "Status", "starts_on": "Starts"}
        | {"reason": "Not eligible"},
    ),
    Table(
        "deadlines",
        "Deadlines",
        {"menu": "Menu", "in_force": "In force", "notice_due": "Notice due"}
        | {"notice_on": "Notice given", "reply_due": "Replies due"},
    ),
    Table("accepted", "Plants that took the menu", _PLANT | {"agent": "Agent", "menu": "Menu"}),
)

# Decimals shown, by the unit that ends a key. The first that matches counts.
_PLACES = {"usd_mwh": 6, "cop_mwh": 2, "_cop": 2}


def _rows(payload: Row, table: Table) -> Sequence[Row]:
    rows = payload[table.key]
    return [rows] if isinstance(rows, dict) else rows or ()


def _flat(value: Any) -> Any:
    return "; ".join(value) if isinstance(value, list) else value


def _cell(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return number(value, next((n for unit, n in _PLACES.items() if key.endswith(unit)), 3))
    return _flat(value)


def draw_tables(screen: "Screen", payload: Row, tables: Sequence[Table]) -> None:
    """Empty columns are left out, and so are empty tables, unless asked for by name."""
    for table in tables:
        rows, alone = _rows(payload, table), len(tables) == 1
        keys = [key for key in table.columns if any(row[key] is not None for row in rows)]
        if not alone and (table.long or not (keys or table.show_empty)):
            continue
        screen.line()
        screen.heading(table.title)
        if not rows:
            screen.line("None.")
        elif table.totals:
            screen.table(("Item", "COP"), ((table.columns[k], _cell(k, rows[0][k])) for k in keys))
        else:
            headers = [table.columns[key] for key in keys]
            screen.table(headers, ([_cell(key, row[key]) for key in keys] for row in rows))
