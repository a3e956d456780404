"""What a thermal plant last declared: its heat rate and its CEN."""

from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures import EFFICIENCIES
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.schema import Source
from cnd_cli.core.text import fold, quoted
from cnd_cli.measures.inputs import OfPlant, divisor, last_by_plant, row_for


class Declarations:
    def __init__(self, data: Dataset, day: date) -> None:
        self._data = data
        self._day = day
        known = [row for row in data.rows(EFFICIENCIES) if (row.declared_on or day) <= day]
        known.sort(key=lambda row: row.declared_on or date.min)
        self._heat_rates = last_by_plant(known)
        self._capacities = last_by_plant(row for row in known if row.cen_mw is not None)

    def heat_rate_mbtu_mwh(self, plant: OfPlant, why: str) -> tuple[Decimal, Source]:
        row = row_for(plant, self._heat_rates, EFFICIENCIES, f"{why} on {self._day}")
        return divisor(row.heat_rate_mbtu_mwh, row, "Eficiencia_MBTU_MWh"), row.source

    def cen_mw(self, plant: OfPlant) -> tuple[Decimal, Source]:
        """The last value declared (CREG 101 083/2025 art. 4 par. 2)."""
        key = fold(plant.resource)
        if (own := self._capacities.get(key)) and own.cen_mw is not None:
            return divisor(own.cen_mw, own, "CEN_MW"), own.source
        listed = [
            row
            for row in self._data.rows(THERMAL_PLANTS)
            if fold(row.resource) == key and (row.first_day or self._day) <= self._day
        ]
        if not listed:
            raise MissingDataError(
                f"{plant.source}: {quoted(plant.resource)} has no CEN declared by {self._day}, and "
                "the offer cap divides its start-stop price by it. "
                "Give its CEN_MW in eficiencias or in termicas, or mend the name."
            )
        row = max(listed, key=lambda row: (row.first_day or date.min, row.last_day or date.max))
        return divisor(row.cen_mw, row, "CEN_MW"), row.source
