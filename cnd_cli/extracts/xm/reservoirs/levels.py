"""`niveles`, from PARATEC's guide curves and NEP."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.study import OperatingLevels
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind, Source
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.translation.messages import place
from cnd_cli.translation.text import quoted

MONTHS = "january february march april may june july august september october november december"
_VOLUME = Column("", Kind.NUMBER, "Mm3", blank=Blank.NONE, high=100_000)
_Months = list[Decimal | None]


def operating_levels(
    file: DataFile, name: str, item: dict[str, Any], nep: tuple[Decimal, ...] | None, source: Source
) -> Iterator[OperatingLevels]:
    """Of one reservoir. PARATEC lacks the operating minima, so the alert level is the NEP."""
    lowest, highest = (_curve_pct(file, item, word, source) for word in ("minima", "maxima"))
    alert: _Months = [share * 100 for share in nep] if nep else [None] * 12
    for month, levels in enumerate(zip(lowest, alert, highest, strict=True), 1):
        if levels != (None, None, None):
            yield OperatingLevels(name, month, *levels, source)


def _curve_pct(file: DataFile, item: dict[str, Any], word: str, source: Source) -> _Months:
    """A guide curve is in Mm³, and counts the water under the useful range too."""

    def read(entry: dict[str, Any], *headers: str) -> _Months:
        table = replace(TypedTable.of_objects(file.origin, [entry]), lines=[source.line])
        return [value for (value,) in table.read(*(replace(_VOLUME, header=h) for h in headers))]

    curves = item.get("operatingCurve")
    for curve in curves if isinstance(curves, list) else ():
        if isinstance(curve, dict) and fold(str(curve.get("operatingCurveName"))).endswith(word):
            bottom, useful = read(item, "minTechnicalVolume", "usefulVolume")
            if bottom is None or not useful:
                raise InputError(
                    "{where}: {name} has a guide curve, but no minTechnicalVolume or "
                    "usefulVolume. Download it again.",
                    where=place(file.name, source.line),
                    name=quoted(item.get("reservoir")),
                )
            return [
                None
                if mm3 is None
                else round(min(max(mm3 - bottom, Decimal(0)) / useful, Decimal(1)) * 100, 2)
                for mm3 in read(curve, *MONTHS.split())
            ]
    return [None] * 12
