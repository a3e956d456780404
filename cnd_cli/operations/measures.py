"""`gas-rationing` and `spot-cap`, and the shape of every measure's result."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules

if TYPE_CHECKING:
    from cnd_cli.measures.gas.day import GasRationingDay
    from cnd_cli.measures.menu.quote import MenuResult
    from cnd_cli.measures.spot.day import SpotCapDay
    from cnd_cli.measures.spot.week import SpotCapWeek

T = TypeVar("T", bound="GasRationingDay | SpotCapDay | SpotCapWeek | MenuResult", covariant=True)


@dataclass(frozen=True)
class Measured(Generic[T]):
    result: T
    explain: bool

    def as_json(self) -> dict[str, Any]:
        tree = {"explain": self.result.step.as_json()} if self.explain else {}
        return self.result.as_json() | tree

    def csv_rows(self, keys: Iterable[str]) -> Iterator[dict[str, Any]]:
        """Every row names its table and its measure, so that a draft's figures keep the label."""
        payload = self.result.as_json()
        dates = {key: payload[key] for key in ("date", "first_day", "last_day") if key in payload}
        ending = {"seed": payload["seed"]} if "seed" in payload else {}
        for key in dict.fromkeys(keys):
            rows = payload[key]
            for row in [rows] if isinstance(rows, dict) else rows or ():
                cells = {
                    name: "; ".join(map(str, cell)) if isinstance(cell, list) else cell
                    for name, cell in row.items()
                }
                yield (
                    {"measure": payload["measure"]["label"], "table": key} | dates | cells | ending
                )


def gas_rationing(
    data: Dataset,
    rules: Rules,
    day: date,
    what_if: bool = False,
    year: int | None = None,
    seed: int = 0,
    explain: bool = False,
) -> "Measured[GasRationingDay]":
    from cnd_cli.measures.gas.day import gas_rationing as compute

    return Measured(compute(data, rules, day, what_if, year, seed), explain)


def spot_cap(
    data: Dataset,
    rules: Rules,
    day: date,
    week: bool = False,
    what_if: bool = False,
    seed: int = 0,
    explain: bool = False,
) -> "Measured[SpotCapDay | SpotCapWeek]":
    from cnd_cli.measures.spot.day import spot_cap as one_day
    from cnd_cli.measures.spot.week import weekly_report

    return Measured((weekly_report if week else one_day)(data, rules, day, what_if, seed), explain)
