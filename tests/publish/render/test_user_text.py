"""Names and references come out as the text that was typed, in every format."""

import io
import json
import zipfile
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries, Row, Section, Table
from cnd_cli.publish.kinds import Correction, FileFormat
from cnd_cli.publish.kinds import DocumentKind as Kind
from cnd_cli.translation.text import Text
from tests.publish.documents.helpers import (
    Page,
    copy_of_season,
    csv_rows,
    of_folder,
    of_season,
    rendered,
    replace_in,
    sheets,
    text_of,
)

NAMES = ["<script>", "=1+1", "#panic()", "[red]", "../x"]
OTHERS = ["$x^$", "{day}", "{{7*7}}", "<r>a</r>", "{=1}", "_a_ *b* @c", 'a"b\\', "http://a.test"]
RESOURCES = ["HIDRO CEIBA", "HIDRO GUADUA", "HIDRO SAMAN", "HIDRO YARUMO", "HIDRO NOGAL"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = copy_of_season(tmp_path_factory.mktemp("names") / "data", without=["2026-02"])
    for path in (folder / "mercado").glob("*.csv"):
        text = path.read_text(encoding="utf-8")
        for resource, name in zip(RESOURCES, NAMES, strict=True):
            text = text.replace(resource, name)
        path.write_text(text, encoding="utf-8")
    replace_in(folder / "decisiones.yaml", "Circular de ejemplo 1", json.dumps(" ".join(NAMES)))
    for name in ("termicas.csv", "mantenimientos.csv"):
        replace_in(folder / name, "TERMO CIERZO", "=1+1<script>")
    return folder


def assert_inert(document, **style):
    assert "script" not in Page(rendered(document, "html", **style)).tags
    with zipfile.ZipFile(io.BytesIO(rendered(document, "xlsx", **style))) as book:
        for name in book.namelist():
            assert b"<f>" not in book.read(name) and b"<hyperlink" not in book.read(name)
    cells = [cell for row in csv_rows(document, **style) for cell in row.values()]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


@pytest.mark.parametrize(
    ("kind", "day"),
    [
        (Kind.TUESDAY, date(2026, 2, 17)),
        (Kind.ASSUMPTIONS, date(2026, 2, 17)),
        (Kind.FRIDAY, None),
        (Kind.THERMAL_TABLE, None),
        (Kind.DAILY, None),
    ],
)
def test_a_reference(folder, kind, day):
    document = of_folder(folder, kind, day)
    assert_inert(document)
    for file_format in FileFormat:
        assert " ".join(NAMES) in text_of(document, file_format)


def test_a_hydro_resource(folder):
    document = of_folder(folder, Kind.DAILY)
    assert [row[0] for row in sheets(rendered(document, "xlsx"))["Recursos"][4:9]] == NAMES
    rows = [row for row in csv_rows(document) if row["record"] == "storage_resource"]
    assert [row["name"] for row in rows[:5]] == ["<script>", "'=1+1", *NAMES[2:]]


@pytest.mark.parametrize("file_format", FileFormat)
def test_a_thermal_plant(folder, file_format):
    document = of_folder(folder, Kind.TUESDAY, date(2026, 2, 3))
    assert "=1+1<script>" in text_of(document, file_format)


@pytest.mark.parametrize("name", NAMES + OTHERS)
def test_in_a_cell_a_chart_the_issuer_and_a_correction(name):
    text, day = Text(name, name), date(2026, 2, 1)
    series = ChartSeries(text, ChartMark.LINE, (Decimal(1),))
    chart = Chart(Text("A", "A"), Text("u", "u"), (day,), (series,), Text("G", "G"), Text("", ""))
    table = Table(Text("B", "B"), (Text("h", "h"),), (Row((name,)),))
    document = replace(of_season(Kind.NOTICE), sections=(Section(None, (chart, table)),))
    style = {"issuer": name, "correction": Correction(2, (text,))}
    assert_inert(document, **style)
    for file_format in ("html", "pdf", "xlsx"):
        # Masthead, correction, legend, cell and footer.
        assert text_of(document, file_format, **style).count(name) >= 5
    assert sheets(rendered(document, "xlsx"))["B"][-1] == [name]


@pytest.mark.parametrize("file_format", ["html", "pdf", "xlsx", "csv"])
def test_control_characters_are_spelled_out(file_format):
    text = text_of(of_season(Kind.NOTICE), file_format, issuer="A\x1b[31m\u202eB")
    assert "A\\x1b[31m\\u202eB" in text


@pytest.mark.parametrize("file_format", FileFormat)
def test_a_name_that_is_not_utf_8_stops_nothing(file_format):
    # How Python hands over a Latin-1 "Compañía" from a UTF-8 command line.
    assert "Compa" in text_of(of_season(Kind.NOTICE), file_format, issuer="Compa\udcf1\udceda")
