"""X: how far under the senda the reservoir may be, and still be in alerta (art. 2, parágrafo)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from cnd_cli.core.calendar import DAY, WEEK, monday_after, week_days
from cnd_cli.core.catalogue.weekly import (
    CAPACITY_GWH,
    MAINTENANCE,
    PUBLISHED_X,
    SENDA,
    PublishedX,
    SendaDay,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Daily
from cnd_cli.core.titles import table_name
from cnd_cli.statute.availability import (
    Availability,
    exact_total_gwh,
    fleet_gaps,
    highest_availability,
)
from cnd_cli.statute.gaps import Gap, lacks, missing
from cnd_cli.statute.levels import as_decimal, x_points
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text, unique

SENDA_THERMAL = "GT_Senda_GWh"
_X = tr("X")
# A larger X would change no level.
_WHOLE_RESERVOIR_PP = Fraction(100)
_LEAST_PLACES_COMPARED = 2


class XSource(StrEnum):
    COMPUTED = "computed"
    PUBLISHED = "published"
    BOUNDED = "bounded"


@dataclass(frozen=True)
class Threshold:
    """X and its terms. A term is None unless all seven days are known."""

    week_start: date
    availability: tuple[Availability, ...]
    senda_days: tuple[SendaDay, ...]
    capacity: Daily | None
    available_gwh: Decimal | None
    senda_thermal_gwh: Decimal | None
    # The computed X, or else the published one.
    exact_pp: Fraction | None
    # What keeps X from being known.
    gaps: tuple[Gap, ...]
    published: PublishedX | None = None
    source: XSource = XSource.COMPUTED
    # The least and the most that the formula can give, whatever its missing terms are.
    formula_pp: tuple[Fraction, Fraction] = (Fraction(0), _WHOLE_RESERVOIR_PP)

    @property
    def x_pp(self) -> Decimal | None:
        return None if self.exact_pp is None else as_decimal(self.exact_pp)

    @property
    def bounds_pp(self) -> tuple[Fraction, Fraction]:
        return self.formula_pp if self.exact_pp is None else (self.exact_pp, self.exact_pp)

    @property
    def range_pp(self) -> tuple[Decimal, Decimal]:
        low, high = self.bounds_pp
        return as_decimal(low), as_decimal(high)

    @property
    def is_narrowed(self) -> bool:
        """Whether X is unknown, and yet the data says something of it."""
        return self.exact_pp is None and self.formula_pp != (Fraction(0), _WHOLE_RESERVOIR_PP)

    @cached_property
    def notes(self) -> tuple[Text, ...]:
        """The warnings that are not about gaps."""
        of_days = (warning for day in self.availability for warning in day.warnings)
        return unique((*self._published_notes(), *of_days))

    @property
    def warnings(self) -> tuple[Text, ...]:
        return (*lacks(_X, self.gaps), *self.notes)

    def _published_notes(self) -> list[Text]:
        if self.published is None:
            return []
        row, (low, high) = self.published, self.formula_pp
        # A published figure is rounded, and its rounding is no difference.
        places = max(_LEAST_PLACES_COMPARED, len(f"{row.x_pp:f}".partition(".")[2]))
        slack = Fraction(1, 2 * 10**places)
        agrees = low - slack <= Fraction(row.x_pp) <= high + slack
        theirs, least, most = (
            Figure(value, places + 1) for value in (row.x_pp, as_decimal(low), as_decimal(high))
        )
        if self.source is XSource.COMPUTED:
            differs = tr(
                "The published X, {theirs} ({source}), differs from the computed {least}, which is "
                "the one used.",
                theirs=theirs,
                source=row.source,
                least=least,
            )
            return [] if agrees else [differs]
        stands_in = tr("X cannot be computed, so the published one[[ (umbral_x)]] is used.")
        outside = tr(
            "The published X, {theirs} ({source}), is outside the {least} to {most} that the rest "
            "of the data allows.",
            theirs=theirs,
            source=row.source,
            least=least,
            most=most,
        )
        return [stands_in] if agrees else [stands_in, outside]


def published_x(data: Dataset, level_day: date) -> PublishedX | None:
    """Any day's row serves the levels of its week, Monday to Sunday."""
    next_monday = monday_after(level_day)
    rows = data.between(PUBLISHED_X, next_monday - WEEK, next_monday - DAY)
    for row in rows:
        if row.x_pp != rows[0].x_pp:
            raise InputError(
                "{table} has two values for the week of {monday}: {value}[[ in {source}]], and "
                "{other}[[ in {other_source}]]. X holds from Monday to Sunday[[: keep the right "
                "one]].",
                table=table_name(PUBLISHED_X.name),
                monday=next_monday - WEEK,
                value=rows[0].x_pp,
                source=rows[0].source,
                other=row.x_pp,
                other_source=row.source,
            )
    return rows[0] if rows else None


def threshold(data: Dataset, level_day: date, capacity: Daily | None = None) -> Threshold:
    """X for a level read on `level_day`, which takes the thermal figures of the next week.

    `capacity` serves for a day that has none of its own yet.
    """
    week = week_days(monday_after(level_day))
    highest, has_outages = tuple(highest_availability(data, week)), data.has(MAINTENANCE)
    senda = tuple(r for r in data.between(SENDA, week[0], week[-1]) if r.thermal_gwh is not None)
    capacity = capacity or data.one(CAPACITY_GWH, level_day)

    whole_fleet, whole_senda = len(highest) == len(week), len(senda) == len(week)
    known_gwh = exact_total_gwh(highest)
    planned_gwh = sum((row.thermal_gwh or Decimal(0) for row in senda), Decimal(0))
    # What is missing is at least zero, and nothing else is known of it.
    low, high = Fraction(0), _WHOLE_RESERVOIR_PP
    if capacity and highest:
        known_pp = x_points(known_gwh, Fraction(planned_gwh), Fraction(capacity.value))
        low = known_pp if has_outages and whole_senda else low
        high = known_pp if whole_fleet else max(low, high)

    gaps = fleet_gaps(data, week) if not (whole_fleet and has_outages) else ()
    gaps += missing(SENDA, set(week) - {row.day for row in senda}, SENDA_THERMAL)
    gaps += missing(CAPACITY_GWH, [] if capacity else [level_day])
    published = published_x(data, level_day)
    source, exact_pp = XSource.BOUNDED, None
    if not gaps:
        source, exact_pp = XSource.COMPUTED, high
    elif published:
        source, exact_pp, gaps = XSource.PUBLISHED, Fraction(published.x_pp), ()
    return Threshold(
        week[0],
        highest if has_outages else (),
        senda,
        capacity,
        as_decimal(known_gwh) if whole_fleet and has_outages else None,
        planned_gwh if whole_senda else None,
        exact_pp,
        gaps,
        published,
        source,
        (low, high),
    )
