"""What the public, an analyst and the regulator each find on the site."""

import re
from datetime import date

import pytest

from cnd_cli.publish.archive.check_history import ArchivedCheck
from cnd_cli.publish.archive.records import CheckState, Note
from cnd_cli.publish.kinds import DocumentKind, FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import publish_days
from cnd_cli.publish.site import files
from cnd_cli.publish.site.export import export
from cnd_cli.publish.site.history import KeptCheck, absent_checks
from cnd_cli.publish.site.periods import risk_periods
from cnd_cli.settings.rule_sets import load_rules
from tests.publish.archive.helpers import copied, folder_of, set_clock
from tests.publish.documents.helpers import sheets
from tests.publish.site.helpers import checks, dead_links, entries, latest, page
from tests.publish.site.test_site import FRIDAY, noted

PERIOD = "risk-period-2026-02-16.html"
JSON = PublishOptions(formats=(FileFormat.JSON,))


@pytest.fixture(scope="module")
def normal(season_data, rules, tmp_path_factory):
    """February's monthly report alone. Its last check is that of 27 January."""
    root = tmp_path_factory.mktemp("normal") / "archive"
    publish_days(season_data, rules, root, [date(2026, 2, 1)], JSON)
    return root


@pytest.fixture
def exported_on(tmp_path, monkeypatch):
    def call(archive, day):
        set_clock(monkeypatch, f"{day} 15:00")
        return export(archive, tmp_path / "web").to

    return call


def test_a_level_above_the_senda_is_good_news(normal):
    """25 January: 11,039.868 of 17,000 GWh."""
    assert "estaban al 64,94 %: más agua de la prevista (la senda, 64,50 %)" in page(normal)
    assert "no muestran riesgo" in page(normal) and "al menos 1.000 días" in page(normal)


def test_a_normal_page_holds_until_the_next_monthly_report_is_due(normal, exported_on):
    assert (latest(normal)["next_check"], latest(normal)["renew_by"]) == (
        "2026-02-03",
        "2026-03-05",
    )
    assert "martes 03/02/2026" in page(normal) and "Pasado el 05/03/2026" in page(normal)
    in_time = page(exported_on(normal, "2026-03-05"))
    assert "martes 10/03/2026" in in_time and "está desactualizada" not in in_time
    late = page(exported_on(normal, "2026-03-06"))
    assert "está desactualizada" in late and "Próxima verificación" not in late


def test_a_tuesday_of_riesgo_holds_until_friday(risk_tuesday, exported_on):
    assert "Próxima verificación: viernes 13/02/2026" in page(risk_tuesday)
    assert "está desactualizada" not in page(exported_on(risk_tuesday, "2026-02-13"))
    assert "está desactualizada" in page(exported_on(risk_tuesday, "2026-02-14"))


def test_a_suspension_is_told_while_it_lasts(normal, exported_on):
    for day, is_told in (("2026-08-26", False), ("2026-08-27", True), ("2027-06-01", False)):
        assert ("suspendido hasta el 31/05/2027" in page(exported_on(normal, day))) == is_told


@pytest.mark.parametrize("since", ["2026-01-01", "2026-02-20"])
def test_a_suspension_is_told_once_and_before_it_starts(season_data, out, tmp_path, since):
    file = tmp_path / "rules.yaml"
    file.write_text(f"parameters:\n  statute.suspended: {{{since}: true}}\n", "utf-8")
    publish_days(season_data, load_rules(file), out, [date(2026, 2, 1)], JSON)
    assert page(out).count("figura como suspendido") == 1
    is_coming = "Desde el 20/02/2026" in page(out)
    assert is_coming == (since == "2026-02-20") != latest(out)["suspended"]


def test_a_report_links_to_the_site_and_to_the_formats_that_it_has(every_kind):
    report = (folder_of(every_kind, FRIDAY) / f"{FRIDAY}.html").read_text("utf-8")
    assert re.findall(r'href="([^#"]+)"', report) == [
        "../../../index.html",
        "../../../glossary.html",
        f"{FRIDAY}.json",
    ]


def test_the_download_has_every_check_and_names_those_with_no_report(every_kind):
    rows = checks(every_kind)
    assert [(day[5:], row["status"], row["condition"]) for day, row in rows.items()] == [
        *((f"01-{day:02}", "published", "normal") for day in (6, 13, 20, 27)),
        ("02-03", "absent", ""),
        ("02-10", "published", "riesgo"),
        ("02-13", "published", "riesgo"),
    ]
    assert float(rows["2026-02-13"]["ne_volume_pct"]) == pytest.approx(9854.102 / 170)
    [(header, *cells)] = sheets((every_kind / "checks.xlsx").read_bytes()).values()
    last = dict(zip(header, cells[-1], strict=True))
    assert (header, len(cells)) == (list(rows["2026-02-13"]), len(rows))
    assert (last["date"], last["ne_path_pct"], last["report"]) == (date(2026, 2, 13), 59.08, FRIDAY)
    assert 'aria-label="03/02/2026: Sin informe' in (every_kind / "index.html").read_text("utf-8")
    assert not any(files.is_a_users(every_kind / name) for name in files.HISTORY_FILES)


