"""The outlook is shown beside the legal result, and never bears on it or on the archive."""

from datetime import date

import pytest

from cnd_cli.core.dataset import Dataset
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.archive import input_snapshot
from cnd_cli.publish.blocks import ChartMark
from cnd_cli.publish.documents import build
from cnd_cli.publish.kinds import DocumentKind
from tests.publish.archive.helpers import (
    OF_RISK_TUESDAY,
    RISK_TUESDAY,
    contents,
    copied,
    folder_of,
    read_json,
    set_day,
)
from tests.publish.documents.helpers import as_json, of_season, text_of

REPORT = "2026-02-10-informe-martes"


@pytest.fixture
def history(season, data):
    return copied(season.parent / "history", data / "history")


def published(out, name):
    return read_json(folder_of(out, name) / f"{name}.json")


def test_a_report_gains_the_commands_outlook_and_little_else(
    cnd, run, data, history, out, risk_week, rules
):
    assert run(RISK_TUESDAY).code == 0
    report = published(out, REPORT)
    outlook = report.pop("outlook")
    assert outlook == cnd("outlook", data, "--date", RISK_TUESDAY, "--format", "json").json
    assert report == published(risk_week, REPORT)
    assert [name for name in OF_RISK_TUESDAY if "outlook" in published(out, name)] == [REPORT]
    rows, before = (
        (folder_of(o, REPORT) / "kept-inputs.json").read_bytes() for o in (out, risk_week)
    )
    assert len(rows) - len(before) < 6_000
    assert cnd("verify", out, "--recompute").code == 0

    again = build(
        DocumentKind.TUESDAY, RISK_TUESDAY, Dataset.of(input_snapshot.read_inputs(rows)), rules
    )
    assert as_json(again)["outlook"] == outlook
    assert "el embalse estaría entre" in text_of(again, "html")


def test_a_revision_of_old_history_corrects_nothing(cnd, run, reprocess, data, history, out):
    run(RISK_TUESDAY)
    before = contents(out / "publications")
    for day in range(10, 20):
        set_day(history / "VoluUtilDiarEner.csv", f"2023-05-{day}", None)
    now = cnd("outlook", data, "--date", RISK_TUESDAY, "--format", "json").json
    assert now != published(out, REPORT)["outlook"]
    for call in (run("2026-02-11"), reprocess(RISK_TUESDAY, RISK_TUESDAY)):
        assert call.code == 0 and "reprocess" not in call.err
    assert contents(out / "publications") == before


@pytest.mark.parametrize("fault", ["row", "oni", "short"])
def test_a_fault_in_the_history_leaves_the_report_complete(run, history, out, fault):
    if fault == "row":
        set_day(history / "AporEner.csv", "2023-05-10", "mucho")
    elif fault == "oni":
        (history / "oni.csv").write_text("Mes,ONI\nayer,x\n", "utf-8")
    else:
        (history / "AporEner.csv").unlink()
    assert run(RISK_TUESDAY).code == 0
    report = published(out, REPORT)
    assert report["complete"] and report["condition"] == "riesgo"
    assert fault != "short" or "outlook" not in report


def test_a_report_with_no_outlook_says_why():
    assert "al menos 1.000 días" in text_of(of_season(DocumentKind.TUESDAY), "html")
    assert "perspectiva" not in text_of(of_season(DocumentKind.NOTICE), "html")


@pytest.mark.parametrize(
    ("kind", "day"),
    [(DocumentKind.MONTHLY, date(2026, 2, 1)), (DocumentKind.FRIDAY, date(2026, 2, 13))],
)
def test_the_fan_has_a_section_of_its_own(data, history, rules, kind, day):
    document = build(kind, day, open_folder(data), rules)
    *_, section, _, _ = document.sections
    chart = section.blocks[0]
    band = next(series for series in chart.series if series.mark is ChartMark.ERROR_BAND)
    last = document.figures["outlook"]["weeks"][-1]
    assert chart.days[-1] == last["period_end"]
    assert (band.values[-1], band.upper[-1]) == (last["level_pct"]["p10"], last["level_pct"]["p90"])
    text = text_of(document, "html", language="en")
    assert text.index("The indices") < text.index("not a legal finding") < text.index("in the past")
