"""Declared availability against each resource's CEN, its maintenance, its offer and its past."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from math import log10
from statistics import mean, median
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, PERIODS, WEEK
from cnd_cli.core.catalogue.market import (
    AVAILABILITY,
    KNOWN_UNITS,
    OFFER_PRICES,
    RESERVOIRS,
    UNITS,
    OfferPrice,
    UnitAvailability,
)
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import fold
from cnd_cli.dispatch.offers import is_thermal
from cnd_cli.dispatch.units import Owners
from cnd_cli.screening.detectors.fleet import in_service
from cnd_cli.screening.detectors.names import DailyNames, likely_name, renamed
from cnd_cli.screening.inputs import FEWEST, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, amount, grouped, plain, unlikely
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted

_HOUR = timedelta(hours=1)


class DeclaredAvailability(NamedTuple):
    """A priced resource with its units, or a unit that has no price."""

    name: str
    offer: OfferPrice | None
    rows: Sequence[UnitAvailability]
    # In periods 1 to 24.
    hourly_mw: Sequence[float]

    @property
    def peak_mw(self) -> float:
        return max(self.hourly_mw)


def _hourly_mw(rows: Sequence[UnitAvailability]) -> list[float]:
    by_unit: dict[str, dict[int | None, float]] = {}
    for row in rows:
        by_unit.setdefault(fold(row.unit), {})[row.period] = float(row.available_mw)
    return [sum(mw.get(p, mw.get(None, 0)) for mw in by_unit.values()) for p in PERIODS]


class AvailabilityDetector:
    def __init__(self, inputs: ScreeningInputs, offers: DailyNames) -> None:
        self._inputs, self._offers = inputs, offers
        self._units = DailyNames(inputs, AVAILABILITY, "unit", self._is_missed)
        self._on = cache(self._declared_on)
        self._rated = cache(self._rated_on)

    def _declared_on(self, day: date) -> dict[str, DeclaredAvailability]:
        offers = {fold(rows[0].resource): rows[0] for rows in self._offers.on(day).values()}
        owners = Owners(offers, self._inputs.rows(UNITS), self._inputs.rows(KNOWN_UNITS))
        owned: dict[str, list[UnitAvailability]] = {key: [] for key in offers}
        for rows in self._units.on(day).values():
            owner = owners.of(rows[0].unit)
            owned.setdefault(owner if owner in offers else fold(rows[0].unit), []).extend(rows)
        return {
            key: DeclaredAvailability(
                offers[key].resource if key in offers else rows[0].unit,
                offers.get(key),
                rows,
                _hourly_mw(rows),
            )
            for key, rows in owned.items()
        }

    def _week(self, key: str, day: date) -> list[DeclaredAvailability]:
        listed = (self._on(earlier).get(key) for earlier in self._units.before(day))
        return [declared for declared in listed if declared and declared.rows]

    def _rated_on(self, day: date) -> dict[str, Any]:
        """By resource, the row that gives its CEN. Of a reservoir's, the week's highest."""
        levels = sorted(self._inputs.between(RESERVOIRS, day - WEEK, day), key=lambda r: r.cen_mw)
        plants = [p for p in self._inputs.rows(THERMAL_PLANTS) if _serves(p, day)]
        rows: list[Any] = [*levels, *plants]
        return {fold(row.resource): row for row in rows}

    def _most_mw(self, key: str, day: date) -> list[float] | None:
        """In each period, the CEN less the maintenance that takes all of that hour."""
        if key not in self._rated(day):
            return None
        outages = [row for row in self._inputs.rows(MAINTENANCE) if fold(row.resource) == key]
        cen_mw, midnight = self._rated(day)[key].cen_mw, datetime.combine(day, time())
        hours = ((midnight + _HOUR * (period - 1), midnight + _HOUR * period) for period in PERIODS)
        out = (sum(o.out_mw for o in outages if o.start <= a and b <= o.end) for a, b in hours)
        return [max(0.0, float(cen_mw - out_mw)) for out_mw in out]

    def _is_missed(self, rows: Sequence[UnitAvailability], day: date) -> bool:
        most_mw = self._most_mw(fold(rows[0].unit), day)
        return any(row.available_mw for row in rows) and (most_mw is None or any(most_mw))

    def suspects(self, day: date) -> list[Suspect]:
        if not (self._offers.on(day) and self._units.on(day)):
            return []
        changes = self._units.changes(day)
        # A name that came or went explains its own lack of a match.
        moved = {
            fold(row.unit if swap.extract is AVAILABILITY else row.resource)
            for suspect in (*changes, *self._offers.changes(day))
            for swap in suspect.swaps
            for row in (swap.row, swap.likely)
            if row
        }
        steady = {
            key: declared
            for key, declared in self._on(day).items()
            if not moved & {key, *(fold(row.unit) for row in declared.rows)}
        }
        too_high = [s for key, d in steady.items() for s in self._too_high(key, d, day)]
        groups = (changes, too_high, self._other_unit(steady, day), self._unmatched(steady, day))
        return [suspect for group in groups for suspect in grouped(list(group))]

    def _room_mw(self, size_mw: float, day: date) -> float:
        limit = self._inputs.limit
        return max(size_mw * limit("above_cen_pct", day) / 100, limit("least_mw", day))

    def _too_high(self, key: str, declared: DeclaredAvailability, day: date) -> Iterator[Suspect]:
        most_mw, week = self._most_mw(key, day), self._week(key, day)
        if most_mw is None:
            yield from self._above_its_week(declared, week, day)
            return
        if all(row.period is None for row in declared.rows):
            most_mw = [mean(most_mw)] * len(PERIODS)
        rated = self._rated(day)[key]
        room_mw = self._room_mw(float(rated.cen_mw), day)
        if all(mw <= most + room_mw for mw, most in zip(declared.hourly_mw, most_mw, strict=True)):
            return
        # Where most days declare as much, it is the CEN that is doubted.
        usual_mw = median([d.peak_mw for d in week] or [0])
        if usual_mw > max(float(rated.cen_mw) + room_mw, declared.peak_mw - room_mw):
            yield _wrong_cen(rated, declared.name, usual_mw)
            return
        said = tr("its CEN ({source}) less maintenance", source=rated.source)
        yield _capped(declared, most_mw, said)

    def _above_its_week(
        self, declared: DeclaredAvailability, week: Sequence[DeclaredAvailability], day: date
    ) -> Iterator[Suspect]:
        """With no CEN known. A priced plant has more room: it may be back from an outage."""
        if len([d for d in week if d.peak_mw]) < FEWEST:
            return
        best_mw = [max(hours) for hours in zip(*(d.hourly_mw for d in week), strict=True)]
        factor = self._inputs.limit("point_factor" if declared.offer else "unpriced_factor", day)
        room_mw = max(max(best_mw) * (factor - 1), self._inputs.limit("least_mw", day))
        if any(mw > best + room_mw for mw, best in zip(declared.hourly_mw, best_mw, strict=True)):
            yield _capped(declared, best_mw, tr("its most of the week before"))

    def _other_unit(self, steady: dict[str, DeclaredAvailability], day: date) -> Iterator[Suspect]:
        """A plant may fall to any figure, but not to an exact tenth, nor a fleet at once."""
        ratios: dict[str, float] = {}
        for key, declared in steady.items():
            peaks = [d.peak_mw for d in self._week(key, day) if d.peak_mw]
            rated = self._rated(day).get(key)
            usual_mw = median(peaks) if peaks else float(rated.cen_mw) if rated else 0
            if declared.peak_mw and usual_mw:
                ratios[key] = usual_mw / declared.peak_mw
        far = {key for key, r in ratios.items() if r > self._inputs.limit("point_factor", day)}

        def kind(key: str) -> bool | None:
            offer = steady[key].offer
            return is_thermal(offer) if offer else None

        for key in sorted(far):
            fleet = [other for other in ratios if kind(other) == kind(key)]
            power = 10 ** round(log10(ratios[key]))
            is_whole_fleet = len(far.intersection(fleet)) > max(1, len(fleet) / 2)
            if is_whole_fleet or abs(ratios[key] / power - 1) < 0.02:
                likely_mw = [mw * power for mw in steady[key].hourly_mw]
                yield _capped(steady[key], likely_mw, None)

    def _unmatched(self, steady: dict[str, DeclaredAvailability], day: date) -> Iterator[Suspect]:
        """An offer with no unit, or a plant's unit with no offer, though no name has changed."""
        unpriced = {d.name: d for d in steady.values() if d.offer is None}
        for key, declared in steady.items():
            if declared.rows or declared.offer is None:
                continue
            if near := likely_name(declared.name, unpriced):
                yield self._misspelt(declared.offer, unpriced.pop(near), day)
            elif any(most_mw := self._most_mw(key, day) or ()):
                yield _without_units(declared.offer, mean(most_mw))
        for declared in unpriced.values():
            is_large = declared.peak_mw > self._inputs.rules.decimal(_LARGEST_UNPRICED, day)
            if is_large and (rated := self._rated(day).get(fold(declared.name))):
                yield _without_offer(declared, rated)

    def _misspelt(self, offer: OfferPrice, unit: DeclaredAvailability, day: date) -> Suspect:
        why = tr(
            "{name} has an offer and no availability, and {other} ({source}) the reverse. [[Are "
            "they one resource?|They may be one resource.]]",
            name=quoted(offer.resource),
            other=quoted(unit.name),
            source=unit.rows[0].source,
        )
        doubt = Doubt(OFFER_PRICES.name, None, offer.resource, unit.name, offer.source, why)
        if fold(offer.resource) in self._rated(day):
            return Suspect(doubt, renamed(AVAILABILITY, unit.rows, "unit", offer.resource))
        return Suspect(doubt, renamed(OFFER_PRICES, [offer], "resource", unit.name))

    def of_fleet(self, day: date) -> Iterator[Suspect]:
        """`termicas` against what the plants declared in the week up to `day`."""
        recent = self._units.before(day + DAY)
        if not (recent and self._inputs.rows(THERMAL_PLANTS)):
            return
        plants = {k: p for k, p in self._rated(recent[0]).items() if isinstance(p, ThermalPlant)}
        peaks: dict[str, list[float]] = {}
        offers: dict[str, OfferPrice] = {}
        for earlier in recent:
            for key, declared in self._on(earlier).items():
                if declared.offer and is_thermal(declared.offer):
                    offers.setdefault(key, declared.offer)
                    peaks.setdefault(key, []).append(declared.peak_mw)
        for key, values in peaks.items():
            if len(values) * 2 <= len(recent) or not any(values):
                continue
            usual_mw = median(filter(None, values))
            if key in plants:
                cen_mw = float(plants[key].cen_mw)
                is_low = usual_mw > cen_mw + self._room_mw(cen_mw, day)
                if is_low or cen_mw > max(values) * self._inputs.limit("idle_cen_factor", day):
                    yield _wrong_cen(plants[key], plants[key].resource, usual_mw)
            # Only where the two tables otherwise agree on their names.
            elif plants.keys() <= peaks.keys() and len(peaks) - len(plants) <= FEWEST:
                yield _unlisted(offers[key], usual_mw)


