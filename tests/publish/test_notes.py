"""`nota_informe`: a filing number, a signer and a comment, printed on one document."""

import shlex

import pytest

from cnd_cli.core.catalogue.decisions import NOTED_DOCUMENTS
from cnd_cli.publish.kinds import DocumentKind, FileFormat
from tests.publish.archive.helpers import contents, copied, folder_of, names, read_json
from tests.publish.documents.helpers import (
    DAYS,
    as_json,
    of_folder,
    of_season,
    rendered,
    sheets,
    text_of,
)

NOTICE, TUESDAY = "2026-02-10-aviso-creg", "2026-02-10"
# The season's file has 16 lines.
NOTE = """\
  - tipo: nota_informe
    documento: {document}
    dia: {day}
    radicado: 000123-E
    firma: "Jefatura de turno"
    texto: |
      =1+1 <b>no</b> #let *x* [[a|b]] {{day}}

      Segunda línea: véase senda.csv
"""
FIRST_LINE = "=1+1 <b>no</b> #let *x* [[a|b]] {day}"


def add(data, text):
    with (data / "decisiones.yaml").open("a", encoding="utf-8") as file:
        file.write(text)


def add_note(data, document="aviso-creg", day=TUESDAY):
    add(data, NOTE.format(document=document, day=day))


def figures(out, name):
    return read_json(folder_of(out, name) / f"{name}.json")


def test_every_document_takes_a_note():
    assert list(NOTED_DOCUMENTS) == list(DocumentKind)


def test_it_is_printed_as_typed_in_every_format(data):
    add_note(data)
    document = of_folder(data, DocumentKind.NOTICE)
    for form in FileFormat:
        text = text_of(document, form)
        for typed in ("000123-E", "Jefatura de turno", FIRST_LINE, "véase senda.csv"):
            assert typed in text, form
    assert as_json(document)["report_note"] == {
        "filing_number": "000123-E",
        "signer": "Jefatura de turno",
        "comment": f"{FIRST_LINE}\n\nSegunda línea: véase senda.csv",
    }
    assert of_folder(data, DocumentKind.TUESDAY).note is None


def test_it_changes_no_figure_and_raises_no_doubt(data):
    for kind, day in DAYS.items():
        add_note(data, kind, day)
    for kind in (DocumentKind.MONTHLY, DocumentKind.THERMAL_TABLE, DocumentKind.DAILY):
        noted = as_json(of_folder(data, kind))
        assert noted.pop("report_note")
        assert noted == as_json(of_season(kind))


def test_a_comment_too_long_for_a_cell_is_whole_in_the_workbook(data):
    words = " ".join(f"palabra{n}" for n in range(4000))
    add(data, f"  - {{tipo: nota_informe, documento: aviso-creg, dia: {TUESDAY}, texto: {words}}}")
    book = sheets(rendered(of_folder(data, DocumentKind.NOTICE), "xlsx"))
    assert words in " ".join(str(row[0]) for row in book["Resumen"])


def test_it_is_kept_and_recomputes_without_the_file(cnd, run, data, out):
    add_note(data)
    result = run(TUESDAY, "--format", "json")
    assert result.code == 0 and not [w for w in result.json["warnings"] if "note" in w]
    assert figures(out, NOTICE)["report_note"]["filing_number"] == "000123-E"
    (data / "decisiones.yaml").unlink()
    verified = cnd("verify", out, "--recompute", "--format", "json")
    assert (verified.code, verified.json["warnings"]) == (0, [])


def test_a_late_note_rewrites_nothing_and_the_command_given_issues_it(
    cnd, run, data, out, risk_tuesday
):
    copied(risk_tuesday, out)
    before = contents(out / "publications")
    add_note(data)
    result = run(TUESDAY, "--format", "json")
    assert (result.code, result.json["drift"]) == (0, [])
    assert contents(out / "publications") == before
    (told,) = (w for w in result.json["warnings"] if "never rewritten" in w)
    assert "decisiones.yaml, line 17" in told
    published = names(out)
    assert cnd(*shlex.split(told.splitlines()[-1])[1:]).code == 0
    (revision,) = set(names(out)) - set(published)
    revised = figures(out, revision)
    assert revision.startswith(NOTICE) and revised["report_note"]["signer"] == "Jefatura de turno"
    assert revised["publication"]["corrects"][-1] == "Ninguna cifra cambia."
    assert not [w for w in run(TUESDAY, "--format", "json").json["warnings"] if "note" in w]


def test_a_table_issued_again_for_its_note_is_not_called_corrected(
    run, reprocess, data, out, risk_week
):
    copied(risk_week, out)
    add_note(data, "tabla-termica", "2026-02-13")
    assert reprocess("2026-02-13", "2026-02-13").code == 0
    assert "2026-02-13-tabla-termica-r2" in names(out)
    run("2026-02-15")
    daily = figures(out, "2026-02-15-informe-diario")
    assert daily["storage"] and not [w for w in daily["warnings"] if "was corrected" in w]


def test_a_wrong_name_gets_the_nearest_and_its_line_and_stops_only_that_days_documents(
    cnd, run, data, out
):
    add_note(data, "aviso-greg")
    result = run(TUESDAY, "--lang", "en")
    said = " ".join(result.err.split()) + " ".join(result.out.split())
    assert result.code == 3 and NOTICE not in names(out)
    assert "line 18: documento is 'aviso-greg'" in said and "Did you mean aviso-creg?" in said
    assert cnd("evaluate", data, "--date", TUESDAY).code == 0


@pytest.mark.parametrize(
    ("document", "day", "warning"),
    [
        ("informe-diario", TUESDAY, "the archive has no informe-diario dated 2026-02-10"),
        ("informe-martes", "2026-02-11", "no informe-martes can be dated 2026-02-11"),
        ("aviso-creg", "mañana", "mañana"),
    ],
)
def test_a_note_that_matches_no_document_is_warned_of(
    run, data, out, risk_tuesday, document, day, warning
):
    copied(risk_tuesday, out)
    add_note(data, document, day)
    result = run(TUESDAY, "--format", "json")
    assert result.code == 0
    assert len([w for w in result.json["warnings"] if warning in w and "line 17" in w]) == 1


@pytest.mark.parametrize(
    ("entry", "error"),
    [
        ("tipo: nota_informe, documento: aviso-creg, dia: 2026-02-10, texto: ' '", "at least one"),
        ("tipo: nota_informe, dia: 2026-02-10, firma: A", "takes documento, dia"),
        ("tipo: fin_riesgo, fecha: 2026-03-10, firma: A", "only nota_informe takes"),
        ("tipo: nota_informe, documento: aviso-creg, dia: 2026-02-10, firma: A", "at line 17"),
    ],
)
def test_a_bad_entry_is_told_with_its_line(cnd, data, entry, error):
    add_note(data)
    add(data, f"  - {{{entry}}}\n")
    result = cnd("check", data, "--format", "json")
    assert result.code == 3
    assert [e for e in result.json["errors"] if "line 26" in e and error in e]