def test_a_check_under_review_gives_no_figure(every_kind, out):
    day = date(2026, 2, 13)
    now = CheckState(date=day, condition=None)
    noted(
        copied(every_kind, out),
        Note(date=day, kind=DocumentKind.FRIDAY, state="drifted", check=now),
    )
    row = checks(out)["2026-02-13"]
    assert (row["status"], row["condition"], row["ne_volume_pct"]) == ("under_review", "", "")
    assert "57,97" not in page(out) + page(out, PERIOD) and "En revisión" in page(out, PERIOD)


def test_a_daily_report_does_not_read_the_history_again(every_kind, out, monkeypatch):
    monkeypatch.delattr(files, "whole_history")
    noted(
        copied(every_kind, out),
        Note(date=date(2026, 2, 16), kind=DocumentKind.DAILY, state="failed"),
    )
    assert "Pendiente" in page(out) and dead_links(out) == []


def test_a_reprocessed_report_takes_no_other_reports_date(
    reprocess, risk_week, out, exported_on, monkeypatch
):
    copied(risk_week, out)
    set_clock(monkeypatch, "2026-06-01 15:00")
    reprocess("2026-02-03", "2026-02-03")
    assert [(entry["published"], entry["updated"][:10]) for entry in entries(out)] == [
        ("", "2026-02-03"),
        ("2026-02-13", "2026-02-13"),
        ("2026-02-10", "2026-02-10"),
    ]
    reprocess("2026-02-13", "2026-02-13", "--issuer", "Otro")
    assert latest(out)["last_report"]["published_on"] is None
    web = exported_on(out, "2026-06-09")
    assert [entry["published"][5:] for entry in entries(web)] == [
        "06-01",
        "06-01",
        "02-13",
        "02-10",
    ]
    assert latest(web)["last_report"]["published_on"] == "2026-06-01"
    assert checks(web)["2026-02-03"]["published_on"] == "2026-06-01"
    assert page(web).count("Publicado el 01/06/2026") == 2


def test_a_period_is_followed_from_its_finding_to_its_end(season_data, rules, every_kind, out):
    assert "No había terminado en la verificación del 13/02/2026" in page(every_kind, PERIOD)
    days = [date(2026, 2, 17), date(2026, 3, 13), date(2026, 3, 17)]
    publish_days(season_data, rules, copied(every_kind, out), days, JSON)
    told = (
        "del 10/02/2026 dio condición de riesgo. Informe del martes del 10/02/2026",
        "el 12/02/2026 (Circular de ejemplo 1). Informe del viernes del 13/02/2026",
        "el lunes 16/02/2026. Informe del martes del 17/02/2026",
        "Terminó el 17/03/2026, cuando la verificación dio condición normal. Informe del martes",
        "20/02/2026 Sin informe",
    )
    assert [words for words in told if words not in page(out, PERIOD)] == []
    assert "Terminó el 17/03/2026" in page(out, "risk-periods.html") and dead_links(out) == []


def test_a_period_that_a_correction_takes_away_says_so(every_kind, out):
    withdrawal = Note(date=date(2026, 2, 13), kind=DocumentKind.FRIDAY, state="withdrawn")
    noted(copied(every_kind, out), withdrawal)
    assert "ningún informe vigente" in page(out, PERIOD)
    assert "16/02/2026" not in page(out, "risk-periods.html")


def check(day, condition, start=None, ended=None, confirmed=None):
    """In 2026, with each date as MM-DD."""
    day, start, ended, confirmed = (d and f"2026-{d}" for d in (day, start, ended, confirmed))
    state = CheckState(date=day, condition=condition, risk_period=bool(start and start <= day))
    confirmation = confirmed and {"date": confirmed, "reference": ""}
    figures = {"risk_period_start": start, "risk_period_ended": ended, "confirmation": confirmation}
    return KeptCheck(ArchivedCheck(state), figures)


FOUND = check("02-10", "riesgo")
CONFIRMED = check("02-13", "riesgo", "02-16", confirmed="02-12")
RUNNING = check("02-17", "riesgo", "02-16", confirmed="02-12")


@pytest.mark.parametrize(
    ("history", "outcome"),
    [
        ([RUNNING, check("02-20", "riesgo", ended="02-18")], "It ended on 2026-02-18."),
        ([CONFIRMED, check("02-17", "riesgo", ended="02-14")], "2026-02-14, before it began."),
        ([check("02-17", "normal", confirmed="02-14")], "2026-02-17, when the check gave"),
        ([RUNNING, check("09-01", "normal", ended="08-04")], "It had ended by 2026-09-01."),
    ],
)
def test_how_a_period_ended(history, outcome):
    [period] = risk_periods([FOUND, *history])
    assert (period.start, period.checks[0]) == (date(2026, 2, 16), FOUND)
    assert outcome in period.outcome.en


def test_a_second_period_has_its_own_finding():
    again = [check("02-24", "riesgo", ended="02-20"), check("02-27", "riesgo", "03-02")]
    first, second = risk_periods([check("01-06", "riesgo"), FOUND, CONFIRMED, RUNNING, *again])
    assert (first.checks, first.end) == ([FOUND, CONFIRMED, RUNNING], date(2026, 2, 20))
    assert (second.checks, second.closing) == (again, None)


def test_the_checks_that_are_absent():
    known = [FOUND, check("03-03", "no_aplica", "02-16"), check("03-17", "normal")]
    absent = [f"{day:%m-%d}" for day in absent_checks(known)]
    assert absent == ["02-13", "02-17", "02-20", "02-24", "02-27", "03-10"]
