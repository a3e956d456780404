"""The inflows that a proposal takes a percentage of."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK, days
from cnd_cli.core.catalogue.weekly import MEAN_INFLOWS_GWH
from cnd_cli.core.catalogue.xm import INFLOW_SCENARIOS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.messages import tr
from cnd_cli.core.text import days_text
from cnd_cli.storage.programme.forecast import Forecast

_LEAP_YEAR, _LEAP_YEAR_DAYS = 2000, 366
# Any shorter hole is within a month of XM's mean, which is one figure a month.
_HARMLESS_HOLE_DAYS = 7


def _position(day: date) -> int:
    return day.replace(year=_LEAP_YEAR).timetuple().tm_yday


def climatology(data: Dataset, wanted: Sequence[date]) -> Forecast:
    """The latest historical mean known for each date; dates never seen lie on a straight line."""
    last = data.last_day(MEAN_INFLOWS_GWH)
    if last is None:
        raise MissingDataError(
            "There are no historical mean inflows (AporEnerMediHist) before that date. Add a "
            "year of them, or XM's senda workbook with --hydrology study-mean."
        )
    rows = data.tolerant().between(MEAN_INFLOWS_GWH, last - 2 * _LEAP_YEAR_DAYS * DAY, last)
    known = {_position(row.day): row.value for row in rows}
    ring = [at + turn * _LEAP_YEAR_DAYS for turn in (-1, 0, 1) for at in sorted(known)]
    gwh, guessed = {}, []
    for day in wanted:
        at = _position(day)
        if at in known:
            gwh[day] = known[at]
            continue
        before, after = ring[bisect_left(ring, at) - 1], ring[bisect_left(ring, at)]
        low, high = (known[(end - 1) % _LEAP_YEAR_DAYS + 1] for end in (before, after))
        gwh[day] = low + (high - low) * (at - before) / (after - before)
        if after - before > _HARMLESS_HOLE_DAYS:
            guessed.append(day)
    warning = tr(
        "AporEnerMediHist has no year with the dates of {listed}. A straight line stands in, which "
        "may miss a whole wet or dry season. Add a full year of it.",
        listed=days_text(guessed),
    )
    origin = tr(
        "The latest historical mean (AporEnerMediHist) of each date, or a line across its gaps."
    )
    return Forecast(gwh, origin, (warning,) if guessed else ())


def study_inflows(data: Dataset, wanted: Sequence[date], series: str) -> Forecast:
    """The `min`, `mean` or `max` of the weekly scenarios in XM's senda workbook."""
    rows = data.between(INFLOW_SCENARIOS, wanted[0] - WEEK, wanted[-1])
    gwh: dict[date, Decimal] = {}
    for row in rows:
        gwh.update(
            dict.fromkeys(days(row.day, row.day + WEEK - DAY), getattr(row, f"{series}_gwh"))
        )
    lacking = [day for day in wanted if day not in gwh]
    # A study's 78 weeks end a few days short of 18 months.
    if not gwh or any(not max(gwh) < day <= max(gwh) + WEEK for day in lacking):
        raise MissingDataError(
            "The study's inflow scenarios do not cover {days}. Add the senda workbook of that "
            "season and give its date as --date, or use --hydrology historical.",
            days=days_text(lacking),
        )
    listed, file = days_text(lacking), rows[0].source.file
    warning = tr("The study's inflows end before {listed}: its last week stands in.", listed=listed)
    origin = tr(
        "The weekly {series} of the study's scenarios, from {file}.", series=series, file=file
    )
    return Forecast(
        gwh | dict.fromkeys(lacking, gwh[max(gwh)]), origin, (warning,) if lacking else ()
    )
