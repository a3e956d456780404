"""How much of a day's sum may be left out with its faulty rows."""

from collections.abc import Iterable
from decimal import Decimal

from cnd_cli.extracts.xm.names import known_names
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_MOST_SHOWN = 3


def most_pct() -> Decimal:
    return Decimal(known_names("small_rows")["most_pct"])


def nearby_days() -> int:
    return int(known_names("small_rows")["nearby_days"])


def is_negligible(weight: float, total: float) -> bool:
    return not weight or weight <= total * float(most_pct()) / 100


def listed(errors: Iterable[Text]) -> Text:
    distinct = list(dict.fromkeys(errors))
    shown = distinct[:_MOST_SHOWN]
    if more := len(distinct) - len(shown):
        shown.append(tr("Other faults: {more}.", more=more))
    return joined(shown)
