"""How much of a day's sum may be left out with its faulty rows."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from cnd_cli.core.titles import table_name
from cnd_cli.extracts.xm.names import known_names
from cnd_cli.translation.messages import Figure, days_text, joined, tr
from cnd_cli.translation.text import Text

_MOST_SHOWN = 3


def most_pct() -> Decimal:
    return Decimal(known_names("small_rows")["most_pct"])


def nearby_days() -> int:
    return int(known_names("small_rows")["nearby_days"])


def is_negligible(weight: float, total: float, of_reservoirs: bool = False) -> bool:
    pct = known_names("small_rows")["most_pct_of_reservoirs" if of_reservoirs else "most_pct"]
    return not weight or weight <= total * float(pct) / 100


def left_out(
    table: str, days: Iterable[date], weight: Figure, share: float, errors: Iterable[Text]
) -> Text:
    """`weight` and `share` are those of the worst day."""
    return tr(
        "{table}: faulty values too small to matter are left out on {days}. They weigh up "
        "to {weight} a day ({share} % of the total).[[ {errors}]]",
        table=table_name(table),
        days=days_text(days),
        weight=weight,
        share=Figure(100 * share, 4),
        errors=listed(errors),
    )


def listed(errors: Iterable[Text]) -> Text:
    distinct = list(dict.fromkeys(errors))
    shown = distinct[:_MOST_SHOWN]
    if more := len(distinct) - len(shown):
        shown.append(tr("Other faults: {more}.", more=more))
    return joined(shown)
