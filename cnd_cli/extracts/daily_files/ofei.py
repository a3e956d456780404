"""OFEI, the day's initial offers: a dated title, then rows of `name, KIND, values`."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from cnd_cli.core.calendar import PERIODS, parse_day
from cnd_cli.core.catalogue.market import AVAILABILITY, OFFER_PRICES, OfferPrice, UnitAvailability
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.extracts.daily_files.lines import Line, lines, start_of
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import DailySupply, Reading
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

_NAME = re.compile(r"OFEI(\d{4}(?!\d))?", re.IGNORECASE)
_TITLE = re.compile(r'^[ \t"]*Ofertas\s+Iniciales\s+para\s*:?[ \t]*([^\s",;|]*)', re.I | re.M)
_AGENT = re.compile(r"AGENTE\s*:", re.IGNORECASE)
_USED_KINDS = re.compile(r"D|CONF|P\d*|PAP\d+")
_UNUSED_KINDS = re.compile(r"AGC[PU]|MO|PRU|INVD|C|PINT|PAPUSD\d+|DISCONF\d+")
_MOST_MW, _MOST_COP_MWH, _MOST_COP, _MOST_CONFIGURATIONS = 1e5, 1e9, 1e12, 9999

# A file's rows, by folded name and then by kind.
Declarations = dict[str, dict[str, Line]]


def recognise(file: DataFile) -> Reading | None:
    """By its title, which holds the date, whatever the file is called."""
    title = _TITLE.search(start_of(file))
    if title is None:
        if file.kind == "text" and re.fullmatch(r"OFEI\d{4}", file.path.stem, re.IGNORECASE):
            raise InputError(
                "{file}: an OFEI starts with 'Ofertas Iniciales para: YYYY-MM-DD', and this "
                "starts with {value}. Download it again.",
                file=file.name,
                value=quoted(file.head),
            )
        return None
    day = _day(file, title[1])
    return Reading(
        tr("XM's initial offers (OFEI) for {day}", day=day),
        [
            DailySupply(OFFER_PRICES, lambda _: [day], lambda *_: _prices(file, day)),
            DailySupply(AVAILABILITY, lambda _: [day], lambda *_: _availability(file, day)),
        ],
    )


def _day(file: DataFile, text: str) -> date:
    try:
        day = parse_day(text)
    except ValueError as error:
        raise InputError(
            "{file}: its title's {value} is no date: {error}.",
            file=file.name,
            value=quoted(text),
            error=error,
        ) from None
    named = _NAME.match(file.path.stem)
    if named and named[1] not in (None, f"{day:%m%d}"):
        file.doubt(
            "{file}: its title says {day}, unlike its name. It serves for {day}.",
            file=file.name,
            day=day,
        )
    return day


@lru_cache(maxsize=2)
def _declarations(file: DataFile) -> Declarations:
    declared: Declarations = {}
    unknown: dict[str, Line] = {}
    titles = 0
    for line in lines(file):
        if _TITLE.match(line.cells[0]):
            titles += 1
        elif titles and not _AGENT.match(line.cells[0]):
            kind = _kind(line)
            if _USED_KINDS.fullmatch(kind):
                _declare(declared.setdefault(fold(line.cells[0]), {}), kind, line)
            elif not _UNUSED_KINDS.fullmatch(kind):
                unknown.setdefault(kind, line)
        if titles > 1:
            raise InputError(
                "{where}: a second OFEI starts here. Keep one day to a file.", where=line.source
            )
    for kind, line in unknown.items():
        file.doubt(
            "{where}: rows of the unknown kind {kind} were not read.",
            where=line.source,
            kind=quoted(kind),
        )
    return declared


def _kind(line: Line) -> str:
    if len(line.cells) < 2 or not fold(line.cells[0]):
        raise InputError(
            "{where}: {value} is not a row of an OFEI, which reads 'name, kind, values'. The file "
            "may be cut short or edited: download it again.",
            where=line.source,
            value=quoted(",".join(line.cells)),
        )
    return line.cells[1].upper()


def _declare(rows: dict[str, Line], kind: str, line: Line) -> None:
    first = rows.setdefault(kind, line)
    count = len(PERIODS) if kind == "D" else 1
    if (
        first is not line
        and len({tuple(r.numbers(2, count, _MOST_COP)) for r in (first, line)}) > 1
    ):
        raise InputError(
            "{where}: {value} has a second {kind} row, which differs from that of line {line}. "
            "Remove one.",
            where=line.source,
            value=quoted(line.cells[0]),
            kind=kind,
            line=first.source.line,
        )


def _prices(file: DataFile, day: date) -> list[OfferPrice]:
    offered = (_price(file, day, rows) for rows in _declarations(file).values())
    prices = [price for price in offered if price]
    if not prices:
        raise MissingDataError(
            "{file}: this OFEI has no prices yet (no P rows), so no pre-dispatch of {day} can be "
            "computed from it. XM's first release can hold availability alone: download it again "
            "later, or run `cnd fetch`.",
            file=file.name,
            day=day,
        )
    return prices


def _price(file: DataFile, day: date, rows: dict[str, Line]) -> OfferPrice | None:
    """A thermal resource is one with a CONF row, which says which PAP row it pays."""
    configuration = None
    if "CONF" in rows:
        configuration = f"{rows['CONF'].numbers(2, 1, _MOST_CONFIGURATIONS)[0].normalize():f}"
    # A combined cycle may price each configuration apart.
    offer = rows.get("P") or rows.get(f"P{configuration}")
    if offer is None:
        return None
    name, start_stop_cop = offer.cells[0], None
    if start_stop := rows.get(f"PAP{configuration}"):
        start_stop_cop = start_stop.numbers(2, 1, _MOST_COP)[0]
    elif configuration is not None:
        start_stop_cop = Decimal(0)
        file.doubt(
            "{where}: {name} declares configuration {configuration} but has no "
            "PAP{configuration} row, so it starts at no cost.",
            where=rows["CONF"].source,
            name=quoted(name),
            configuration=configuration,
        )
    elif any(kind.startswith("PAP") for kind in rows):
        file.doubt(
            "{where}: {name} has start-stop prices but no CONF row, so it does not count as "
            "thermal.",
            where=offer.source,
            name=quoted(name),
        )
    offer_cop_mwh = offer.numbers(2, 1, _MOST_COP_MWH)[0]
    thermal = configuration is not None
    return OfferPrice(day, name, offer_cop_mwh, start_stop_cop, thermal, offer.source)


def _availability(file: DataFile, day: date) -> list[UnitAvailability]:
    found = []
    for line in (rows["D"] for rows in _declarations(file).values() if "D" in rows):
        hourly_mw = line.numbers(2, len(PERIODS), _MOST_MW)
        # Most units declare one figure for the whole day, which one row holds.
        periods = [None] if len(set(hourly_mw)) == 1 else PERIODS
        found += [
            UnitAvailability(day, line.cells[0], period, mw, line.source)
            for period, mw in zip(periods, hourly_mw, strict=False)
        ]
    return found
