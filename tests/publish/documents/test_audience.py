"""Whatever is wrong with the data, a document holds no word that is meant for the operator."""

import re
from contextlib import suppress
from datetime import date
from email import message_from_bytes, policy
from pathlib import Path

import pytest

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import NO_SOURCE
from cnd_cli.core.sent import sent_table
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.documents import build
from cnd_cli.publish.kinds import DocumentKind
from tests.publish.archive.helpers import set_day
from tests.publish.documents.helpers import (
    DAYS,
    Page,
    as_json,
    copy_of_season,
    drop_lines,
    of_folder,
    of_season,
    replace_in,
    text_of,
)
from tests.publish.documents.operator_words import operator_words

ASSUMED = "Fecha,Aportes_GWh,Demanda_GWh,Otras_GWh,Perdidas_GWh,Termica_GWh\n"


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def remove(data, *names):
    for name in names:
        next(data.rglob(f"{name}.*")).unlink()


def gaps(data):
    remove(data, "AporEnerMediHist", "DemaSIN", "cadenas")
    (data / "PrecEscaAct.csv").rename(data / "PrecEscaMarg.csv")
    drop_lines(data / "predespacho.csv", lambda line: line.startswith("2026-02-07,20"))
    drop_lines(data / "generacion.csv", lambda line: line.startswith("2026-02-16"))
    drop_lines(data / "mercado/ofertas.csv", lambda line: line.startswith("2026-02-16"))
    set_day(data / "VoluUtilDiarEner.csv", "2026-02-17", None)


def no_fleet(data):
    remove(data, "mantenimientos", "embalses", "demanda_horaria")
    append(data / "umbral_x.csv", "Fecha,X_pp\n2026-01-26,1\n2026-02-02,1\n2026-02-09,1\n")


def bad_rows(data):
    append(data / "mercado/ofertas.csv", "2026-02-19,TERMO NUEVA,mucho,\n")
    set_day(data / "CapaUtilDiarEner.csv", "2025-12-30", "mucho")


def doubts(data):
    set_day(data / "AporEner.csv", "2026-02-05", 1_000_000_000)
    set_day(data / "DemaSIN.csv", "2026-02-06", 480_000_000)
    append(data / "mantenimientos.csv", "TERMO TERAL,2026-02-02,2026-02-22,50\n")
    replace_in(data / "mercado/embalses.csv", "2026-02-18,HIDRO ALISO", "2026-02-18,HIDRO ALIZO")
    append(
        data / "decisiones.yaml",
        "  - {tipo: dato_confirmado, serie: AporEner, dia: 2026-02-05, valor: 1000000000}\n",
    )


def approved(data):
    days = "".join(f"2026-02-{day},90,230,20,1,100\n" for day in range(14, 23))
    append(data / "supuestos.csv", ASSUMED + days)
    commitments = "2026-02-03,HIDRO ALISO,900,500000\n"
    append(
        data / "compromisos_eve.csv", f"Fecha,Recurso,Embalsada_GWh,Precio_COP_MWh\n{commitments}"
    )


def assert_for_readers(document, formats=("html",)):
    for language in ("es", "en"):
        for form in formats:
            assert operator_words(text_of(document, form, language=language), language) == []


@pytest.mark.parametrize("damage", [gaps, no_fleet, bad_rows, doubts, approved])
def test_no_kind_of_document_has_an_operators_word(tmp_path, rules, damage):
    damage(copy_of_season(tmp_path / "data"))
    data, written = open_folder(tmp_path / "data"), []
    for kind, day in DAYS.items():
        with suppress(InputError):
            written.append(build(kind, day, data, rules))
    for document in written:
        is_daily = document.kind is DocumentKind.DAILY
        assert_for_readers(document, ("html", "pdf", "xlsx") if is_daily else ("html",))
    told = [text.en for each in written for text in (*each.warnings, *each.problems)]
    assert len(written) >= 4 and operator_words(" ".join(told), "en")


