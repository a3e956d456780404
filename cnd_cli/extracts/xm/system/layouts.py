"""Recognises daily volume, capacity, inflows, demand, scarcity prices and the condition."""

import re
import struct
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Daily, Extract, Kind
from cnd_cli.extracts import standard
from cnd_cli.extracts.layout import Context, Reading, Supply
from cnd_cli.extracts.tabular.cells import as_text, has_no_value
from cnd_cli.extracts.tabular.names import header_key
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm import flows
from cnd_cli.extracts.xm.names import spellings
from cnd_cli.extracts.xm.system import precedence, reserves
from cnd_cli.extracts.xm.system.by_part import PART_HEADERS, PartTable, of_the_system
from cnd_cli.extracts.xm.system.precedence import Fetched, Near
from cnd_cli.extracts.xm.system.sums import STOCKS, Naming
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import joined, place, tr
from cnd_cli.translation.text import Text

FECHA = weekly.FECHA
_PRICES = (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
# Folded, as SIMEM, the Sinergox workbooks and the dashboards label them. An accent may be lost.
_LABELS = {
    weekly.VOLUME_GWH: "volumenu?til(?:diario)?energi?a",
    weekly.CAPACITY_GWH: "capacidadu?til(?:diaria)?energi?a",
    weekly.INFLOWS_GWH: "aportes(?:hidricos)?energi?a",
    weekly.MEAN_INFLOWS_GWH: "(?:aportes)?mediahisto?ricaenergi?a",
    weekly.DEMAND_GWH: "demandaenergi?asin",
    _PRICES[0]: "precio(?:de)?escasez(?:de)?activacio?n",
    _PRICES[1]: "preciomarginal(?:de)?escasez|precio(?:de)?escasezmarginal",
}
_PATTERNS = {e: re.compile(f"(?:{label})(?:cop)?([kmg]wh)?") for e, label in _LABELS.items()}
_METRICS = {extract.name: extract for extract in _LABELS}
_UNITS = {"kwh": ("kWh", 0), "mwh": ("MWh", 3), "gwh": ("GWh", 6)}
_SHARE = "PorcVoluUtilDiar"
_METERED = spellings("Generación kWh")


class SystemSeries(NamedTuple):
    extract: Extract[Daily]
    column: Column


def by_metric(found: XmTable) -> Reading | None:
    """A Sinergox reply or dump, whose one column of values is named by its metric."""
    metric = found.named([*_METRICS, _SHARE])
    if metric is None or not found.header.has("Value", "Date"):
        return None
    by_parts = found.header.has(tuple(PART_HEADERS))
    if metric == _SHARE:
        return _volume_share(found)
    extract = _METRICS[metric]
    if found.is_stored and by_parts and extract in STOCKS:
        lent = replace(PartTable(found, extract, extract.columns[1]).lent(), is_stored=True)
        label = tr("{metric} by reservoir, as cnd fetch stored it", metric=metric)
        return Reading(label, [reserves.SUPPLY], [lent])
    if found.is_stored:
        piece = Fetched(extract, lambda _: found.table.records(extract))
        return Reading(
            tr("{metric}, as cnd fetch stored it", metric=metric),
            [precedence.supply(extract)],
            [piece],
        )
    if by_parts:
        return _by_parts(found, [SystemSeries(extract, extract.columns[1])])
    if not found.stated:
        # The catalogue's own layout.
        return None
    read = partial(standard.read_rows, found.file, found.header, extract)
    return Reading(
        tr("{metric}, a Sinergox reply", metric=metric), [Supply(extract, lambda _: read())]
    )


def by_label(found: XmTable) -> Reading | None:
    """A table that names each series in its header, and perhaps the unit."""
    measures = [measure for name in found.header.names if (measure := _measure(name))]
    if not measures or not found.header.has(FECHA.names):
        return None
    if standard.named_like(found.file.path.stem) is weekly.PREDISPATCH:
        # A dashboard of prices, offered for its spot price.
        return None
    if found.header.has(tuple(PART_HEADERS)):
        return _by_parts(found, measures)
    supplies, lent = [], []
    for extract, column in measures:
        rows = cache(partial(_system_rows, found, extract, column))
        supplies.append(Supply(extract, partial(_if_rounded, False, extract, rows)))
        if extract in _PRICES:
            supplies.append(precedence.supply(extract))
            lent.append(Near(extract, partial(_if_rounded, True, extract, rows), _ROUNDED))
    return Reading(tr("{listed}, from Sinergox", listed=_listed(measures)), supplies, lent)


def by_variable(found: XmTable) -> Reading | None:
    """SIMEM's monthly scarcity prices (ae3f23), one variable to a row."""
    if not found.header.has("CodigoVariable", ("Fecha", "FechaInicio"), "Valor"):
        return None
    if not (found.named(["ae3f23"]) or re.search("precio(marginal)?escasez", found.sample, re.I)):
        return None
    supplies = [Supply(extract, partial(_variable_rows, found, extract)) for extract in _PRICES]
    return Reading(tr("SIMEM's scarcity prices: PrecEscaAct and PrecEscaMarg"), supplies)


def official_condition(found: XmTable) -> Reading | None:
    if not found.header.has(*(column.names for column in OFFICIAL_CONDITION.columns)):
        return None
    supply = Supply(
        OFFICIAL_CONDITION, lambda _: found.table.records(OFFICIAL_CONDITION), found.is_stored
    )
    return Reading(tr("the official condition of the system (SIMEM ebc2d1)"), [supply])


def _measure(name: str) -> SystemSeries | None:
    for extract, pattern in _PATTERNS.items():
        if label := pattern.fullmatch(header_key(name)):
            column = replace(extract.columns[1], header=name, aliases=())
            unit, power = _UNITS[label[1] or "kwh"]
            assert column.low is not None and column.high is not None
            if extract in _PRICES:
                return None if power else SystemSeries(extract, column)
            low, high = column.low / 10**power, column.high / 10**power
            return SystemSeries(
                extract, replace(column, unit=unit, low=low, high=high, scale=power - 6)
            )
    return None


def _listed(measures: Iterable[SystemSeries]) -> Text:
    said = (tr("{table} in {unit}", table=e.name, unit=column.unit) for e, column in measures)
    return joined(said, tr(" and "))


_ROUNDED = tr(
    "is rounded to whole pesos, which can turn a close call. Add the exact series from Sinergox."
)


def _system_rows(found: XmTable, extract: Extract[Daily], column: Column) -> list[Daily]:
    table = found.table
    if extract is weekly.DEMAND_GWH and table.has(_METERED):
        table = _metered_days(found, column)
    if extract in _PRICES:
        # The dashboards go on, with empty cells, after a price has ceased to exist.
        table = table.where([not has_no_value(cell) for cell in table.cells(column.names)])
    return table.records(extract, (FECHA, column))


def _metered_days(found: XmTable, column: Column) -> TypedTable:
    """On a day not yet metered, the workbook's demand holds only what went unserved."""
    table, any_demand = found.table, replace(column, low=0)
    unmetered, _ = table.where(list(map(has_no_value, table.cells(_METERED)))).sound(any_demand)
    least = Decimal(str(column.low)).scaleb(column.scale)
    demands = zip(unmetered.lines, unmetered.values(any_demand), strict=True)
    stubs = [line for line, demand in demands if demand is not None and demand < 10 * least]
    for line in stubs:
        found.file.doubt(
            "{where}: this day has no generation yet, so its demand is only a part of the "
            "day's, and counts as missing.",
            where=place(found.file.name, line),
        )
    return table.where([line not in stubs for line in table.lines])


def _if_rounded(
    wanted: bool, extract: Extract[Daily], rows: Callable[[], list[Daily]], _: Context
) -> list[Daily]:
    is_rounded = extract in _PRICES and all(row.value == int(row.value) for row in rows())
    return rows() if is_rounded is wanted else []


def _variable_rows(found: XmTable, extract: Extract[Daily], _: Context) -> list[Daily]:
    codes = found.table.cells("CodigoVariable")
    table = found.table.where([bool(_PATTERNS[extract].fullmatch(fold(as_text(c)))) for c in codes])
    day = replace(FECHA, aliases=("FechaInicio",))
    rows = table.records(extract, (day, replace(extract.columns[1], header="Valor")))
    return [row._replace(value=_without_noise(row.value)) for row in rows]


def _without_noise(value: Decimal) -> Decimal:
    """Some of SIMEM's replies went through single precision: 1056.5999755859375 was 1056.6."""
    single = struct.pack("f", float(value))
    exact = Decimal(struct.unpack("f", single)[0])
    if len(value.normalize().as_tuple().digits) < 11 or abs(exact - value) > value.scaleb(-13):
        return value
    shorter = (Decimal(f"{float(value):.{digits}g}") for digits in range(1, 10))
    return next(short for short in shorter if struct.pack("f", float(short)) == single) + 0


def _volume_share(found: XmTable) -> Reading | None:
    """Of the system, whose row may go by a name, alone or among the reservoirs."""
    table = None
    if part := next(filter(found.header.has, PART_HEADERS), None):
        table = found.table.where(of_the_system(found.table, part))
        if not table.lines:
            return None
    share = Column("Value", Kind.NUMBER, tr("of capacity").en, blank=Blank.GAP, high=1.1)

    def volumes(context: Context) -> Iterable[Daily]:
        for row in (table or found.table).records(weekly.VOLUME_GWH, (FECHA, share)):
            if capacity := context.data.tolerant().one(weekly.CAPACITY_GWH, row.day):
                yield row._replace(value=row.value * capacity.value)

    label = tr(
        "PorcVoluUtilDiar, the volume as a fraction: with the capacity, a stand-in for "
        "VoluUtilDiarEner"
    )
    near = Near(
        weekly.VOLUME_GWH, volumes, tr("is its share, of five decimals, times the capacity.")
    )
    return Reading(label, [precedence.supply(weekly.VOLUME_GWH)], [near])


def _by_parts(found: XmTable, measures: Sequence[SystemSeries]) -> Reading:
    tables = [PartTable(found, *measure) for measure in measures]
    supplies = [Supply(table.extract, table.totals) for table in tables]
    supplies += [precedence.supply(table.extract) for table in tables]
    lent = [table.lent() for table in tables]
    label = tr("{listed}, by {part}", listed=_listed(measures), part=tables[0].nouns[0])
    reading = Reading(label, supplies, lent)
    if any(part.is_of(weekly.VOLUME_GWH, Naming.NAMES) for part in lent):
        return reading.plus(reserves.SUPPLY)
    return flows.beside_energy(found, reading)
