"""A part of a document that cannot be computed, and what it lacks, in both languages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from cnd_cli.core.calendar import DAY, PERIODS, monday_after, week_days
from cnd_cli.core.catalogue.market import AVAILABILITY, HOURLY_DEMAND, OFFER_PRICES, RESERVOIRS
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, GENERATION, INFLOWS_GWH, SENDA, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text
from cnd_cli.publish.documents.parts.figures import capitalised
from cnd_cli.statute.availability import availability_gaps
from cnd_cli.statute.gaps import gap, listed
from cnd_cli.storage.programme.cycle import friday_before

T = TypeVar("T")


@dataclass(frozen=True)
class Part(Generic[T]):
    """A result, or why there is none."""

    result: T | None
    error: InputError | None = None
    problems: tuple[Text, ...] = ()

    def required(self) -> T:
        """The result, for another part that rests on it."""
        if self.result is None:
            raise self.error or ValueError("this part is not due")
        return self.result


def attempt(name: Text, compute: Callable[[], T], gaps: Callable[[], Sequence[Text]]) -> Part[T]:
    """Errors are in English alone, so Spanish names the missing inputs wherever it can."""
    try:
        return Part(compute())
    except InputError as error:
        lacking = _gaps_behind(error, gaps)
        cause = (
            f"Datos que faltan: {listed(lacking).es}." if lacking else f"Detalle en inglés: {error}"
        )
        problem = Text(
            f"{capitalised(name).en} cannot be computed. {error}",
            f"No se puede calcular {name.es}. {cause}",
        )
        return Part(None, error, (problem,))


def _gaps_behind(error: InputError, gaps: Callable[[], Sequence[Text]]) -> Sequence[Text]:
    if not isinstance(error, MissingDataError):
        return ()
    try:
        return gaps()
    except InputError:
        return ()


def thermal_gaps(data: Dataset, rules: Rules, day: date) -> tuple[Text, ...]:
    """The inputs that are plainly absent for the table computed on `day`."""
    data, week = data.as_of(day), week_days(monday_after(day))
    gaps = availability_gaps(data, week)
    gaps += gap(SENDA.name, [] if data.one(SENDA, week[-1]) else [week[-1]])
    oldest = day - DAY * rules.integer("thermal.oldest_volume_days", day)
    if (data.last_day(VOLUME_GWH) or date.min) < oldest:
        gaps += gap(VOLUME_GWH.name, [day - DAY])
    if data.last_day(CAPACITY_GWH) is None:
        gaps += gap(CAPACITY_GWH.name, [day - DAY])
    if data.between(APPROVED_ASSUMPTIONS, week[0], week[-1]):
        return gaps
    recent = day - DAY * rules.integer("forecast.demand_days", day)
    return gaps + tuple(
        tr("{name} since {day} (or approved supuestos)", name=name, day=recent)
        for name, last in (
            (INFLOWS_GWH.name, data.last_day(INFLOWS_GWH)),
            (GENERATION.name, data.last_day(GENERATION)),
        )
        if (last or date.min) < recent
    )


def storage_gaps(data: Dataset, rules: Rules, day: date) -> tuple[Text, ...]:
    """The inputs that are plainly absent for the storage of `day`."""
    present = {
        OFFER_PRICES.name: bool(data.on(OFFER_PRICES, day)),
        AVAILABILITY.name: bool(data.on(AVAILABILITY, day)),
        HOURLY_DEMAND.name: len(data.on(HOURLY_DEMAND, day)) == len(PERIODS),
    }
    gaps = tuple(text for name, there in present.items() if not there for text in gap(name, [day]))
    gaps += gap(RESERVOIRS.name, [] if data.last_day(RESERVOIRS, day) else [day - DAY])
    return gaps + thermal_gaps(data, rules, friday_before(day))
