"""What the files of a site are called, and how a report links to them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from cnd_cli.publish.archive.layout import INDEX, Name
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.translation.messages import as_text, tr
from cnd_cli.translation.text import Text

FEED = "feed.xml"
LATEST = "latest.json"
# Published reports link to it and are never rewritten, so it can never move.
GLOSSARY = "glossary.html"
PERIODS = "risk-periods.html"
CHECKS_CSV, CHECKS_XLSX = "checks.csv", "checks.xlsx"

# The pages that every page links to.
MENU = {INDEX: tr("Front page"), GLOSSARY: tr("Glossary")}


def year_page(year: int) -> str:
    return f"index-{year}.html"


def year_of_page(name: str) -> int | None:
    found = re.fullmatch(r"index-([0-9]{1,4})\.html", name)
    return int(found[1]) if found else None


def period_page(start: date) -> str:
    return f"risk-period-{start}.html"


def start_of_page(name: str) -> date | None:
    found = re.fullmatch(r"risk-period-([0-9-]{10})\.html", name)
    with suppress(ValueError):
        return date.fromisoformat(found[1]) if found else None
    return None


def is_site_file(name: str) -> bool:
    fixed = (INDEX, FEED, LATEST, GLOSSARY, PERIODS, CHECKS_CSV, CHECKS_XLSX)
    return bool(name in fixed or year_of_page(name) or start_of_page(name))


def links_of_report(name: Name, formats: Iterable[FileFormat]) -> dict[Text, str]:
    """They are relative, so they hold in an archive and in any export, and name no server."""
    top = "../" * len(name.folder.parts)
    others = (form for form in formats if form is not FileFormat.HTML)
    return {label: top + page for page, label in MENU.items()} | {
        as_text(form.upper()): f"{name}.{form}" for form in others
    }
