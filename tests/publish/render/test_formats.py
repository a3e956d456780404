"""Every kind in every format: its form, who it says issued it, and the same bytes each time."""

import hashlib
import io
import os
import re
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader

from cnd_cli.core.dataset import Dataset
from cnd_cli.publish.blocks import Chart
from cnd_cli.publish.documents import build
from cnd_cli.publish.kinds import Correction, FileFormat, default_issuer
from cnd_cli.publish.kinds import DocumentKind as Kind
from cnd_cli.translation.text import Text
from tests.publish.documents.helpers import (
    DAYS,
    Page,
    as_json,
    copy_of_season,
    csv_rows,
    of_season,
    rendered,
    season_data,
    sheets,
    text_of,
)

FOR_READING = ("html", "pdf", "xlsx")
_SOURCES = {"es": "Datos consultados", "en": "Data consulted"}


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("kind", Kind)
def test_the_summary_comes_before_the_readings_and_the_sources(kind, language):
    document = of_season(kind)
    summary = " ".join(document.summary.say(language).split())
    closing = {"es": "Criterios de interpretación", "en": "Readings of the regulation"}[language]
    for file_format in FOR_READING:
        text = text_of(document, file_format, language=language)
        assert text.index(summary) < text.index(closing) < text.index(_SOURCES[language])


def test_numbers_and_dates_take_each_languages_form():
    spanish, english = (text_of(of_season(Kind.TUESDAY), "html", language=x) for x in ("es", "en"))
    assert "17.000,000" in spanish and "Martes 10 de febrero de 2026" in spanish
    assert "17,000.000" in english and "Tuesday 10 February 2026" in english
    assert not re.search(r"\d{4}-\d\d-\d\d", spanish)


@pytest.mark.parametrize("kind", Kind)
def test_html_needs_nothing_outside_itself(kind):
    document = of_season(kind)
    content = rendered(document, "html")
    page = Page(content)
    assert b"://" not in content
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert page.tags.count("svg") == sum(isinstance(block, Chart) for block in document.blocks) > 1


@pytest.mark.parametrize("kind", Kind)
def test_a_chart_can_be_read_without_colour(kind):
    for chart in (block for block in of_season(kind).blocks if isinstance(block, Chart)):
        assert len({series.mark for series in chart.series}) == len(chart.series)


def test_a_workbook_has_real_dates_and_unrounded_numbers():
    document = of_season(Kind.FRIDAY)
    book, figures = sheets(rendered(document, "xlsx")), as_json(document)
    table = [(date.fromisoformat(d["date"]), d["thermal_gwh"]) for d in figures["thermal"]["days"]]
    assert [tuple(row) for row in book["Tabla 1"][-7:]] == table
    shown = {row[0]: row[1] for row in book["NE"]}
    assert shown["Nivel real (%)"] == pytest.approx(figures["ne"]["volume_pct"], rel=1e-14)


def test_a_workbook_draws_the_reservoir_close_up_and_prices_from_zero():
    with zipfile.ZipFile(io.BytesIO(rendered(of_season(Kind.TUESDAY), "xlsx"))) as book:
        level, price = (book.read(f"xl/charts/chart{n}.xml").decode() for n in (1, 2))
    assert 50 < int(re.search(r'<c:min val="(\d+)"', level)[1]) < 60
    assert '<c:min val="0"' in price


def test_the_csv_has_the_figures_of_the_json():
    document = of_season(Kind.FRIDAY)
    rows, figures = csv_rows(document), as_json(document)
    assert {float(row["ne_x_pp"]) for row in rows} == {figures["ne"]["x_pp"]}
    assert [(row["thermal_date"], float(row["thermal_gwh"])) for row in rows] == [
        (day["date"], day["thermal_gwh"]) for day in figures["thermal"]["days"]
    ]


def test_a_pdf_embeds_only_fonts_that_come_with_the_program():
    pages = PdfReader(io.BytesIO(rendered(of_season(Kind.FRIDAY), "pdf"))).pages
    fonts = {f["/BaseFont"] for page in pages for f in page["/Resources"]["/Font"].values()}
    assert {re.split("[+-]", font)[1] for font in fonts} == {"DejaVuSans", "LibertinusSerif"}


@pytest.mark.parametrize("file_format", FOR_READING)
def test_with_no_issuer_a_document_says_that_it_is_unofficial(file_format):
    text = text_of(of_season(Kind.NOTICE), file_format, issuer=default_issuer())
    assert "Documento no oficial" in text
    assert re.findall("XM.*?[.]", text) == ["XM ni de la CREG."] * text.count("no es una decl")


@pytest.mark.parametrize("file_format", FileFormat)
def test_the_issuer_comes_from_configuration(monkeypatch, file_format):
    monkeypatch.setenv("CND_ISSUER", "Centro de Ejemplo S.A.")
    text = text_of(of_season(Kind.NOTICE), file_format, issuer=default_issuer())
    assert "Centro de Ejemplo S.A." in text and "no oficial" not in text


@pytest.mark.parametrize("file_format", FileFormat)
def test_a_revision_says_what_it_corrects(file_format):
    correction = Correction(3, (Text("The volume changed.", "Cambió el volumen."),))
    text = text_of(of_season(Kind.NOTICE), file_format, correction=correction)
    assert "Cambió el volumen." in text
    assert ("Revisión 3: reemplaza la revisión 2" in text) == (file_format in FOR_READING)


@pytest.mark.parametrize("kind", Kind)
def test_the_rows_that_were_read_rebuild_the_same_bytes(rules, kind):
    watched, usage = season_data().recording()
    first = build(kind, DAYS[kind], watched, rules)
    kept = {e: [row for rows in used.values() for row in rows] for e, used in usage.items()}
    again = build(kind, DAYS[kind], Dataset.of(kept), rules)
    for file_format in ("json", "html"):
        assert rendered(again, file_format) == rendered(first, file_format)


_ELSEWHERE = """
import hashlib, sys
from pathlib import Path
from tests.publish.documents.helpers import DocumentKind, FileFormat, of_folder, rendered
for kind in (DocumentKind.DAILY, DocumentKind.FRIDAY):
    document = of_folder(Path(sys.argv[1]), kind)
    print(*(hashlib.sha256(rendered(document, f)).hexdigest() for f in FileFormat))
"""


def test_another_process_zone_locale_and_folder_give_the_same_bytes(tmp_path):
    folder = copy_of_season(tmp_path / "otra carpeta ñ")
    environment = os.environ | {
        "TZ": "Asia/Kathmandu",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONHASHSEED": "7",
        "SOURCE_DATE_EPOCH": "1234567890",
        "PYTHONPATH": str(Path(__file__).parents[3]),
    }
    command = [sys.executable, "-c", _ELSEWHERE, str(folder)]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.stderr == ""
    assert run.stdout.split() == [
        hashlib.sha256(rendered(of_season(kind), file_format)).hexdigest()
        for kind in (Kind.DAILY, Kind.FRIDAY)
        for file_format in FileFormat
    ]
