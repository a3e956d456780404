"""Whether a result rests on what was sent, and where today's data would give something else."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.calendar import today
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO
from cnd_cli.core.sent import basis_name
from cnd_cli.translation.messages import Figure, days_text, joined, tr, trc
from cnd_cli.translation.text import Text, unique

# Figures in GWh, by their day and JSON key.
Figures = Mapping[tuple[date, str], Decimal]

# Half the last digit that is published.
_VISIBLE_GWH = Decimal("0.0005")
_OF_A_TABLE = ("thermal_gwh", "programmed_gwh")
_SENT = tr("What was already sent binds this result.")
_RECOMPUTED = tr(
    "Recomputed from today's data, which may differ from what was sent. With --archive, what was "
    "sent binds."
)
_UNSENT = tr(
    "This result is not in the archive: it is recomputed from today's data and what was sent "
    "before it."
)
# In English a figure goes by its JSON key.
_LABELS = (
    trc("figure", "thermal_gwh"),
    trc("figure", "programmed_gwh"),
    trc("figure", "required_thermal_gwh"),
    trc("figure", "max_storage_gwh"),
    trc("figure", "stored_gwh"),
    trc("figure", "equivalent_gwh"),
    trc("figure", "net_gwh"),
)


class Difference(NamedTuple):
    day: date
    figure: str
    sent_gwh: Decimal
    recomputed_gwh: Decimal

    @property
    def label(self) -> Text:
        key, _, resource = self.figure.partition(" ")
        return joined([next(label for label in _LABELS if label.en == key), resource])

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "figure": self.figure,
            "sent_gwh": self.sent_gwh,
            "recomputed_gwh": self.recomputed_gwh,
        }


@dataclass(frozen=True)
class SentComparison:
    archive: bool
    # Whether the result's own figures were published, and not only those before it.
    sent: bool = False
    differences: tuple[Difference, ...] = ()
    warnings: tuple[Text, ...] = ()

    @property
    def note(self) -> Text:
        return _SENT if self.sent else _UNSENT if self.archive else _RECOMPUTED

    def as_json(self) -> dict[str, Any]:
        differences = [difference.as_json() for difference in self.differences]
        bound = {"sent": self.sent, "differences": differences} if self.archive else {}
        return {"basis": basis_name(self.archive), **bound}


def compare_with_sent(
    sent: bool, bound: Figures, recomputed: Callable[[], Figures]
) -> SentComparison:
    """With an archive. What was sent stands even where today's data gives nothing."""
    try:
        other = recomputed()
    except InputError as error:
        warning = tr(
            "Today's data gives no result to compare with what was sent. {error}", error=error.text
        )
        return SentComparison(True, sent, warnings=(warning,))
    pairs = (
        Difference(*key, bound.get(key, ZERO), other.get(key, ZERO))
        for key in sorted({*bound, *other})
    )
    found = tuple(d for d in pairs if abs(d.sent_gwh - d.recomputed_gwh) >= _VISIBLE_GWH)
    return SentComparison(True, sent, found, (_summary(found),) if found else ())


def _summary(found: tuple[Difference, ...]) -> Text:
    most = max(found, key=lambda d: abs(d.sent_gwh - d.recomputed_gwh))
    return tr(
        "Today's data would give other figures for {when}: {figure} of {day} would be "
        "{recomputed}, not {sent}. What was sent stands. {remedy}",
        when=days_text({difference.day for difference in found}),
        figure=most.label,
        day=most.day,
        recomputed=Figure(most.recomputed_gwh),
        sent=Figure(most.sent_gwh),
        remedy=joined(unique(map(_remedy, found))),
    )


def _remedy(difference: Difference) -> Text:
    if difference.figure in _OF_A_TABLE:
        return tr("`cnd reprocess` issues a corrected table, for the days not yet ordered.")
    if difference.day > today():
        return tr("`cnd reprocess` replaces an order until its day begins.")
    return tr(
        "An order whose day has begun cannot be replaced. If other amounts were really stored, "
        "record them in compromisos_eve."
    )
