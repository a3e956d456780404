"""Doubts about the energy study's tables. A study is too slow to solve again for each of them."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO
from cnd_cli.core.catalogue.study import (
    FLOWS,
    FUELS,
    MEAN_FLOWS,
    OPERATING_LEVELS,
    PLANT_DETAILS,
    RESERVES,
)
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.catalogue.xm import FLOOR_CURVE
from cnd_cli.core.schema import Extract
from cnd_cli.screening.detectors.study import plans, plants, reserves
from cnd_cli.screening.detectors.study.rivers import RiverRecord
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect

STUDY_TABLES: tuple[Extract[Any], ...] = (
    *(CHAINS, THERMAL_PLANTS, PLANT_DETAILS, FUELS, RESERVES, FLOWS, MEAN_FLOWS),
    *(SENDA_SCENARIO, OPERATING_LEVELS, FLOOR_CURVE),
)


def study_suspects(
    inputs: ScreeningInputs, spans: Mapping[Extract[Any], tuple[date, date]], day: date
) -> Iterator[Suspect]:
    """Of the tables in `spans`, over the days given for each, by the thresholds of `day`."""
    rivers = RiverRecord(
        inputs, inputs.between(FLOWS, *spans[FLOWS]) if FLOWS in spans else (), day
    )
    typed = list(plants.of_plants(inputs, PLANT_DETAILS, day))
    # The study's plants take these cells as their own, under another file's name.
    cells = {(suspect.doubt.unit, suspect.doubt.value) for suspect in typed}

    def of_plants(extract: Extract[Any]) -> Iterator[Suspect]:
        found = plants.of_plants(inputs, extract, day)
        yield from (s for s in found if (s.doubt.unit, s.doubt.value) not in cells)

    # Generators, so that a table that the result did not read is not read here either.
    by_table: list[tuple[Extract[Any], Iterable[Suspect]]] = [
        (THERMAL_PLANTS, typed),
        (THERMAL_PLANTS, of_plants(THERMAL_PLANTS)),
        (CHAINS, of_plants(CHAINS)),
        (CHAINS, plants.of_turbines(inputs, rivers, day)),
        (FUELS, plants.of_fuels(inputs, day)),
        (RESERVES, reserves.of_reserves(inputs, *spans.get(RESERVES, (day, day)))),
        (FLOWS, rivers.of_flows()),
        (MEAN_FLOWS, rivers.of_means()),
        (SENDA_SCENARIO, plans.of_scenario(inputs, day)),
        (OPERATING_LEVELS, plans.of_levels(inputs, day)),
        (FLOOR_CURVE, plans.of_car(inputs, day)),
    ]
    for extract, suspects in by_table:
        if extract in spans:
            yield from suspects
