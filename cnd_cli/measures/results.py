"""What the measures' results share: their label, their JSON and their figures in words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.translation.messages import days_text, deferred, formula, joined, tr, trc
from cnd_cli.translation.text import Text, local_digits, number

# Shares of energy add up to their total, to the watt-hour.
WATT_HOUR = Decimal("0.000001")
# The values of JSON that are English words.
_WORDS = {
    word.en: word
    for word in (
        *(trc("measures", "unchanged"), trc("measures", "capped"), tr("lowered_for_start_stop")),
        *(trc("measures", "reconciled"), tr("operating_data"), tr("no_declared_cost")),
        *(tr("combined_cycle"), trc("measures", "cost"), trc("measures", "offer")),
        *(trc("measures", "accepted"), trc("measures", "pending"), trc("measures", "declined")),
        *(tr("refused_by_silence"), tr("refused_as_late"), tr("refused_as_unsigned")),
        tr("demand_above_oef"),
    )
}


def in_words(value: str) -> Text | str:
    """A rule, case, basis of pay, status or cause, for people."""
    return _WORDS.get(value, value)


def figure(value: Decimal) -> Text:
    """A number in a formula: up to six decimals, and no trailing zeros."""
    return Text.of(
        lambda language: local_digits(number(value, 6).rstrip("0").rstrip("."), language)
    )


def plain(value: Any) -> Any:
    """A result as JSON values. Its `step` is left out: that is for `--explain`."""
    if isinstance(value, Text):
        return english([value])[0]
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.name != "step"}
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return value


class MeasureResult:
    """A frozen dataclass whose fields are the keys of its JSON."""

    def as_json(self) -> dict[str, Any]:
        payload: dict[str, Any] = plain(self)
        return payload


@dataclass(frozen=True)
class Measure:
    """Which text a result follows, and with what force."""

    name: str
    resolution: str
    draft: bool
    what_if: bool
    label: Text

    @property
    def cited(self) -> Text:
        return deferred(self.resolution, {})

    def article(self, which: Text | str | int) -> Text:
        article = formula("{} art. {}", self.cited, which)
        return tr("draft {article}", article=article) if self.draft else article


def measure(name: str, title: Text, resolution: str, *, draft: bool, outside: bool) -> Measure:
    """`outside` is for a day that the measure's dates do not cover."""
    label = joined((title, deferred(resolution, {})), ", ")
    if draft:
        label = tr("{label} (DRAFT, not in force)", label=label)
    if outside:
        label = tr("{label}: what-if outside its dates", label=label)
    return Measure(name, resolution, draft, draft or outside, label)


def outside_dates(day: date, title: Text, spans: Text) -> InputError:
    return InputError(
        "{day} is outside the dates of {title}: {spans}. Give a --date within them, or add "
        "--what-if to apply it all the same.",
        day=day,
        title=title,
        spans=spans,
    )


def _on(day: date, says: Text | str) -> Text:
    return tr("On {day} {says}", day=day, says=says)


def naming(sentence: str, day: date, names: Sequence[object]) -> tuple[Text, ...]:
    """A sentence of the catalogue as a warning that lists the `{names}`, if there are any."""
    return (_on(day, deferred(sentence, {"names": joined(names, ", ")})),) if names else ()


def _undated(day: date, warning: Text) -> Text:
    return Text.of(lambda language: warning.say(language).removeprefix(_on(day, "").say(language)))


def over_days(warnings: Iterable[tuple[date, Text]]) -> list[Text]:
    """Warnings made by `naming`, each given once for all the days that have it."""
    groups: dict[Text, list[date]] = {}
    for day, warning in warnings:
        groups.setdefault(_undated(day, warning), []).append(day)
    return [joined((days_text(days), says), ": ") for says, days in groups.items()]


def hour_step(resource: str, period: int, says: Text, source: Source, *basis: Step) -> Step:
    label = tr("{resource}, period {period}: {says}", resource=resource, period=period, says=says)
    return Step(label, basis, source=source)


def periods_text(periods: Iterable[int]) -> list[str]:
    """Periods as runs: ['1-6', '19']."""
    runs: list[list[int]] = []
    for period in sorted(set(periods)):
        if runs and period == runs[-1][1] + 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    return ["-".join(map(str, dict.fromkeys(run))) for run in runs]
