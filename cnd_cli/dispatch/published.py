"""The thermal generation of XM's own ideal pre-dispatch, from its PrId file."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.market import KNOWN_UNITS, OFFER_PRICES, PUBLISHED_GENERATION, UNITS
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.core.serialise import english
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.offers import is_thermal
from cnd_cli.dispatch.units import Owners
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

UNTRIED_NOTE = tr(
    "[[XM's thermal generation is read from its PrId file, by a reader untried on real "
    "files.|XM's thermal generation is read from its published pre-dispatch, by a method not yet "
    "tried on real data.]]"
)


@dataclass(frozen=True)
class XmThermal:
    # None where the file cannot be read, or none of its names is known to be thermal.
    thermal_gwh: Decimal | None
    file: str
    warnings: tuple[Text, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "thermal_gwh": self.thermal_gwh,
            "note": UNTRIED_NOTE.en,
            "warnings": english(self.warnings),
        }


def xm_thermal(data: Dataset, day: date) -> XmThermal | None:
    """None where DATA has no PrId of that day. A PrId does not say which of its rows is thermal."""
    try:
        rows = data.on(PUBLISHED_GENERATION, day)
    except InputError as error:
        # No result hangs on this figure, and the fault may be the untried reader's.
        unread = tr("XM's thermal generation of {day} is left out. {error}", day=day, error=error)
        return XmThermal(None, "PrId", (unread,))
    if not rows:
        return None
    file, thermal = rows[0].source.file, _thermal_resources(data, day)
    owners = Owners(thermal, data.rows(UNITS), data.rows(KNOWN_UNITS))
    owned = [(owners.of(row.resource), row.energy_mwh) for row in rows]
    found = [(owner, mwh) for owner, mwh in owned if owner in thermal]
    if not found:
        none = tr(
            "[[{file}|XM's pre-dispatch]] names no thermal resource of the day's offers or of "
            "[[termicas|the list of thermal plants]], so it gives no thermal generation.[[ Supply "
            "that day's OFEI, or list its names in unidades.]]",
            file=file,
        )
        return XmThermal(None, file, (none,))
    named = {owner for owner, _ in found}
    absent = [name for key, name in sorted(thermal.items()) if key not in named]
    total_gwh = total(mwh for _, mwh in found) / MWH_PER_GWH
    too_low = tr(
        "[[{file} has no row for|XM's pre-dispatch lacks]] these thermal resources, so XM's total "
        "may be too low: {names}.[[ If it calls them otherwise, give those names in unidades "
        "(Unidad,Recurso).]]",
        file=file,
        names=", ".join(absent),
    )
    return XmThermal(total_gwh, file, (too_low,) if absent else ())


def _thermal_resources(data: Dataset, day: date) -> dict[str, str]:
    """By folded name: those of the day's offers, as in our own figure, or else of termicas."""
    try:
        offers = data.on(OFFER_PRICES, day)
    except MissingDataError:
        offers = ()
    if offers:
        names = [offer.resource for offer in offers if is_thermal(offer)]
    else:
        names = [
            plant.resource
            for plant in data.rows(THERMAL_PLANTS)
            if (plant.first_day or day) <= day <= (plant.last_day or day)
        ]
    return {fold(name): name for name in names}
