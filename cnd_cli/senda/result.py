"""A proposed senda, from either model."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby
from typing import Any, NamedTuple

from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.planning import ScenarioMonth
from cnd_cli.core.catalogue.weekly import SENDA, SendaDay
from cnd_cli.core.money import total
from cnd_cli.core.serialise import english
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.tables import StudyTables
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.assumptions import ColumnOrigin
from cnd_cli.programme.balance import BalanceDay
from cnd_cli.senda.choices import SendaModel
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

# Of the JSON, which has only gained keys since the first release.
PROPOSAL_FORMAT_VERSION = 1
SCREENING = tr(
    "This senda comes from a one-reservoir screening model. It is not XM's model, and not an "
    "official senda."
)
FROM_STUDY = tr(
    "This senda is the mean level of an energy study of every reservoir and plant. It is not "
    "XM's model, and not an official senda."
)


def as_published(level_pct: Decimal) -> Decimal:
    """To two decimals, as XM gives its senda."""
    return level_pct.quantize(Decimal("0.01"), ROUND_HALF_UP)


@dataclass(frozen=True)
class ProposedDay:
    balance: BalanceDay
    path_pct: Decimal
    floor_pct: Decimal
    available_gwh: Decimal
    # None where the next summer ends after the balance model's horizon.
    necessary_pct: Decimal | None = None
    # The band of a study with several series.
    p10_pct: Decimal | None = None
    p90_pct: Decimal | None = None
    in_force: SendaDay | None = None

    @property
    def day(self) -> date:
        return self.balance.day

    @property
    def margin_pp(self) -> Decimal | None:
        """Above the necessary level."""
        if self.necessary_pct is None:
            return None
        return as_published(self.path_pct) - as_published(self.necessary_pct)

    def as_json(self) -> dict[str, Any]:
        return self.balance.as_json() | {
            "path_pct": self.path_pct,
            "floor_pct": self.floor_pct,
            "available_gwh": self.available_gwh,
            "necessary_pct": self.necessary_pct,
            "p10_pct": self.p10_pct,
            "p90_pct": self.p90_pct,
            "deficit_gwh": self.balance.unserved_gwh,
            "in_force_pct": self.in_force.path_pct if self.in_force else None,
        }


def by_month(days: Iterable[ProposedDay]) -> dict[date, list[ProposedDay]]:
    return {month: list(rows) for month, rows in groupby(days, lambda row: month_start(row.day))}


class MonthInflows(NamedTuple):
    """A day's, as assumed; and as a share of the historical mean, where that is known."""

    gwh: Decimal
    of_mean_pct: Decimal | None


@dataclass(frozen=True)
class SendaProposal:
    day: date
    start: ReservoirState
    days: tuple[ProposedDay, ...]
    # The most by which the senda is under the floor.
    shortfall_gwh: Decimal
    origins: tuple[ColumnOrigin, ...]
    warnings: tuple[Text, ...]
    inflows: Mapping[date, MonthInflows] = field(default_factory=dict)
    # As DATA gives it, whatever the options changed.
    scenario: Sequence[ScenarioMonth] = ()
    # Whether the floor is the CAR.
    has_car: bool = False
    # Both are None for the balance model.
    study: EnergyStudy | None = None
    tables: StudyTables | None = None

    @property
    def model(self) -> SendaModel:
        return SendaModel.STUDY if self.study else SendaModel.BALANCE

    @property
    def thermal_gwh(self) -> Decimal:
        return total(row.balance.thermal_gwh for row in self.days)

    def beside(self, in_force: Iterable[SendaDay]) -> "SendaProposal":
        known = {row.day: row for row in in_force}
        return replace(self, days=tuple(replace(r, in_force=known.get(r.day)) for r in self.days))

    def summary_json(self) -> dict[str, Any]:
        """What is stored beside the senda, whose own files hold the days."""
        return {key: value for key, value in self.as_json().items() if key != "days"}

    def senda_rows(self, first: date = date.min, last: date = date.max) -> list[dict[str, Any]]:
        """The rows of senda.csv."""
        fecha, level, thermal = (column.header for column in SENDA.columns)
        return [
            {fecha: row.day, level: as_published(row.path_pct), thermal: row.balance.thermal_gwh}
            for row in self.days
            if first <= row.day <= last
        ]

    def as_json(self) -> dict[str, Any]:
        whole = self.study.as_json() if self.study else None
        return {
            "version": PROPOSAL_FORMAT_VERSION,
            "date": self.day,
            "model": (FROM_STUDY if self.study else SCREENING).en,
            "model_name": self.model,
            "start": self.start.as_json(),
            "thermal_gwh": self.thermal_gwh,
            "reached": not self.shortfall_gwh,
            "shortfall_gwh": self.shortfall_gwh,
            "first_below_necessary": next(iter(under_necessary_pp(self.days)), None),
            "assumptions": {origin.column: origin.text.en for origin in self.origins},
            "study": whole
            and {key: whole[key] for key in ("options", "policy", "cost_mcop", "assumptions")},
            "days": [row.as_json() for row in self.days],
            "warnings": english(self.warnings),
        }


def under_necessary_pp(days: Iterable[ProposedDay]) -> dict[date, Decimal]:
    return {row.day: -row.margin_pp for row in days if row.margin_pp and row.margin_pp < 0}


def necessary_warning(days: Iterable[ProposedDay]) -> tuple[Text, ...]:
    if not (lacking_pp := under_necessary_pp(days)):
        return ()
    worst = max(lacking_pp, key=lacking_pp.__getitem__)
    return (
        tr(
            "The senda is under the necessary level on {listed}: by {lacking} points at worst, on "
            "{worst}. From the senda's level on those days, the driest inflows studied cannot be "
            "served to the end of the summer, even with all the thermal generation possible.",
            listed=days_text(lacking_pp),
            lacking=Figure(lacking_pp[worst], 2),
            worst=worst,
        ),
    )
