"""What a thermal plant last declared: its heat rate and its CEN."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from cnd_cli.core.catalogue.measures.gas import EFFICIENCIES
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.measures.inputs import OfPlant, divisor, last_by_plant, row_for
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted


class Declarations:
    def __init__(self, data: Dataset, day: date) -> None:
        self._data = data
        self._day = day
        known = [row for row in data.rows(EFFICIENCIES) if (row.declared_on or day) <= day]
        known.sort(key=lambda row: row.declared_on or date.min)
        self._heat_rates = last_by_plant(known)
        self._capacities = last_by_plant(row for row in known if row.cen_mw is not None)

    def heat_rate_mbtu_mwh(self, plant: OfPlant, why: Text) -> tuple[Decimal, Source]:
        row = row_for(
            plant, self._heat_rates, EFFICIENCIES, tr("{why} on {day}", why=why, day=self._day)
        )
        return divisor(row.heat_rate_mbtu_mwh, row, "Eficiencia_MBTU_MWh"), row.source

    def cen_mw(self, plants: Sequence[OfPlant]) -> dict[str, tuple[Decimal, Source]]:
        """The last value that each declared (CREG 101 083/2025 art. 4 par. 2)."""
        found, missing = {}, []
        for plant in plants:
            key = fold(plant.resource)
            row = self._capacities.get(key) or self._fleet.get(key)
            if row is None or row.cen_mw is None:
                missing.append(plant)
            else:
                found[plant.resource] = divisor(row.cen_mw, row, "CEN_MW"), row.source
        if missing:
            first, *others = missing
            names = ", ".join(quoted(plant.resource) for plant in others)
            problem = tr(
                "{source}: {resource} has no CEN declared by {day}, and the offer cap divides its "
                "start-stop price by it.[[ Give its CEN_MW in eficiencias or in termicas, or mend "
                "the name.]]",
                source=first.source,
                resource=quoted(first.resource),
                day=self._day,
            )
            more = tr("The same goes for {names}.", names=names) if others else None
            raise MissingDataError(joined((problem, more)))
        return found

    @cached_property
    def _fleet(self) -> dict[str, ThermalPlant]:
        fleet = self._data.rows_for(THERMAL_PLANTS, self._day, self._day)
        known = [row for row in fleet if (row.first_day or self._day) <= self._day]
        known.sort(key=lambda row: (row.first_day or date.min, row.last_day or date.max))
        return last_by_plant(known)
