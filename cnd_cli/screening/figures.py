"""The figures that a doubt must not move, taken from each result's JSON.

A document holds the same JSON as its command, so both are judged on the same figures.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.titles import column_name
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

Json = Mapping[str, Any]


class Guarded(NamedTuple):
    """A figure's name in a sentence, and the parameter that says how far it may move."""

    name: Text
    margin: str


Figures = dict[Guarded, Decimal]

_ASSUMED = {
    "inflows_gwh": "Aportes_GWh",
    "demand_gwh": "Demanda_GWh",
    "other_gwh": "Otras_GWh",
    "losses_gwh": "Perdidas_GWh",
    "thermal_gwh": "Termica_GWh",
}


def _of_table(name: Text) -> Guarded:
    return Guarded(name, "table_margin_gwh")


def _of_order(name: Text) -> Guarded:
    return Guarded(name, "order_margin_gwh")


def table_figures(table: Json) -> Figures:
    by_day = {
        _of_table(tr("the thermal table's value for {day} is", day=row["date"])): row["thermal_gwh"]
        for row in table["days"]
    }
    return by_day | {_of_table(tr("the thermal table's total is")): table["total_gwh"]}


def assumption_figures(proposal: Json) -> Figures:
    """The balance adds each column up, so its sum is what reaches the table."""
    return {
        _of_table(tr("the assumptions' {column} adds up to", column=column_name(header))): sum(
            (Decimal(row[key] or 0) for row in proposal["days"]), Decimal(0)
        )
        for key, header in _ASSUMED.items()
    }


def tracking_figures(tracking: Json) -> Figures:
    """What was measured is only repeated, and orders nothing."""
    return {
        _of_order(tr("the thermal total for {day} is", day=row["date"])): row["programmed_gwh"]
        for row in tracking["days"]
    }


def order_figures(order: Json) -> Figures:
    day = order["date"]
    named = {
        tr("the maximum storage for {day} is", day=day): order["max_storage_gwh"],
        tr("the thermal total for {day} is", day=day): order["required_thermal_gwh"],
        tr("the pre-dispatch's thermal for {day} is", day=day): order["thermal_gwh"],
        tr("the equivalent energy for {day} is", day=day): order["equivalent_gwh"],
        **{
            tr("the storage of {name} on {day} is", name=row["name"], day=day): row["stored_gwh"]
            for row in order["resources"]
        },
    }
    return {_of_order(name): gwh or Decimal(0) for name, gwh in named.items()}


def ledger_figures(net: Json) -> Figures:
    return {
        _of_order(tr("the net stored energy of {name} is", name=row["name"])): row["net_gwh"]
        for row in net["resources"]
    }
