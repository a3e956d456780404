"""The thermal plants against each other, and their total against its past."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import combinations, pairwise
from typing import NamedTuple

from cnd_cli.core.calendar import DAY, FIRST_DAY, LAST_DAY
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import name_key
from cnd_cli.screening.detectors.names import DESIGNATOR, letters_apart
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, amount, plain, unlikely
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

_NAMED = 3
_YEAR = 366 * DAY


class FleetSuspect(NamedTuple):
    """A doubt about the fleet, and the days whose availability it bears on."""

    first: date
    last: date
    suspect: Suspect


def fleet_suspects(inputs: ScreeningInputs) -> list[FleetSuspect]:
    plants = inputs.rows(THERMAL_PLANTS)
    return [*_steps(inputs, plants), *_giants(inputs, plants), *_spellings(by_name(plants))]


def by_name(plants: Sequence[ThermalPlant]) -> dict[str, list[ThermalPlant]]:
    named: dict[str, list[ThermalPlant]] = {}
    for plant in plants:
        named.setdefault(name_key(plant.resource), []).append(plant)
    return named


def in_service(plant: ThermalPlant) -> tuple[date, date]:
    return plant.first_day or FIRST_DAY, plant.last_day or LAST_DAY


def _stretches(plants: Sequence[ThermalPlant]) -> Iterator[tuple[date, date, set[ThermalPlant]]]:
    """The plants in service over each run of days on which they stay the same."""
    starts: dict[date, list[ThermalPlant]] = {}
    for plant in plants:
        first, last = in_service(plant)
        starts.setdefault(first, []).append(plant)
        starts.setdefault(last + DAY, [])
    listed: set[ThermalPlant] = set()
    for first, after in pairwise(sorted(starts)):
        listed = {plant for plant in listed if in_service(plant)[1] >= first} | set(starts[first])
        yield first, after - DAY, listed


def _total_mw(plants: set[ThermalPlant]) -> Decimal:
    return sum({name_key(p.resource): p.cen_mw for p in plants}.values(), Decimal(0))


def _steps(inputs: ScreeningInputs, plants: Sequence[ThermalPlant]) -> list[FleetSuspect]:
    """A fall in the total stays in doubt until it returns or is confirmed.

    A rise lapses, since a list may give the day on which each plant was built.
    """
    found: list[FleetSuspect] = []
    # Each fleet trusted in the last year, with its last day. Small falls may add up.
    trusted: list[tuple[date, Decimal, set[ThermalPlant]]] = []
    doubted_mw = None
    for first, last, listed in _stretches(plants):
        total_mw, most = _total_mw(listed), Decimal(inputs.limit("fleet_step_pct", first)) / 100
        off = None
        if total_mw and trusted:
            _, latest_mw, latest = trusted[-1]
            _, peak_mw, peak = max(reversed(trusted), key=lambda fleet: fleet[1])
            if total_mw > peak_mw * (1 + most):
                off = latest
            elif total_mw < peak_mw * (1 - most):
                off = latest if total_mw < latest_mw * (1 - most) else peak
        if off is None:
            trusted = [fleet for fleet in trusted if total_mw and fleet[0] > first - _YEAR]
            trusted += [(last, total_mw, listed)] if total_mw else []
            doubted_mw = None
            continue
        # While the same step goes on, one confirmation settles all of it.
        if not (doubted_mw and abs(total_mw - doubted_mw) <= most * doubted_mw):
            found.append(FleetSuspect(first, last, _step(first, off, listed)))
            doubted_mw = total_mw
        since, _, step = found[-1]
        lapse = since + DAY * inputs.count("fleet_rise_days", first)
        lapses = total_mw > _total_mw(off) and lapse <= last
        found[-1] = FleetSuspect(since, lapse if lapses else last, step)
        if lapses or inputs.confirmation(step.doubt):
            trusted, doubted_mw = [(last, total_mw, listed)], None
    return found


def _step(day: date, before: set[ThermalPlant], after: set[ThermalPlant]) -> Suspect:
    gone, come = (sorted(s, key=lambda p: p.source) for s in (before - after, after - before))
    total_mw, likely_mw = _total_mw(after), _total_mw(before)
    changed = (come or gone) if total_mw > likely_mw or len(gone) <= len(come) else gone
    names = [quoted(plant.resource) for plant in changed]
    why = tr(
        "The thermal plants add up to {value} from {day}, after {expected}. [[Check CEN_MW, Desde "
        "and Hasta of|The change comes from]] {plants}.",
        day=day,
        value=amount(total_mw, "MW", 0),
        expected=amount(likely_mw, "MW", 0),
        plants=", ".join(names[:_NAMED]) + (f" (+{len(names) - _NAMED})" if names[_NAMED:] else ""),
    )
    source = changed[0].source
    doubt = Doubt(THERMAL_PLANTS.name, day, plain(total_mw), plain(likely_mw), source, why, "MW")
    # A plant whose row was replaced goes on for as long as the new row does.
    ends = {name_key(plant.resource): plant.last_day for plant in come}
    swaps = [Swap(THERMAL_PLANTS, plant, None) for plant in come]
    swaps += [
        Swap(THERMAL_PLANTS, p, p._replace(last_day=ends.get(name_key(p.resource))), "last_day")
        for p in gone
    ]
    return Suspect(doubt, tuple(swaps))


def _giants(inputs: ScreeningInputs, plants: Sequence[ThermalPlant]) -> Iterator[FleetSuspect]:
    """A list of one or two rows may hold a whole fleet in each, and is let be."""
    if len({name_key(plant.resource) for plant in plants}) <= 2:
        return
    for plant in plants:
        most_mw = inputs.limit("largest_plant_mw", in_service(plant)[0])
        if plant.cen_mw > most_mw and sum(p.cen_mw > most_mw for p in plants) * 2 < len(plants):
            suspect = unlikely(
                "{name} has a CEN of {value}, far more than any other plant. [[Is it "
                "{expected}?|It may be {expected}.]]",
                THERMAL_PLANTS,
                [plant],
                "cen_mw",
                float(plant.cen_mw) / 10,
                name=quoted(plant.resource),
            )
            yield FleetSuspect(*in_service(plant), suspect)


def _spellings(named: dict[str, list[ThermalPlant]]) -> Iterator[FleetSuspect]:
    """Names a letter apart; or two apart, or one inside the other, with the same CEN."""
    sites: dict[tuple[str, ...], list[str]] = {}
    for key, rows in named.items():
        sites.setdefault(tuple(DESIGNATOR.findall(rows[0].resource.upper())), []).append(key)
    for one, other in (pair for keys in sites.values() for pair in combinations(keys, 2)):
        nested = one in other or other in one
        if not nested and len(set(one) ^ set(other)) > 4:
            continue
        apart = letters_apart(one, other)
        for pair in ((a, b) for a in named[one] for b in named[other]):
            kept, extra = sorted(pair, key=lambda plant: plant.source)
            first, last = max(in_service(p)[0] for p in pair), min(in_service(p)[1] for p in pair)
            twin = kept.cen_mw == extra.cen_mw and (nested or apart <= 2)
            if first <= last and min(len(one), len(other)) > 4 and (twin or apart <= 1):
                why = tr(
                    "{name} and {other} ({source}) both count, and look like two spellings of "
                    "one plant.",
                    source=kept.source,
                    name=quoted(extra.resource),
                    other=quoted(kept.resource),
                )
                doubt = Doubt(
                    THERMAL_PLANTS.name, None, extra.resource, kept.resource, extra.source, why
                )
                yield FleetSuspect(
                    first, last, Suspect(doubt, (Swap(THERMAL_PLANTS, extra, None),))
                )
