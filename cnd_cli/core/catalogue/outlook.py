"""Extracts of the outlook."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr


class OniMonth(NamedTuple):
    month: date
    oni_c: Decimal
    source: Source


ONI = Extract(
    "oni",
    tr("NOAA's Oceanic Niño Index, not the relative RONI. Optional: it sharpens the outlook"),
    OniMonth,
    (
        Column("Mes", Kind.MONTH, meaning=tr("the middle month of NOAA's three")),
        Column("ONI", Kind.NUMBER, "°C", "", Blank.GAP, low=-5, high=5),
    ),
    key=("month",),
    example=("2026-06-01,1.4",),
    is_dispensable=True,
)