def test_the_reader_learns_what_is_missing_and_the_operator_what_to_do(tmp_path):
    data = copy_of_season(tmp_path / "data")
    drop_lines(data / "mercado/ofertas.csv", lambda line: line.startswith("2026-02-17"))
    document = of_folder(data, DocumentKind.DAILY)
    said = "What was stored on 2026-02-17 is unknown and left out, so net stored energy may be too"
    text = text_of(document, "html", language="en")
    assert said in text and "No offers for 2026-02-17." in text
    (warning,) = (w for w in as_json(document)["warnings"] if said in w)
    assert "compromisos_eve" in warning and "`cnd fetch`" in warning


def test_the_sources_say_where_the_data_came_from(tmp_path):
    data = copy_of_season(tmp_path / "data")
    text = " ".join(text_of(of_folder(data, DocumentKind.NOTICE), "html", language="en").split())
    # Six weeks of daily volumes are drawn, up to the Sunday of the check.
    assert "Useful volume Operating records of the SIN 42 2025-12-29 2026-02-08" in text


def test_a_day_still_to_come_is_not_in_the_past_tense(tmp_path):
    data = copy_of_season(tmp_path / "data")
    append(data / "decisiones.yaml", "  - {fecha: 2026-02-18, tipo: fin_riesgo, referencia: R}\n")
    text = text_of(of_folder(data, DocumentKind.DAILY), "html", language="en")
    assert "The programme stops on 2026-02-19" in text


def pages_and_mail(cnd, data, out, drafts, day, language):
    """What is published from `day` on, and the messages that would carry it."""
    Path("cnd.yaml").write_text(
        "mail: {from: cnd@example.org, to: {creg: [c@example.org], mme: [m@example.org]}}",
        encoding="utf-8",
    )
    assert cnd("send", "--out", out, "--date", day, "--drafts", drafts).code in (0, 3)
    letters = [message_from_bytes(p.read_bytes(), policy=policy.SMTP) for p in drafts.glob("*.eml")]
    bodies = [m.get_body(("plain",)).get_content() for m in letters if "example.org" in m["To"]]
    # A message names the files that it carries.
    return [re.sub(r"\d{4}-\d\d-\d\d-[\w.-]+", "", body) for body in bodies]


@pytest.mark.parametrize("language", ["es", "en"])
def test_nor_has_a_correction_or_the_mail_that_carries_it(cnd, tmp_path, monkeypatch, language):
    monkeypatch.chdir(tmp_path)
    data, out = copy_of_season(tmp_path / "data"), tmp_path / "out"
    gaps(data)
    options = ("--out", out, "--files", "html", "--lang", language)
    cnd("run", data, "--date", "2026-02-16", *options)
    set_day(data / "AporEner.csv", "2026-02-08", 100_000_000)
    (tmp_path / "mine.yaml").write_text("parameters: {pbp.days_for_low: 3, thermal.decimals: 1}")
    span = ("--from", "2026-02-13", "--to", "2026-02-16", "--rules", "mine.yaml")
    cnd("reprocess", data, *span, *options)
    pages = [Page(path.read_bytes()).text for path in out.glob("publications/*/*/*.html")]
    mail = pages_and_mail(cnd, data, out, tmp_path / "drafts", "2026-02-16", language)
    revision = {"es": "Revisión 2", "en": "Revision 2"}[language]
    assert mail and any(revision in page for page in pages)
    assert operator_words(" ".join([*pages, *mail]), language) == []


def test_nor_has_a_report_that_repeats_a_table_of_an_earlier_release():
    figures = as_json(of_season(DocumentKind.THERMAL_TABLE)) | {"warnings": ["Add supuestos.csv."]}
    detail = sent_table(figures, date(2026, 2, 13), NO_SOURCE).detail
    (warning,) = detail.warnings
    assert warning.en == "Add supuestos.csv."
    assert warning.public.en == "The warnings in the document of 2026-02-13 still apply."
    assert {how.public.es for _, how in detail.origins} == {"Según el documento del 13/02/2026."}
