"""iMAR, the ideal pre-dispatch's prices: rows of a label and 24 values in COP/MWh."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import PUBLISHED_PRICES, PublishedPrice
from cnd_cli.core.catalogue.weekly import PREDISPATCH, HourlyPrice
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Source
from cnd_cli.extracts.daily_files.lines import lines, repeated, report_unread, start_of
from cnd_cli.extracts.daily_files.names import day_of, is_text, name_pattern
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import DailySupply, Reading
from cnd_cli.translation.messages import tr

NAME = name_pattern("iMAR")
_FIRST_ROW = re.compile(r'\s*"Costo Marginal"\s*,?\s*\d')
# XM has left out the comma after a label.
_RUN_ON = re.compile(r"(Costo Marginal|Delta|MPO)\s*([+-]?[\d.]+)", re.IGNORECASE)
_COST, _DELTA, _MPO = "costomarginal", "delta", "mpo"
_MOST_COP_MWH = 1e9
_MWH_TO_KWH = -3
# Each of the three rows is rounded to the peso.
_ROUNDING_COP_MWH = 2


class ImarRow(NamedTuple):
    prices_cop_mwh: list[Decimal]
    source: Source


def recognise(file: DataFile) -> Reading | None:
    """By its name and folder, since it has no date inside."""
    named = NAME.match(file.path.stem)
    if named is None:
        if _FIRST_ROW.match(start_of(file)):
            raise InputError(
                "{file}: this is an iMAR, which has no date inside. Save it as "
                "YYYY-MM/iMARmmdd.txt.",
                file=file.name,
            )
        return None
    if not is_text(file):
        return None
    if named["abroad"]:
        return Reading(tr("an iMAR that includes demand abroad; only the national one is used"))
    day = day_of(file, named, tr("an iMAR"))
    return Reading(
        tr("XM's pre-dispatch prices (iMAR) for {day}", day=day),
        [
            DailySupply(PREDISPATCH, lambda _: [day], lambda *_: _national_prices(file, day)),
            DailySupply(PUBLISHED_PRICES, lambda _: [day], lambda *_: _published(file, day)),
        ],
    )


@lru_cache(maxsize=2)
def _rows(file: DataFile) -> dict[str, ImarRow]:
    rows: dict[str, ImarRow] = {}
    for line in lines(file):
        if run_on := _RUN_ON.fullmatch(line.cells[0]):
            line = line._replace(cells=[*run_on.groups(), *line.cells[1:]])
        label = fold(line.cells[0])
        if label not in (_COST, _DELTA, _MPO):
            report_unread(file, line)
            continue
        low = -_MOST_COP_MWH if label == _DELTA else 0
        row = ImarRow(line.numbers(1, len(PERIODS), _MOST_COP_MWH, low), line.source)
        first = rows.setdefault(label, row)
        if first.prices_cop_mwh != row.prices_cop_mwh:
            raise repeated(line, first.source)
    if _COST not in rows:
        raise InputError(
            "{file}: this iMAR has no 'Costo Marginal' row. Download it again.", file=file.name
        )
    if _DELTA in rows and _MPO in rows:
        _check_sum(file, rows[_COST], rows[_MPO], rows[_DELTA])
    return rows


def _check_sum(file: DataFile, cost: ImarRow, mpo: ImarRow, delta: ImarRow) -> None:
    hours = zip(PERIODS, cost.prices_cop_mwh, mpo.prices_cop_mwh, delta.prices_cop_mwh, strict=True)
    if off := [str(period) for period, c, m, d in hours if abs(c - m - d) > _ROUNDING_COP_MWH]:
        file.doubt(
            "{where}: Costo Marginal is not MPO plus Delta in periods {names}. Each is used "
            "as it stands.",
            where=cost.source,
            names=", ".join(off),
        )


def _national_prices(file: DataFile, day: date) -> list[HourlyPrice]:
    cost, column = _rows(file)[_COST], PREDISPATCH.columns[-1]
    prices = [
        HourlyPrice(day, period, price.scaleb(_MWH_TO_KWH), cost.source)
        for period, price in zip(PERIODS, cost.prices_cop_mwh, strict=True)
    ]
    for row, typed in zip(prices, cost.prices_cop_mwh, strict=True):
        if typed and not (column.low or 0) <= row.price_cop_kwh <= (column.high or _MOST_COP_MWH):
            raise InputError(
                "{where}: Costo Marginal is {typed} in period {period}, which would be {price:f} "
                "COP/kWh. An iMAR is in COP/MWh: download it again.",
                where=row.source,
                typed=typed,
                period=row.period,
                price=row.price_cop_kwh,
            )
    return prices


def _published(file: DataFile, day: date) -> list[PublishedPrice]:
    rows = _rows(file)
    found = []
    for n, cost in enumerate(rows[_COST].prices_cop_mwh):
        delta = rows[_DELTA].prices_cop_mwh[n] if _DELTA in rows else None
        mpo = rows[_MPO].prices_cop_mwh[n] if _MPO in rows else cost - (delta or 0)
        found.append(PublishedPrice(day, n + 1, mpo, delta, rows.get(_MPO, rows[_COST]).source))
    return found