_LARGEST_UNPRICED = "dispatch.largest_unpriced_mw"


def _serves(plant: ThermalPlant, day: date) -> bool:
    first, last = in_service(plant)
    return first <= day <= last


def _capped(
    declared: DeclaredAvailability, likely_mw: Sequence[float], limit: Text | None
) -> Suspect:
    """Its rows brought down to `limit`; or, with none, up to their likely unit."""
    factors = [
        (min(likely, mw) if limit else likely) / mw if mw else 1
        for likely, mw in zip(likely_mw, declared.hourly_mw, strict=True)
    ]
    swaps = []
    for row in declared.rows:
        factor = factors[row.period - 1] if row.period else mean(factors)
        if factor != 1:
            likely = row._replace(available_mw=round(row.available_mw * Decimal(factor), 3))
            swaps.append(Swap(AVAILABILITY, row, likely, "available_mw"))
    _, row, likely, _ = max(swaps, key=lambda s: abs(s.row.available_mw - s.likely.available_mw))
    at = (row.period or 1) - 1
    said = tr(
        "{name} declares {value} on {day}.",
        name=quoted(declared.name),
        value=amount(declared.hourly_mw[at], "MW", 1 if limit else 3),
        day=row.day,
    )
    expected = amount(likely_mw[at], "MW")
    reason = (
        tr("That is above {expected}, {limit}.", expected=expected, limit=limit)
        if limit
        else tr(
            "[[Is that {expected} in another unit, or with a digit lost?|It may be {expected} in "
            "another unit, or with a digit lost.]]",
            expected=expected,
        )
    )
    values = plain(row.available_mw), plain(likely.available_mw)
    doubt = Doubt(AVAILABILITY.name, row.day, *values, row.source, joined([said, reason]), "MW")
    return Suspect(doubt, tuple(swaps))


