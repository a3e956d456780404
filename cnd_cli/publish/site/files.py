"""The files of a site, and which names in a folder are free for them."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.records import JournalEntry
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.site.feed import atom_feed
from cnd_cli.publish.site.latest import latest_json
from cnd_cli.publish.site.pages import front_page, page_of_year
from cnd_cli.publish.site.view import FEED, GENERATOR, LATEST, View, year_page

_SIGNED = re.compile(rf'generator\W+(content=")?{GENERATOR}'.encode())


def site_files(
    view: View, journal: Sequence[JournalEntry], years: Iterable[int], base_url: str = ""
) -> dict[str, bytes]:
    """By name, in the order to write them: no file comes before one that it links to."""
    return {
        **{year_page(year): page_of_year(view, year) for year in years},
        FEED: atom_feed(view, journal, base_url),
        LATEST: latest_json(view),
        layout.INDEX: front_page(view),
    }


def years_changed(entry: JournalEntry) -> set[int]:
    """A monthly report may give checks of the year before its own."""
    names = filter(None, map(layout.parse_name, entry.published))
    keys = {*(name.key for name in names), *(note.key for note in entry.notes)}
    monthly = (day for day, kind in keys if kind is DocumentKind.MONTHLY)
    return {day.year for day, _ in keys} | {day.year - 1 for day in monthly}


def is_a_users(path: Path) -> bool:
    return path.exists() and not (path.is_file() and _SIGNED.search(path.read_bytes()))
