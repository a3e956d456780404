"""The files of a site, and which names in a folder are free for them."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.records import JournalEntry
from cnd_cli.publish.kinds import PUBLIC_KINDS, DocumentKind
from cnd_cli.publish.site import links, pages
from cnd_cli.publish.site.feed import atom_feed
from cnd_cli.publish.site.history import COLUMNS, downloads, whole_history
from cnd_cli.publish.site.latest import latest_json
from cnd_cli.publish.site.pages import page_of_year
from cnd_cli.publish.site.periods import risk_periods
from cnd_cli.publish.site.view import GENERATOR, View

_SIGNED = re.compile(
    rf'(generator\W+(content=")?|<sheet name="){GENERATOR}|\A{",".join(COLUMNS[:6])}'.encode()
)
# With each period's page, what `history_files` draws.
HISTORY_FILES = (links.CHECKS_CSV, links.CHECKS_XLSX, links.GLOSSARY, links.PERIODS, links.FEED)


def history_files(
    view: View, journal: Sequence[JournalEntry], kept: Collection[str] = (), base_url: str = ""
) -> dict[str, bytes]:
    """What rests on all the reports. A period's page in `kept` says so if the period is gone."""
    history = whole_history(view)
    periods = {period.start: period for period in risk_periods(history)}
    starts = sorted({*periods, *filter(None, map(links.start_of_page, kept))})
    return {
        **downloads(view, history),
        links.GLOSSARY: pages.glossary_page(view),
        **{links.period_page(s): pages.page_of_period(view, s, periods.get(s)) for s in starts},
        links.PERIODS: pages.page_of_periods(view, list(periods.values())),
        links.FEED: atom_feed(view, journal, base_url),
    }


def site_files(view: View, years: Iterable[int], of_history: dict[str, bytes]) -> dict[str, bytes]:
    """By name, in the order to write them: the front page comes after all that it links to."""
    return {
        **{links.year_page(year): page_of_year(view, year) for year in years},
        **of_history,
        links.LATEST: latest_json(view),
        layout.INDEX: pages.front_page(view),
    }


def _keys_changed(entry: JournalEntry) -> set[layout.Key]:
    names = filter(None, map(layout.parse_name, entry.published))
    return {*(name.key for name in names), *(note.key for note in entry.notes)}


def years_changed(entry: JournalEntry) -> set[int]:
    """A monthly report may give checks of the year before its own."""
    keys = _keys_changed(entry)
    monthly = (day for day, kind in keys if kind is DocumentKind.MONTHLY)
    return {day.year for day, _ in keys} | {day.year - 1 for day in monthly}


def changes_history(entry: JournalEntry) -> bool:
    return any(kind in (None, *PUBLIC_KINDS) for _, kind in _keys_changed(entry))


def is_a_users(path: Path) -> bool:
    if not path.is_file():
        return path.exists()
    content = path.read_bytes()
    with suppress(BadZipFile, KeyError), ZipFile(path) as workbook:
        content = workbook.read("xl/workbook.xml")
    return not _SIGNED.search(content)
