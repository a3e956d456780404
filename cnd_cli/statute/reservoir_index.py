"""Índice NE: the reservoir against the senda, with the two-checks rule (art. 2.b)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from cnd_cli.core.calendar import DAY, FRIDAY, MONDAY, TUESDAY, WEEK, weekday_of
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, SENDA, VOLUME_GWH, SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.statute.gaps import Gap, lacks, merged, missing
from cnd_cli.statute.levels import (
    ANY_LEVEL,
    ReservoirLevel,
    after_two_checks,
    possible_levels,
    settled,
)
from cnd_cli.statute.threshold import Threshold, threshold
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import Text

_NE = trc("reservoir index", "NE")
_TWO_CHECKS = tr("NE's two-checks rule")


def period_end(check_day: date) -> date:
    """Thursday for a Friday check; for Tuesday's, the Sunday before."""
    first_unseen = check_day if check_day.weekday() == FRIDAY else weekday_of(check_day, MONDAY)
    return first_unseen - DAY


def previous_check(check_day: date) -> date:
    """The other of the two checks: the week before's Tuesday, for a Friday too."""
    return weekday_of(check_day, TUESDAY) - WEEK


@dataclass(frozen=True)
class RawLevel:
    """The reservoir on the last day of one check's period."""

    check_day: date
    day: date
    volume: Daily | None
    senda: SendaDay | None
    x: Threshold
    always_superior_pct: Decimal | None
    possible: frozenset[ReservoirLevel]
    # Of the volume, the capacity and the senda. X has its own.
    own_gaps: tuple[Gap, ...]

    @property
    def level(self) -> ReservoirLevel | None:
        return settled(self.possible)

    @property
    def volume_pct(self) -> Decimal | None:
        capacity = self.x.capacity
        return self.volume.value * 100 / capacity.value if self.volume and capacity else None

    @property
    def path_pct(self) -> Decimal | None:
        return self.senda.path_pct if self.senda else None

    @property
    def floor_pct(self) -> Decimal | None:
        """The senda less X: the lowest level that is still alerta."""
        x_pp = self.x.x_pp
        return self.senda.path_pct - x_pp if self.senda and x_pp is not None else None

    @property
    def turning_x_pp(self) -> Decimal | None:
        """Where only X keeps the level open: the least X that makes it alerta."""
        if self.level or self.volume_pct is None or self.path_pct is None:
            return None
        return self.path_pct - self.volume_pct

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        """What keeps the level from being settled."""
        return () if self.level else merged((*self.own_gaps, *self.x.gaps))


def raw_level(data: Dataset, rules: Rules, check_day: date, x: Threshold | None = None) -> RawLevel:
    """`x` is the check's own, if it is at hand. No rule set changes it."""
    data, day = data.as_of(check_day), period_end(check_day)
    volume, senda, x = data.one(VOLUME_GWH, day), data.one(SENDA, day), x or threshold(data, day)
    always_superior_pct = rules.optional_decimal("ne.always_superior_pct", check_day)

    possible = ANY_LEVEL
    if volume and x.capacity and (senda or always_superior_pct is not None):
        possible = possible_levels(
            Fraction(volume.value) / Fraction(x.capacity.value) * 100,
            Fraction(senda.path_pct) if senda else None,
            x.bounds_pp,
            None if always_superior_pct is None else Fraction(always_superior_pct),
        )

    rows = ((VOLUME_GWH, volume), (CAPACITY_GWH, x.capacity), (SENDA, senda))
    gaps = tuple(gap for series, row in rows if row is None for gap in missing(series, [day]))
    return RawLevel(check_day, day, volume, senda, x, always_superior_pct, possible, gaps)


@dataclass(frozen=True)
class ReservoirIndex:
    raw: RawLevel
    # The Tuesday check of the week before, looked at only where this one may be alerta.
    previous: RawLevel | None
    inferior_counts: bool

    @cached_property
    def possible(self) -> frozenset[ReservoirLevel]:
        if self.previous is None:
            return self.raw.possible
        return frozenset(
            after_two_checks(raw, previous, self.inferior_counts)
            for raw in self.raw.possible
            for previous in self.previous.possible
        )

    @property
    def level(self) -> ReservoirLevel | None:
        return settled(self.possible)

    @property
    def gaps(self) -> tuple[Gap, ...]:
        """What keeps the level from being settled."""
        if self.level:
            return ()
        return merged((*self.raw.gaps, *(self.previous.gaps if self.previous else ())))

    @property
    def warnings(self) -> tuple[Text, ...]:
        earlier = self.previous.gaps if self.previous and not self.level else ()
        return (*lacks(_NE, self.raw.own_gaps), *self.raw.x.warnings, *lacks(_TWO_CHECKS, earlier))

    def as_json(self) -> dict[str, Any]:
        raw, x = self.raw, self.raw.x
        return {
            "level": self.level,
            "raw_level": raw.level,
            "volume_pct": raw.volume_pct,
            "path_pct": raw.path_pct,
            "x_pp": x.x_pp,
            "volume_gwh": raw.volume.value if raw.volume else None,
            "capacity_gwh": x.capacity.value if x.capacity else None,
            "dsm_gwh": x.available_gwh,
            "gt_sr_gwh": x.senda_thermal_gwh,
            "x_source": x.source,
            "x_range_pp": list(x.range_pp),
        }
