"""One check: the indices, the condition and the regime on a Tuesday or a Friday."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.serialise import english
from cnd_cli.statute.finding import Turn
from cnd_cli.statute.gaps import Gap, listed
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import Condition, either, in_order, settled
from cnd_cli.statute.price_index import PriceIndex
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.reservoir_index import ReservoirIndex
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Check:
    day: date
    ne: ReservoirIndex
    pbp: PriceIndex
    hsin: Hydrology
    regime: Regime
    possible: frozenset[Condition]
    # What to supply, where there is no condition.
    problem: Text | None
    warnings: tuple[Text, ...]
    # The gaps that leave it with no condition, and the values of X at which it would turn.
    missing: tuple[Gap, ...] = ()
    turns: tuple[Turn, ...] = ()
    # The warnings that are not about gaps.
    notes: tuple[Text, ...] = ()
    # The bad row that it reads. Only a replay goes on past one.
    fault: InputError | None = None

    @property
    def period_end(self) -> date:
        return self.ne.raw.day

    @property
    def condition(self) -> Condition | None:
        return settled(self.possible)

    @property
    def risk_period(self) -> bool:
        return self.regime.running is not None

    @property
    def gaps(self) -> tuple[Gap, ...]:
        """All that its indices lack, whether or not the condition hangs on it. Some repeat."""
        if self.fault:
            return ()
        raw = self.ne.raw
        return (*self.missing, *raw.own_gaps, *raw.x.gaps, *self.pbp.gaps, *self.hsin.gaps)

    def decided(self) -> "Check":
        """This check, or an error that names what to supply."""
        if self.problem:
            raise MissingDataError(self.problem)
        return self

    def as_json(self) -> dict[str, Any]:
        period, ending = self.regime.confirmed, self.regime.last_ending
        return {
            "date": self.day,
            "period_end": self.period_end,
            "condition": self.condition,
            "risk_period": self.risk_period,
            "risk_period_start": period.start if period else None,
            "ne": self.ne.as_json(),
            "pbp": self.pbp.as_json(),
            "hsin": self.hsin.as_json(),
            "warnings": english(self.warnings),
            "possible_conditions": in_order(self.possible),
            "x_turns": [turn.as_json() for turn in self.turns],
            "risk_period_ended": ending.day if ending and not period else None,
        }

    def as_row(self) -> dict[str, Any]:
        """The JSON, flat: `ne.level` is `ne_level`."""
        return flat(self.as_json())


def flat(check: dict[str, Any]) -> dict[str, Any]:
    """A check's JSON as one row. Columns that a release adds go after those that it found."""
    check = {key: dict(v) if isinstance(v, dict) else v for key, v in check.items()}
    x_low, x_high = check["ne"].pop("x_range_pp")
    hsin_low, hsin_high = check["hsin"].pop("range_pct")
    turns = {turn["level_date"]: turn["x_pp"] for turn in check.pop("x_turns")}
    added = {
        "possible_conditions": " | ".join(check.pop("possible_conditions")),
        "risk_period_ended": check.pop("risk_period_ended"),
        "ne_x_source": check["ne"].pop("x_source"),
        "ne_x_low_pp": x_low,
        "ne_x_high_pp": x_high,
        "x_turn_pp": turns.pop(check["period_end"], None),
        "previous_x_turn_pp": next(iter(turns.values()), None),
        "hsin_low_pct": hsin_low,
        "hsin_high_pct": hsin_high,
    }
    row: dict[str, Any] = {}
    for key, value in check.items():
        if isinstance(value, dict):
            row |= {f"{key}_{inner}": figure for inner, figure in value.items()}
        else:
            row[key] = " | ".join(value) if isinstance(value, list) else value
    return row | added


def could_be(day: date, possible: frozenset[Condition]) -> Text:
    return tr(
        "The check of {day} has no condition: it could be {possible}.",
        day=day,
        possible=either(possible),
    )


def turn_text(turn: Turn) -> Text:
    return tr(
        "If X for the level of {level_day} is under {x} points, it is {below}; otherwise, "
        "{at_or_above}.",
        level_day=turn.level_day,
        x=Figure(turn.x_pp),
        below=either(turn.below),
        at_or_above=either(turn.at_or_above),
    )


def no_condition(
    day: date, possible: frozenset[Condition], gaps: Sequence[Gap], turns: Sequence[Turn] = ()
) -> Text:
    supply = tr("[[Supply|Missing:]] {what}.", what=listed(gaps))
    return joined([could_be(day, possible), *map(turn_text, turns), supply])
