"""The month's scarcity activation price, which the statute and the measures both use."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import month_end, month_start
from cnd_cli.core.catalogue.weekly import ACTIVATION_PRICE_COP_KWH, MARGINAL_SCARCITY_PRICE_COP_KWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily, Extract, Source
from cnd_cli.core.titles import table_name
from cnd_cli.translation.messages import month_text

_HALF_A_PESO = Decimal("0.5")


@dataclass(frozen=True)
class ScarcityPrice:
    price_cop_kwh: Decimal
    series: str
    source: Source
    # True for a marginal price that is used because the activation price is its rounding.
    replaces_rounded: bool = False


def _monthly(data: Dataset, series: Extract[Daily], day: date) -> ScarcityPrice | None:
    rows = data.between(series, month_start(day), month_end(day))
    for row in rows:
        if row.value != rows[0].value:
            raise InputError(
                "{series} has two values for {month}: {value}[[ in {source}]], and {other}[[ in "
                "{other_source}]]. The price holds for a whole month[[: keep the right one]].",
                series=table_name(series.name),
                month=month_text(day),
                value=rows[0].value,
                source=rows[0].source,
                other=row.value,
                other_source=row.source,
            )
    return ScarcityPrice(rows[0].value, series.name, rows[0].source) if rows else None


def scarcity_price(data: Dataset, rules: Rules, day: date) -> ScarcityPrice | None:
    """The activation price of the day's month, or the marginal price where that serves better."""
    price = _monthly(data, ACTIVATION_PRICE_COP_KWH, day)
    if not rules.flag("pbp.marginal_price_stands_in", day):
        return price
    if price is None:
        return _monthly(data, MARGINAL_SCARCITY_PRICE_COP_KWH, day)
    if price.price_cop_kwh == price.price_cop_kwh.to_integral_value():
        # A fault in the stand-in is no reason to refuse the series that the rule names.
        with suppress(InputError):
            exact = _monthly(data, MARGINAL_SCARCITY_PRICE_COP_KWH, day)
            if exact and 0 < abs(exact.price_cop_kwh - price.price_cop_kwh) <= _HALF_A_PESO:
                return replace(exact, replaces_rounded=True)
    return price
