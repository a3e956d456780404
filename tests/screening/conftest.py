"""A copy of the synthetic season, to be spoilt one value at a time."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.operations import market, programme
from cnd_cli.screening.screener import Screener, survey


class Season:
    def __init__(self, path, rules):
        self.path, self.rules = path, rules

    def read(self, name):
        return (self.path / name).read_text(encoding="utf-8")

    def write(self, name, text):
        (self.path / name).write_text(text, encoding="utf-8")

    def append(self, name, *lines):
        self.write(name, self.read(name) + "".join(f"{line}\n" for line in lines))

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def change(self, name, having, column, change):
        """Change one column on the lines that hold any of these texts. None drops the line."""
        lines = []
        for line in self.read(name).splitlines():
            cells = line.split(",")
            if any(text in line for text in having.split("|")):
                if change is None:
                    continue
                cells[column] = str(change(Decimal(cells[column] or 0)))
            lines.append(",".join(cells) + "\n")
        assert "".join(lines) != self.read(name)
        self.write(name, "".join(lines))

    def add_gwh(self, series, having, gwh):
        self.change(f"{series}.csv", having, 1, lambda kwh: kwh + gwh * 10**6)

    def drop(self, series, having):
        self.change(f"{series}.csv", having, 0, None)

    def confirm(self, screened, dated="2026-06-30"):
        """Paste what the hold says to, as the operator would."""
        lines = screened.hold(date.fromisoformat(dated)).en.splitlines()
        self.append("decisiones.yaml", *(line for line in lines if line.startswith("  ")))

    def screener(self, **options):
        return Screener(open_folder(self.path), self.rules, **options)

    def check(self, day, **options):
        return self.screener(**options).check(date.fromisoformat(day))

    def table(self, day):
        return programme.thermal(open_folder(self.path), self.rules, date.fromisoformat(day))

    def order(self, day, archive=None):
        data = open_folder(self.path)
        return market.storage(data, self.rules, date.fromisoformat(day), archive=archive)

    def survey(self):
        doubts = survey(open_folder(self.path), self.rules).doubts
        return [(doubt.series, str(doubt.day)) for doubt in doubts]


@pytest.fixture
def data(season, rules, tmp_path):
    return Season(shutil.copytree(season, tmp_path / "data"), rules)
