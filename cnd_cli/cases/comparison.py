"""Studies side by side: each case's figures, their differences from the base, and their noise."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cnd_cli.cases.changes import FuelChange, Outage, RuleChange
from cnd_cli.cases.report import CaseReport
from cnd_cli.core.doubt import Screened
from cnd_cli.core.serialise import english
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.stage import Floats
from cnd_cli.translation.messages import Figure, formula, tr
from cnd_cli.translation.text import Text, unique

BASE_NAME = "base"
AMOUNTS = (
    "cost_mcop",
    "penalties_mcop",
    "thermal_gwh",
    "deficit_gwh",
    "p_deficit",
    "lowest_level_pct",
)
FIRST_WEEKS = ("first_below_path", "first_below_car")
_Z_95 = 1.96
# The solver's last digits.
_PLACES, _NOTHING_PP = 4, 1e-4
# With another value of these, the whole cost is not comparable with the base's.
_OF_WHOLE_COST = ("study.tail_weeks", "study.discount_pct")
_FREED = tr(
    "It costs less than the base. An outage or a fuel limit can do that, by freeing a dear plant "
    "from its Minimo_MW: the study has no network, and so no cost for leaving that plant off."
)


class FigureDifference(NamedTuple):
    """A case's figure less the base's. That of a first week is in weeks, if both have one."""

    value: float | None
    # How large a difference may arise from the draw of series and from the policies' stopping.
    noise: float | None
    within_noise: bool


@dataclass(frozen=True, eq=False)
class ComparedCase:
    study: EnergyStudy
    # The senda on each week's Sunday. NaN where DATA has none.
    path_pct: Floats
    # Both are None for DATA as it stands.
    report: CaseReport | None = None
    base: "ComparedCase | None" = None
    # Whether some thermal plant must run.
    has_minimums: bool = False

    @property
    def name(self) -> str:
        return self.report.case.name if self.report else BASE_NAME

    @property
    def mean_level_pct(self) -> Floats:
        return np.asarray(self.study.series.level_pct.mean(axis=0))

    @cached_property
    def by_series(self) -> dict[str, Floats]:
        """Each amount is the mean of its array."""
        series = self.study.series
        return {
            "cost_mcop": series.cost_mcop.sum(axis=1),
            "penalties_mcop": series.penalties_mcop.sum(axis=1),
            "thermal_gwh": series.thermal_gwh.sum(axis=1),
            "deficit_gwh": series.deficit_gwh.sum(axis=1),
            "p_deficit": series.is_rationed.any(axis=1).astype(float),
            "lowest_level_pct": series.level_pct[:, self.mean_level_pct.argmin()],
        }

    def amount(self, key: str) -> float:
        return _rounded(self.by_series[key].mean())

    def _line_pct(self, key: str) -> Floats:
        car_pct = np.array([week.car_pct for week in self.study.weeks], dtype=float)
        return self.path_pct if key == "first_below_path" else car_pct

    def has_line(self, key: str) -> bool:
        """Whether DATA has the senda, or the CAR, for some week."""
        return not np.isnan(self._line_pct(key)).all()

    def first_week(self, key: str, shift_pp: Floats | float = 0.0) -> date | None:
        """The first Sunday on which the mean level, so shifted, is under the senda or the CAR."""
        under = np.flatnonzero(self.mean_level_pct + shift_pp < self._line_pct(key) - _NOTHING_PP)
        return self.study.weeks[under[0]].last_day if len(under) else None

    @cached_property
    def differences(self) -> dict[str, FigureDifference]:
        if self.base is None:
            return {}
        amounts = {key: self._amount_difference(key, self.base) for key in AMOUNTS}
        return amounts | {key: self._week_difference(key, self.base) for key in FIRST_WEEKS}

    def noise(self, own: Floats, base: Floats) -> Floats:
        """Of the difference between two means over the series, which is their first axis.

        It is the 95 % margin of the paired differences, plus the share of the base's figure by
        which the two policies' bounds were still rising when they stopped.
        """
        spread = (own - base).std(axis=0) / max(1, len(own) - 1) ** 0.5
        policies = (each.study.policy for each in (self, self.base or self))
        rising = sum(abs(policy.rise_pct or 0) for policy in policies) / 100
        return np.asarray(_Z_95 * spread + rising * np.abs(base.mean(axis=0)))

    def _amount_difference(self, key: str, base: "ComparedCase") -> FigureDifference:
        own, other = self.by_series[key], base.by_series[key]
        value = _rounded(own.mean() - other.mean())
        noise = _rounded(self.noise(own, other))
        return FigureDifference(value, noise, bool(value) and abs(value) <= noise)

    def _week_difference(self, key: str, base: "ComparedCase") -> FigureDifference:
        """It is noise if a level within its own noise would give the base's week."""
        levels = self.study.series.level_pct, base.study.series.level_pct
        noise_pp = self.noise(*levels)
        own, other = self.first_week(key), base.first_week(key)
        earliest, latest = (self.first_week(key, pp) or date.max for pp in (-noise_pp, noise_pp))
        weeks = (own - other).days // 7 if own and other else None if own or other else 0
        return FigureDifference(
            weeks, None, own != other and earliest <= (other or date.max) <= latest
        )

    @property
    def why_cheaper(self) -> Text | None:
        """Where a case that may be worse costs less in the weeks reported."""
        if self.base is None:
            return None
        cost = self.differences["cost_mcop"]
        whole_mcop = self.study.policy.simulated_mcop - self.base.study.policy.simulated_mcop
        changes = self.report.case.changes if self.report else ()
        is_recounted = any(isinstance(c, RuleChange) and c.name in _OF_WHOLE_COST for c in changes)
        if cost.within_noise or (cost.value or 0) >= 0 or is_recounted:
            return None
        if whole_mcop <= 0:
            is_limited = any(
                isinstance(c, Outage) or (isinstance(c, FuelChange) and c.max_gbtu_day is not None)
                for c in changes
            )
            return _FREED if is_limited and self.has_minimums else None
        return tr(
            "It costs less than the base in the weeks reported, but it only puts cost off. With "
            "the weeks after them, and discounted, it costs {more} million COP more.",
            more=Figure(whole_mcop, 0),
        )

    def figures(self) -> dict[str, Any]:
        amounts = {key: self.amount(key) for key in AMOUNTS}
        return amounts | {key: self.first_week(key) for key in FIRST_WEEKS}

    def as_json(self) -> dict[str, Any]:
        differences = {key: found._asdict() for key, found in self.differences.items()}
        return {
            "name": self.name,
            "case": self.report and self.report.as_json(),
            **self.figures(),
            "cost_mcop": self.study.cost_mcop,
            "difference": differences or None,
            "policy": self.study.policy.as_json(),
            "weeks": self.study.weeks_json(),
        }

    def as_row(self) -> dict[str, Any]:
        row = {"case": self.name, **self.figures()}
        for key in (*AMOUNTS, *FIRST_WEEKS):
            found = self.differences.get(key)
            row[f"{key}_difference"] = found and found.value
            row[f"{key}_within_noise"] = found and found.within_noise
        return row