def _wrong_cen(rated: Any, name: str, declared_mw: float) -> Suspect:
    suspect = unlikely(
        "The CEN of {name} is {value}, and it declares about {expected} day after day.",
        THERMAL_PLANTS if isinstance(rated, ThermalPlant) else RESERVOIRS,
        [rated],
        "cen_mw",
        declared_mw,
        name=quoted(name),
    )
    # It lasts, so one confirmation serves for every day.
    return replace(suspect, doubt=replace(suspect.doubt, day=None))


def _without_units(offer: OfferPrice, likely_mw: float) -> Suspect:
    why = tr(
        "{name} has an offer on {day} and no availability, though no maintenance takes it out.",
        name=quoted(offer.resource),
        day=offer.day,
    )
    row = UnitAvailability(offer.day, offer.resource, None, Decimal(round(likely_mw)), offer.source)
    doubt = Doubt(AVAILABILITY.name, None, offer.resource, None, offer.source, why)
    return Suspect(doubt, (Swap(AVAILABILITY, None, row),))


def _without_offer(unit: DeclaredAvailability, rated: Any) -> Suspect:
    why = tr(
        "{name} is available on {day} and has no offer, so it would run at no cost. It is a "
        "dispatched plant[[ in {source}]].",
        name=quoted(unit.name),
        day=unit.rows[0].day,
        source=rated.source,
    )
    doubt = Doubt(OFFER_PRICES.name, None, unit.name, None, unit.rows[0].source, why)
    return Suspect(doubt, tuple(Swap(AVAILABILITY, row, None) for row in unit.rows))


def _unlisted(offer: OfferPrice, declared_mw: float) -> Suspect:
    why = tr(
        "{name} offers as a thermal plant and declares about {size}, but [[termicas does not list "
        "it|it is not listed as a thermal plant]] in service.",
        name=quoted(offer.resource),
        size=amount(declared_mw, "MW", 0),
    )
    row = ThermalPlant(offer.resource, Decimal(round(declared_mw)), None, None, source=offer.source)
    doubt = Doubt(THERMAL_PLANTS.name, None, offer.resource, None, offer.source, why)
    return Suspect(doubt, (Swap(THERMAL_PLANTS, None, row),))
