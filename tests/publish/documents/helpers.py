"""Builds documents from a folder, and reads each format back as a person's program would."""

import csv
import io
import json
import shutil
from datetime import date
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.documents import build
from cnd_cli.publish.kinds import DocumentKind, FileFormat, Style
from cnd_cli.publish.render import render_all
from cnd_cli.settings.rule_sets import load_rules

SEASON = Path(__file__).parents[3] / "fixtures" / "season"
# A day of the synthetic season on which each is due.
DAYS = {
    DocumentKind.MONTHLY: date(2026, 2, 1),
    DocumentKind.TUESDAY: date(2026, 2, 10),
    DocumentKind.NOTICE: date(2026, 2, 10),
    DocumentKind.ASSUMPTIONS: date(2026, 2, 10),
    DocumentKind.FRIDAY: date(2026, 2, 13),
    DocumentKind.THERMAL_TABLE: date(2026, 2, 13),
    DocumentKind.DAILY: date(2026, 2, 18),
}


@cache
def season_data():
    return open_folder(SEASON)


@cache
def of_season(kind, day=None):
    return build(kind, day or DAYS[kind], season_data(), load_rules())


def of_folder(folder, kind, day=None, rules="default"):
    return build(kind, day or DAYS[kind], open_folder(folder), load_rules(rules))


def copy_of_season(folder, without=()):
    return Path(shutil.copytree(SEASON, folder, ignore=shutil.ignore_patterns(*without)))


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def drop_lines(path, unwanted):
    header, *lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    kept = [line for line in lines if not unwanted(line)]
    assert len(kept) < len(lines)
    path.write_text("".join([header, *kept]), encoding="utf-8")


def rendered(document, file_format, language="es", issuer="", correction=None):
    form = FileFormat(file_format)
    return render_all(document, [form], Style(language, issuer), correction)[form]


def as_json(document):
    return json.loads(rendered(document, "json"))


def csv_rows(document, **style):
    return list(csv.DictReader(io.StringIO(rendered(document, "csv", **style).decode())))


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.attributes, self._words = [], [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        if self.lasttag not in ("style", "script"):
            self._words.append(data)

    @property
    def text(self):
        return " ".join(self._words)


def _strings(value):
    if isinstance(value, dict):
        value = list(value.values())
    return (
        [s for item in value for s in _strings(item)] if isinstance(value, list) else [str(value)]
    )


def text_of(document, file_format, **style):
    """All that a reader sees, with every run of white space as one space."""
    content = rendered(document, file_format, **style)
    text = {
        "html": lambda: Page(content).text,
        "pdf": lambda: " ".join(p.extract_text() for p in PdfReader(io.BytesIO(content)).pages),
        "xlsx": lambda: " ".join(_strings(sheets(content))),
        "csv": lambda: " ".join(_strings(list(csv.reader(io.StringIO(content.decode()))))),
        "json": lambda: " ".join(_strings(json.loads(content))),
    }[file_format]()
    return " ".join(text.split())
