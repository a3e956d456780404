"""Small tables for the measures' tests, written as the rows of their CSV files."""

from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from hypothesis import strategies

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Kind, Source

FIXTURES = Path(__file__).parents[2] / "fixtures"
GAS_2024, GAS_2025, SPOT_DAY = date(2024, 11, 1), date(2025, 10, 10), date(2024, 2, 5)

_PARSERS = {
    Kind.TEXT: str,
    Kind.NUMBER: Decimal,
    Kind.MONEY: Decimal,
    Kind.INTEGER: int,
    Kind.FLAG: lambda text: text == "si",
    Kind.DATE: date.fromisoformat,
    Kind.MONTH: lambda text: date.fromisoformat(f"{text}-01"),
    Kind.START: datetime.fromisoformat,
    Kind.END: datetime.fromisoformat,
}


def records(name, lines, day=None):
    """A dated table's rows get `day` unless they start with a date. Last cells may be left out."""
    extract, rows = CATALOGUE[name], []
    for number, line in enumerate(lines, 2):
        cells = line.split(",")
        if extract.dated and cells[0].count("-") != 2:
            cells.insert(0, str(day))
        cells += [""] * (len(extract.columns) - len(cells))
        pairs = zip(extract.columns, cells, strict=True)
        values = [_PARSERS[column.kind](cell) if cell else None for column, cell in pairs]
        rows.append(extract.record(*values, Source(f"{name}.csv", number)))
    return rows


def dataset(day, **tables):
    """A table given as None has no file."""
    given = {name: lines for name, lines in tables.items() if lines is not None}
    return Dataset.of({CATALOGUE[name]: records(name, lines, day) for name, lines in given.items()})


def column(rows, field, key="resource"):
    return {getattr(row, key): getattr(row, field) for row in rows}


def warned(result, words):
    return any(words in warning.en for warning in result.warnings)


def amounts(most, places=2, least=0):
    return strategies.decimals(least, most, places=places)