def _rounded(value: Any) -> float:
    return round(float(value), _PLACES) + 0.0


@dataclass(frozen=True)
class Comparison:
    # The base comes first.
    cases: tuple[ComparedCase, ...]
    screened: Screened
    # Of DATA itself.
    other_warnings: tuple[Text, ...] = ()

    @classmethod
    def of(
        cls,
        studies: Sequence[EnergyStudy],
        reports: Sequence[CaseReport],
        path_pct: Mapping[date, Decimal],
        screened: Screened,
        has_minimums: bool,
    ) -> "Comparison":
        """`studies` are the base's, and then one for each report."""
        path = np.array([path_pct.get(week.last_day, np.nan) for week in studies[0].weeks], float)
        base = ComparedCase(studies[0], path)
        pairs = zip(studies[1:], reports, strict=True)
        return cls(
            (base, *(ComparedCase(s, path, report, base, has_minimums) for s, report in pairs)),
            screened,
        )

    @property
    def base(self) -> ComparedCase:
        return self.cases[0]

    @property
    def warnings(self) -> tuple[Text, ...]:
        return unique((*self._warnings(), *self.other_warnings))

    def _warnings(self) -> Iterator[Text]:
        common = self.base.study.warnings
        for each in self.cases[1:]:
            own = (warning for warning in each.study.warnings if warning not in common)
            for text in (*(each.report.caveats if each.report else ()), each.why_cheaper, *own):
                if text:
                    yield formula("{}: {}", each.name, text)
        yield from filter(None, [self.senda_caveat])
        if not self.base.has_line("first_below_car"):
            yield tr("DATA has no CAR, so no week is given as under it.")
        yield from common

    @property
    def senda_caveat(self) -> Text | None:
        known = np.flatnonzero(~np.isnan(self.base.path_pct))
        weeks = self.base.study.weeks
        if not len(known):
            return tr("DATA has no senda for these weeks, so no week is given as under it.")
        if len(known) == len(weeks):
            return None
        return tr(
            "Only {known} of the {weeks} weeks can be under the senda, which DATA gives up to "
            "{last}.",
            known=len(known),
            weeks=len(weeks),
            last=weeks[known[-1]].last_day,
        )

    def as_json(self) -> dict[str, Any]:
        study = self.base.study.as_json()
        return {
            **{key: study[key] for key in ("date", "options", "start")},
            "cases": [case.as_json() for case in self.cases],
            "doubts": self.screened.as_json(),
            "warnings": english(self.warnings),
        }

    def csv_rows(self) -> list[dict[str, Any]]:
        return [case.as_row() for case in self.cases]
