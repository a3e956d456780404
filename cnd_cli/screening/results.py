"""Computes a result, and screens the rows that it really read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Generic, TypeVar

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.dataset import Dataset, Reads, joined_spans
from cnd_cli.core.doubt import Doubt, Screened
from cnd_cli.core.errors import InputError
from cnd_cli.screening.decisive import doubts_of, outcomes
from cnd_cli.screening.detectors.adjustments import adjustment_suspects
from cnd_cli.screening.detectors.by_table import Detectors
from cnd_cli.screening.figures import Figures
from cnd_cli.screening.suspect import Suspect, amount, with_likely
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

T = TypeVar("T")
# Half the last digit that is published.
_VISIBLE_GWH = Decimal("0.0005")


@dataclass(frozen=True)
class ScreenedResult(Generic[T]):
    """A result, or why there is none, with the doubts about what it read."""

    outcome: T | InputError
    screened: Screened
    reads: Reads = field(default_factory=dict)

    def required(self) -> T:
        """An error names the doubts too, since one of them is often its cause."""
        if not isinstance(self.outcome, InputError):
            return self.outcome
        error, told = self.outcome, self.screened.decisive or self.screened.doubts
        if not told:
            raise error
        raise type(error)(joined([error, *(doubt.text for doubt in told)], "\n")) from None


def attempted(compute: Callable[[Dataset], T], data: Dataset) -> T | InputError:
    try:
        return compute(data)
    except InputError as error:
        return error


def screen_result(
    detectors: Detectors,
    data: Dataset,
    day: date,
    compute: Callable[[Dataset], T],
    figures: Callable[[T], Figures],
    told_since: date,
) -> ScreenedResult[T]:
    """A doubt from before `told_since` is told only if it is decisive.

    `figures` may raise InputError, for a result of which only a part could be computed.
    """

    def figures_of(outcome: T | InputError) -> Figures | InputError:
        try:
            return outcome if isinstance(outcome, InputError) else figures(outcome)
        except InputError as error:
            return error

    watched, reads = data.watching()
    outcome = attempted(compute, watched)
    actual = cache(lambda: figures_of(outcome))

    def trial(swapped: frozenset[Suspect]) -> Text | None:
        def margin_gwh(name: str) -> Decimal:
            if all(suspect.is_surely_wrong for suspect in swapped):
                return _VISIBLE_GWH
            return detectors.inputs.rules.decimal(f"screening.{name}", day)

        other = attempted(compute, with_likely(data, swapped))
        return _change(actual(), figures_of(other), margin_gwh)

    suspects = detectors.unsettled(_suspects(detectors, data.unchanged(), reads, day), day)
    doubts = doubts_of(detectors.inputs, suspects, trial)
    told = (doubt for doubt in doubts if doubt.decisive or (doubt.day or day) >= told_since)
    return ScreenedResult(outcome, Screened.of(told), reads)


def _suspects(detectors: Detectors, data: Dataset, reads: Reads, day: date) -> list[Suspect]:
    """The days of one run of odd values share a doubt, and are tried together."""
    found = adjustment_suspects(detectors.inputs, data, day) if DECISIONS in reads else []
    for extract, spans in list(reads.items()):
        for first, last in joined_spans(spans):
            found += detectors.of_rows_read(extract, first, last, day)
    merged: dict[Doubt, Suspect] = {}
    for suspect in found:
        merged[suspect.doubt] = merged.get(suspect.doubt, suspect).with_swaps_of(suspect)
    return list(merged.values())


def _change(
    actual: Figures | InputError, other: Figures | InputError, margin_gwh: Callable[[str], Decimal]
) -> Text | None:
    if isinstance(actual, InputError):
        if isinstance(other, InputError):
            return None
        return tr("As the data stands, there is no result; with what is likely instead, there is.")
    if isinstance(other, InputError):
        return tr("With what is likely instead, there is no result: {error}", error=other)
    for figure in actual | other:
        pair = [side.get(figure, Decimal(0)) for side in (actual, other)]
        if abs(pair[0] - pair[1]) > margin_gwh(figure.margin):
            return outcomes(figure.name, *(amount(gwh, "GWh", 3) for gwh in pair))
    return None
