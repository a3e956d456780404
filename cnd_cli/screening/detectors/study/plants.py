"""The plants and their fuels: a figure in another unit, or with a digit lost or added."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.study import FUELS, RIVERS, FuelPrice
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold, name_key
from cnd_cli.core.schema import Extract
from cnd_cli.energy.chains import factor_mw_m3s, plants_below
from cnd_cli.screening.detectors.study.cells import (
    Naming,
    filled,
    grouped_by,
    odd_cell,
    off_nearby,
    typed_as_shares,
)
from cnd_cli.screening.detectors.study.rivers import RiverRecord
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, amount, grouped
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text, quoted

_RANGES = {"heat_rate_mbtu_mwh": "heat_rate_range", "other_cop_kwh": "other_cost_range"}
_GWH_PER_MW_DAY = 0.024
# A plant is built to turbine about this many times its rivers' mean flow.
_FULL_FLOW_RATIO = 2


def _plant(row: Any) -> str:
    return quoted(getattr(row, "plant", row.resource))


def _fuel(row: FuelPrice) -> Text:
    return tr("{name} from {day}", name=quoted(row.fuel), day=row.first_day)


def _outside(
    extract: Extract[Any], rows: Iterable[Any], field: str, name: Naming, usual: tuple[int, ...]
) -> list[Suspect]:
    """A zero is meant: a fuel may be free."""
    low, high = min(usual), max(usual)
    but = tr("outside the usual {low} to {high}", low=Figure(low, 0), high=Figure(high, 0))
    odd = (row for row in filled(rows, field) if not low <= (getattr(row, field) or low) <= high)
    return grouped([odd_cell(extract, row, field, name(row), but) for row in odd])


def of_plants(inputs: ScreeningInputs, extract: Extract[Any], day: date) -> Iterator[Suspect]:
    """Of whichever of the study's columns this table of plants has."""
    rows = inputs.rows(extract)
    for field, parameter in _RANGES.items():
        usual = inputs.rules.integers(f"screening.{parameter}", day)
        yield from _outside(extract, rows, field, _plant, usual)
    yield from typed_as_shares(extract, rows, "icp_pct", _plant)
    for row in filled(rows, "min_mw"):
        if row.cen_mw and row.min_mw > row.cen_mw:
            but = tr("above its CEN of {cen}", cen=amount(row.cen_mw, "MW"))
            yield odd_cell(extract, row, "min_mw", _plant(row), but)


def of_fuels(inputs: ScreeningInputs, day: date) -> Iterator[Suspect]:
    rows = sorted(inputs.rows(FUELS), key=lambda row: row.first_day)
    usual = inputs.rules.integers("screening.fuel_price_range", day)
    for key, own in grouped_by(rows, "fuel").items():
        outside = _outside(FUELS, own, "price_cop_mbtu", _fuel, usual)
        factor = inputs.limit("nearby_factor", day)
        yield from outside or off_nearby(FUELS, own, "price_cop_mbtu", _fuel, factor)
        for row in own:
            burn_gbtu = _full_burn_gbtu(inputs, key, max(day, row.first_day))
            most_gbtu = float(row.max_gbtu_day or 0)
            # A limit far above what can be burnt is one way to say that there is none.
            if 0 < most_gbtu * inputs.limit("fuel_limit_factor", day) < burn_gbtu:
                but = tr("and its plants can burn {most}", most=amount(burn_gbtu, "GBTU"))
                yield odd_cell(FUELS, row, "max_gbtu_day", _fuel(row), but)


def _full_burn_gbtu(inputs: ScreeningInputs, fuel_key: str, day: date) -> float:
    return _GWH_PER_MW_DAY * sum(
        float(plant.cen_mw * (plant.heat_rate_mbtu_mwh or 0))
        for plant in inputs.rows(THERMAL_PLANTS)
        if name_key(plant.fuel or "") == fuel_key
        and (plant.first_day or day) <= day <= (plant.last_day or day)
    )


def of_turbines(inputs: ScreeningInputs, rivers: RiverRecord, day: date) -> Iterator[Suspect]:
    """A plant's CEN over its factor is a flow, which must be of the order of its rivers'."""
    plants = {fold(plant.plant): plant for plant in inputs.rows(CHAINS)}
    reaching_m3s: dict[str, float] = dict.fromkeys(plants, 0.0)
    found = []
    # The study itself says what is wrong with a cascade that cannot be followed.
    with suppress(InputError):
        for river in inputs.rows(RIVERS):
            if first := plants.get(fold(river.plant)):
                for plant in (first, *plants_below(first, plants)):
                    reaching_m3s[fold(plant.plant)] += rivers.usual_m3s(river.river) or 0
        for key, plant in plants.items():
            if not (plant.cen_mw and reaching_m3s[key]):
                continue
            full_m3s = float(plant.cen_mw / factor_mw_m3s(plant))
            usual_m3s = _FULL_FLOW_RATIO * reaching_m3s[key]
            if is_off(full_m3s, usual_m3s, inputs.limit("plant_flow_factor", day)):
                but = tr(
                    "which takes {full} at its factor, and its rivers bring about {usual}[[. "
                    "Check the CEN, the factor and the rivers]]",
                    full=amount(full_m3s, "m3/s"),
                    usual=amount(reaching_m3s[key], "m3/s"),
                )
                found.append(odd_cell(CHAINS, plant, "cen_mw", _plant(plant), but))
    yield from grouped(found)
