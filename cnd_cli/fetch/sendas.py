"""A season's senda, chosen among the portal's workbooks by the days that each one holds."""

from collections.abc import Iterator
from datetime import date
from pathlib import PurePosixPath
from typing import NamedTuple

from cnd_cli.core.errors import InputError, ServiceError
from cnd_cli.core.names import fold
from cnd_cli.extracts.xm.senda import senda_days
from cnd_cli.fetch.daily import as_file
from cnd_cli.fetch.portal import Portal, PortalEntry
from cnd_cli.fetch.series import SENDA
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_FOLDER = "PlaneacionOperacion/Senda de Referencia"
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_MOST_DEPTH = 2
# The months in which XM's two workbooks of a year begin.
_WINTER, _SUMMER = 5, 12
# A workbook may start some days early or run on past its season, so this day of it decides.
_TELLING_DAY = 30


def season_start(day: date) -> date:
    if _WINTER <= day.month < _SUMMER:
        return date(day.year, _WINTER, 1)
    return date(day.year - (day.month < _WINTER), _SUMMER, 1)


def _season_name(start: date) -> str:
    return "Invierno" if start.month == _WINTER else "Verano"


def stored_name(day: date, mark: str = "") -> str:
    """One name for each season, whatever XM called its workbook."""
    start = season_start(day)
    season = f"{_season_name(start)}_{start.year}"
    return f"{SENDA}/Supuestos_Resultados_SendaReferencia_{season}{mark}.xlsx"


class _Issue(NamedTuple):
    """In the order of issue: by the date on the cover, and then by the portal's."""

    rank: int
    created: str
    days: list[date]
    content: bytes

    @property
    def season(self) -> date:
        return season_start(self.days[min(len(self.days) // 2, _TELLING_DAY)])


class FoundSenda(NamedTuple):
    # Contents by stored name. Empty where XM has not published the season.
    files: dict[str, bytes]
    notes: list[Text]


class Sendas:
    """A workbook is downloaded once in a run, though two seasons share its folder."""

    def __init__(self, portal: Portal, today: date) -> None:
        self._portal, self._today = portal, today
        self._opened: dict[PortalEntry, _Issue | ServiceError | None] = {}

    def download(self, day: date) -> FoundSenda:
        start = season_start(day)
        opened = {entry: self._open(entry) for entry in self._workbooks(start)}
        issues = [i for i in opened.values() if isinstance(i, _Issue) and i.season == start]
        unread = {entry: e.text for entry, e in opened.items() if isinstance(e, ServiceError)}
        if unread and not issues and start <= self._today:
            first = tr("no workbook of the portal holds this season's senda.")
            raise ServiceError(joined([first, *unread.values()]))
        notes = [
            tr("{route} is named for the season, but was not read as a senda.", route=entry.route)
            for entry in unread
            if fold(_season_name(start)) in fold(entry.name) and "senda" in fold(entry.name)
        ]
        return FoundSenda(_to_keep(start, sorted(issues, reverse=True)), notes)

    def _workbooks(self, start: date) -> Iterator[PortalEntry]:
        # A summer spans two years, and may be filed under either.
        years = [str(start.year + n) for n in range(1 if start.month == _WINTER else 2)]
        top = self._portal.entries(_FOLDER)
        if not top:
            top = [PortalEntry(_FOLDER, year, "") for year in years]
        for entry in top:
            if any(year in entry.name for year in years):
                yield from self._workbooks_in(entry, _MOST_DEPTH)

    def _workbooks_in(self, entry: PortalEntry, depth: int) -> Iterator[PortalEntry]:
        suffix = PurePosixPath(entry.name.strip()).suffix.lower()
        if suffix in _WORKBOOKS:
            yield entry
        # The portal does not mark its subfolders: they are the names with no extension.
        elif depth and not (suffix[1:].isalnum() and suffix[1:2].isalpha()):
            for inner in self._portal.entries(entry.route):
                yield from self._workbooks_in(inner, depth - 1)

    def _open(self, entry: PortalEntry) -> _Issue | ServiceError | None:
        if entry not in self._opened:
            self._opened[entry] = self._read(entry)
        return self._opened[entry]

    def _read(self, entry: PortalEntry) -> _Issue | ServiceError | None:
        reply = self._portal.download(entry)
        if reply is None:
            return None
        try:
            with as_file("senda.xlsx", reply.body) as file:
                rows = senda_days(file)
                if not rows or file.kind != "workbook":
                    raise InputError("it is no workbook of days")
        except InputError as error:
            return reply.failure(tr("but not with a sound senda ({error})", error=error))
        days = sorted(row.day for row in rows)
        return _Issue(rows[0].source.rank, entry.created, days, reply.body)


def _to_keep(start: date, latest_first: list[_Issue]) -> dict[str, bytes]:
    """The latest issue, and an earlier one for days that it lacks if their covers rank them."""
    files: dict[str, bytes] = {}
    covered: set[date] = set()
    ranks = {0}
    for issue in latest_first:
        if not files or (issue.rank not in ranks and not covered.issuperset(issue.days)):
            files[stored_name(start, f"_{issue.rank}" if files else "")] = issue.content
            covered.update(issue.days)
            ranks.add(issue.rank)
    return files
