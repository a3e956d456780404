"""One check: the indices, the condition and the regime on a Tuesday or a Friday."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, day_text
from cnd_cli.statute.gaps import listed
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import Condition, settled
from cnd_cli.statute.price_index import PriceIndex
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.reservoir_index import ReservoirIndex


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

    @property
    def period_end(self) -> date:
        return self.ne.raw.day

    @property
    def condition(self) -> Condition | None:
        return settled(self.possible)

    @property
    def risk_period(self) -> bool:
        return self.regime.running is not None

    def decided(self) -> "Check":
        """This check, or an error that names what to supply."""
        if self.problem:
            raise MissingDataError(self.problem.en)
        return self

    def as_json(self) -> dict[str, Any]:
        period = self.regime.confirmed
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
        }

    def as_row(self) -> dict[str, Any]:
        """The JSON, flat: `ne.level` is `ne_level`."""
        row: dict[str, Any] = {}
        for key, value in self.as_json().items():
            if isinstance(value, dict):
                row |= {f"{key}_{inner}": figure for inner, figure in value.items()}
            else:
                row[key] = " | ".join(value) if isinstance(value, list) else value
        return row


def no_condition(day: date, possible: frozenset[Condition], gaps: tuple[Text, ...]) -> Text:
    names = [condition.value for condition in Condition if condition in possible]
    what = listed(gaps)
    return Text(
        f"The check of {day} has no condition: it could be {' or '.join(names)}. Supply {what.en}.",
        f"La verificación del {day_text(day)} queda sin condición: podría ser "
        f"{' o '.join(names)}. Falta {what.es}.",
    )
