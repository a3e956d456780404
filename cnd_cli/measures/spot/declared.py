"""Each thermal plant's last declared costs (art. 4.i.a). A cell left empty withdraws nothing."""

from collections.abc import Sequence
from datetime import date
from functools import reduce
from typing import Any

from cnd_cli.core.catalogue.measures.spot import DECLARED_COSTS, DeclaredCost
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.messages import formula
from cnd_cli.core.text import Text
from cnd_cli.measures.inputs import by_plant
from cnd_cli.measures.results import naming

_PER_MWH = ("csc_cop_mwh", "ctc_cop_mwh")
_PER_MBTU = ("csc_cop_mbtu", "ctc_cop_mbtu")
_OPERATING = ("fuel_mbtu", "generation_mwh")


def _gives(row: DeclaredCost, fields: Sequence[str]) -> bool:
    return any(getattr(row, name) is not None for name in fields)


def _after(earlier: DeclaredCost, row: DeclaredCost) -> DeclaredCost:
    """A fuel cost in one unit replaces that in the other, since it changes the plant's case."""
    carried = [name for unit in (_PER_MWH, _PER_MBTU) if _gives(row, unit) for name in unit]
    carried = carried or [*_PER_MWH, *_PER_MBTU, "configuration"]
    # Fuel and generation are one measurement, so neither joins the other's later value.
    carried += () if _gives(row, _OPERATING) else _OPERATING
    kept: dict[str, Any] = {n: getattr(earlier, n) for n in carried if getattr(row, n) is None}
    return row._replace(**kept)


def last_declared(data: Dataset, day: date) -> tuple[dict[str, DeclaredCost], tuple[Text, ...]]:
    """By folded name, with a warning of the fuel costs that come from an earlier row."""
    plants = by_plant(data.between(DECLARED_COSTS, date.min, day))
    older = [
        formula("{} ({}, {})", fuelled[-1].resource, fuelled[-1].day, fuelled[-1].source)
        for rows in plants.values()
        if (fuelled := [row for row in rows if _gives(row, _PER_MWH + _PER_MBTU)])
        and fuelled[-1] is not rows[-1]
    ]
    return {key: reduce(_after, rows) for key, rows in plants.items()}, naming(
        "the latest rows of these plants give no fuel cost, so the last one declared stands: "
        "{names}.",
        day,
        older,
    )
