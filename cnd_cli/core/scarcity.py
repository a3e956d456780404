"""The month's scarcity activation price, which the statute and the measures both use."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import month_end, month_start
from cnd_cli.core.catalogue.weekly import ACTIVATION_PRICE_COP_KWH, MARGINAL_SCARCITY_PRICE_COP_KWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract, Source


@dataclass(frozen=True)
class ScarcityPrice:
    price_cop_kwh: Decimal
    series: str
    source: Source


def _monthly(data: Dataset, series: Extract[Daily], day: date) -> ScarcityPrice | None:
    rows = data.between(series, month_start(day), month_end(day))
    for row in rows:
        if row.value != rows[0].value:
            raise InputError(
                f"{series.name} has two values for {day:%Y-%m}: {rows[0].value} in "
                f"{rows[0].source}, and {row.value} in {row.source}. The price holds for a whole "
                "month: keep the right one."
            )
    return ScarcityPrice(rows[0].value, series.name, rows[0].source) if rows else None


def scarcity_price(data: Dataset, rules: Rules, day: date) -> ScarcityPrice | None:
    """The activation price of the day's month."""
    price = _monthly(data, ACTIVATION_PRICE_COP_KWH, day)
    if price is None and rules.flag("pbp.marginal_price_stands_in", day):
        return _monthly(data, MARGINAL_SCARCITY_PRICE_COP_KWH, day)
    return price
