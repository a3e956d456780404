"""What the measures' results share: their label, their JSON and their figures in words."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.text import Text, day_text, days_text, number

ZERO = Decimal(0)
KWH_PER_MWH = 1000
# Shares of energy add up to their total, to the watt-hour.
WATT_HOUR = Decimal("0.000001")


def figure(value: Decimal) -> str:
    """A number in a formula: up to six decimals, and no trailing zeros."""
    return number(value, 6).rstrip("0").rstrip(".")


def plain(value: Any) -> Any:
    """A result as JSON values. Its `step` is left out: that is for `--explain`."""
    if isinstance(value, Text):
        return value.en
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.name != "step"}
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return value


class Result:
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

    def article(self, which: str | int) -> str:
        return f"{'draft ' * self.draft}{self.resolution} art. {which}"


def measure(name: str, title: Text, resolution: str, *, draft: bool, outside: bool) -> Measure:
    """`outside` is for a day that the measure's dates do not cover."""
    spanish = resolution.replace(" of 28 October ", " del 28 de octubre de ")
    en, es = f"{title.en}, {resolution}", f"{title.es}, {spanish}"
    if draft:
        en, es = f"{en} (DRAFT, not in force)", f"{es} (PROYECTO, no vigente)"
    if outside:
        en, es = f"{en}: what-if outside its dates", f"{es}: simulación fuera de sus fechas"
    return Measure(name, resolution, draft, draft or outside, Text(en, es))


def outside_dates(day: date, title: str, spans: str) -> InputError:
    return InputError(
        f"{day} is outside the dates of {title}: {spans}. "
        "Give a --date within them, or add --what-if to apply it all the same."
    )


def about(day: date, en: str, es: str, names: list[str]) -> tuple[Text, ...]:
    """A warning that lists the names at its `{}`, or none if there are no names."""
    listed = ", ".join(names)
    warning = Text(f"On {day} {en.format(listed)}", f"El {day_text(day)} {es.format(listed)}")
    return (warning,) if names else ()


def over_days(warnings: Iterable[tuple[date, Text]]) -> list[Text]:
    """Warnings made by `about`, each given once for all the days that have it."""
    groups: dict[Text, list[date]] = {}
    for day, (en, es) in warnings:
        says = Text(en.removeprefix(f"On {day} "), es.removeprefix(f"El {day_text(day)} "))
        groups.setdefault(says, []).append(day)
    dated = ((says, days_text(days)) for says, days in groups.items())
    return [Text(f"{when.en}: {says.en}", f"{when.es}: {says.es}") for says, when in dated]


def periods_text(periods: Iterable[int]) -> list[str]:
    """Periods as runs: ['1-6', '19']."""
    runs: list[list[int]] = []
    for period in sorted(set(periods)):
        if runs and period == runs[-1][1] + 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    return ["-".join(map(str, dict.fromkeys(run))) for run in runs]


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)
