"""The archive's own pages, feed and latest.json."""

import re
from datetime import date, datetime
from decimal import Decimal

import pytest

from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.records import CheckState, Note
from cnd_cli.publish.archive.writer import writing
from cnd_cli.publish.kinds import DocumentKind, Style
from cnd_cli.publish.site import files
from cnd_cli.publish.site.season import season_chart
from cnd_cli.publish.site.update import draw_site
from cnd_cli.publish.site.view import View
from tests.publish.archive.helpers import (
    contents,
    copied,
    decide,
    folder_of,
    index,
    set_clock,
    set_level,
    snapshot,
)
from tests.publish.archive.test_versions import FROZEN
from tests.publish.site.helpers import ATOM, dead_links, entries, feed, latest

FRIDAY = "2026-02-13-informe-viernes"


def noted(root, *notes):
    with writing(root) as writer:
        for note in notes:
            writer.note(note)
        writer.finish(draw_site, Style())


def test_latest_json_keeps_the_form_of_its_version(every_kind):
    """12 February: 9,854.102 of 17,000 GWh, and X = (852.96 − 518) / 17,000."""
    found = latest(every_kind)
    assert found["last_report"].pop("summary").startswith("La condición es de riesgo")
    assert found["last_report"]["check"].pop("hsin").keys() == {"pct"}
    place = f"publications/2026/{FRIDAY}/{FRIDAY}"
    state = {"date": "2026-02-13", "condition": "riesgo", "risk_period": False}
    assert found == state | {
        "format_version": 1,
        "generator": "cnd-cli",
        "issuer": None,
        "language": "es",
        "status": "published",
        "next_check": "2026-02-17",
        "renew_by": "2026-02-17",
        "suspended": False,
        "last_report": {
            "kind": "informe-viernes",
            "date": "2026-02-13",
            "published_on": "2026-02-13",
            "revision": 1,
            "complete": True,
            "files": {"html": f"{place}.html", "json": f"{place}.json"},
            "check": state
            | {
                "period_end": "2026-02-12",
                "ne": {
                    "level": "inferior",
                    "volume_pct": pytest.approx(9854.102 / 170),
                    "path_pct": 59.08,
                    "x_pp": pytest.approx((852.96 - 518) / 170),
                },
                "pbp": {"level": "bajo"},
            },
        },
    }


def test_the_front_page_gives_the_reports_key_figures(every_kind):
    assert re.findall(r'<dt>(.*?)</dt> <dd class="value">(.*?)<', index(every_kind))[:3] == [
        ("Embalse útil", "57,97\xa0%"),
        ("Índice NE", "Inferior"),
        ("Índice PBP", "Bajo"),
    ]
    assert dead_links(every_kind) == []


def test_the_chart_joins_the_seasons_reports_and_ends_at_the_last_level_published(every_kind):
    chart, _ = season_chart(View(Archive(every_kind), Style()))
    level, senda, band = (dict(zip(chart.days, s.values, strict=True)) for s in chart.series[:3])
    thursday = date(2026, 2, 12)
    assert max(day for day in level if level[day]) == thursday
    assert level[thursday] == pytest.approx(Decimal("9854.102") / 170)
    assert senda[thursday] - band[thursday] == pytest.approx((Decimal("852.96") - 518) / 170)
    # Friday's own six weeks start on 2 January.
    assert date(2025, 12, 1) <= chart.days[0] < date(2026, 1, 1)
    assert all(level[day] and senda[day] and band[day] for day in chart.days if day <= thursday)


def test_the_outlook_goes_on_from_the_last_level_with_its_senda(cnd, run, season, data, out):
    copied(season.parent / "history", data / "history")
    run("2026-02-03")
    weeks = cnd("outlook", data, "--date", "2026-02-03", "--format", "json").json["weeks"]
    chart, _ = season_chart(View(Archive(out), Style()))
    level, senda, _, median, fan = chart.series
    ahead = slice(-len(weeks), None)
    assert list(map(str, chart.days[ahead])) == [week["period_end"] for week in weeks]
    for values, name in ((fan.values, "p10"), (median.values, "p50"), (fan.upper, "p90")):
        assert list(map(float, values[ahead])) == [week["level_pct"][name] for week in weeks]
        assert values[-len(weeks) - 1] == level.values[-len(weeks) - 1] is not None
    assert list(map(float, senda.values[ahead])) == [week["path_pct"] for week in weeks]
    assert "Perspectiva (mediana)" in index(out) and "En las próximas semanas" in index(out)
    noted(out, Note(date=date(2026, 2, 10), kind=DocumentKind.TUESDAY, state="held"))
    assert "En las próximas semanas" not in index(out) and "ya no está vigente" in index(out)


def test_the_feed_has_what_atom_requires_and_the_public_documents_alone(every_kind):
    root, found = feed(every_kind), entries(every_kind)
    assert all(root.findtext(tag, None, ATOM) for tag in ("id", "title", "author/name"))
    assert [entry["title"] for entry in found] == [
        "Informe del viernes del 13/02/2026: Riesgo",
        "Informe del martes del 10/02/2026: Riesgo",
        "Informe mensual del 01/02/2026: Normal",
    ]
    assert len({entry["id"] for entry in found}) == 3
    assert root.findtext("updated", None, ATOM) == "2026-02-13T00:00:00-05:00"


def test_a_correction_a_withdrawal_and_its_lifting_are_entries(reprocess, run, data, out):
    decide(data)
    run("2026-02-13")
    first, feed_id = entries(out), feed(out).findtext("id", None, ATOM)
    set_level(data, "2026-02-01", 62.35)
    reprocess("2026-02-10", "2026-02-13")
    withdrawal, correction, friday, tuesday = entries(out)
    assert [friday["id"], tuesday["id"]] == [entry["id"] for entry in first]
    assert withdrawal["title"] == "Retiro: Informe del viernes del 13/02/2026"
    assert correction["title"].startswith("Corrección (revisión 2): Informe del martes")
    assert "pasa de Riesgo a Vigilancia" in correction["summary"]
    assert friday["title"].startswith("Retirada") and tuesday["title"].startswith("Reemplazada")
    for old, was in zip((friday, tuesday), first, strict=True):
        assert "iesgo" not in old["title"] + old["summary"]
        assert old["links"][0].startswith("index-2026.html#")
        assert datetime.fromisoformat(old["updated"]) > datetime.fromisoformat(was["updated"])
    report = latest(out)["last_report"]
    assert (latest(out)["condition"], report["date"], report["revision"]) == (
        "vigilancia",
        "2026-02-10",
        2,
    )
    assert dead_links(out) == []
    set_level(data, "2026-02-01", 62.03)
    reprocess("2026-02-10", "2026-02-13")
    found = entries(out)
    assert found[0]["what"] in ("reinstated", "corrected") and "Riesgo" in found[0]["title"]
    assert len({entry["id"] for entry in found}) == len(found) == 6
    assert feed(out).findtext("id", None, ATOM) == feed_id


def test_the_clock_does_not_reach_the_site(reprocess, out, tmp_path, monkeypatch):
    for root, moment in ((out, "2026-06-01T10:00"), (tmp_path / "later", "2027-01-05T23:00")):
        set_clock(monkeypatch, moment)
        reprocess("2026-02-03", "2026-02-03", "--out", root)
    assert contents(out, ["manifest.json"]) == contents(tmp_path / "later", ["manifest.json"])


def test_a_held_check_gives_no_condition(run, data, out):
    run("2026-02-03")
    set_level(data, "2026-02-08", 69.34)
    assert run("2026-02-10").code == 3
    found = latest(out)
    assert [found[key] for key in ("status", "date", "condition", "risk_period")] == [
        "held",
        "2026-02-10",
        None,
        None,
    ]
    assert found["last_report"]["date"] == "2026-02-03"
    assert "10/02/2026" not in "".join(entry["title"] for entry in entries(out))
    assert 'class="verdict is-none"' in index(out) and '<dl class="key' not in index(out)
    assert "con el embalse al 01/02/2026" in index(out)


def test_a_report_under_review_is_not_current_anywhere(every_kind, out):
    day = date(2026, 2, 13)
    check = CheckState(date=day, condition=None)
    noted(
        copied(every_kind, out),
        Note(date=day, kind=DocumentKind.FRIDAY, state="drifted", check=check),
    )
    found = latest(out)
    assert (found["status"], found["condition"]) == ("under_review", None)
    assert found["last_report"]["date"] == "2026-02-10"
    assert entries(out)[0]["title"].startswith("En revisión") and len(entries(out)) == 3


def test_a_damaged_report_leaves_no_older_one_as_the_latest_until_it_is_restored(every_kind, out):
    path = folder_of(copied(every_kind, out), FRIDAY) / "manifest.json"
    content = path.read_bytes()
    path.unlink()
    (out / "latest.json").unlink()
    noted(out)
    assert (latest(out)["status"], latest(out)["condition"]) == ("unavailable", None)
    path.write_bytes(content)
    noted(out)
    assert latest(out) == latest(every_kind)


def test_an_archive_with_nothing_published_has_a_whole_site(out):
    noted(out)
    assert (latest(out)["status"], latest(out)["last_report"]) == ("empty", None)
    assert entries(out) == dead_links(out) == []


def test_old_years_leave_the_front_page_and_are_not_drawn_again(every_kind, out, monkeypatch):
    old = [Note(date=date(y, 3, 2), kind=DocumentKind.DAILY, state="failed") for y in (2016, 2017)]
    noted(copied(every_kind, out), *old)
    assert "02/03/2016" not in index(out) and 'href="index-2016.html"' in index(out)
    assert "02/03/2016" in (out / "index-2016.html").read_text("utf-8")
    drawn, draw = [], files.page_of_year
    monkeypatch.setattr(files, "page_of_year", lambda v, year: drawn.append(year) or draw(v, year))
    noted(out, old[1].model_copy(update={"state": "cleared"}))
    assert drawn == [2017] and "2017" not in index(out)
    before = snapshot(out)
    monkeypatch.delattr(files, "site_files")
    noted(out)
    assert snapshot(out)[0] == before[0]


@pytest.mark.parametrize(
    "name",
    ["feed.xml", "latest.json", "index-2026.html", "checks.xlsx", "risk-period-2026-02-16.html"],
)
def test_verify_knows_each_file_and_a_run_restores_it(cnd, every_kind, out, name):
    (copied(every_kind, out) / name).write_bytes(b"other")
    findings = cnd("verify", out, "--format", "json").json["findings"]
    assert [(found["path"], found["problem"]) for found in findings] == [(name, "changed")]
    noted(out)
    assert contents(out) == contents(every_kind)


def test_a_released_archive_gains_the_new_files_with_nothing_due(cnd, out):
    noted(copied(FROZEN, out))
    assert latest(out)["last_report"]["revision"] == 2
    assert [entry["what"] for entry in entries(out)] == ["corrected", "published"]
    assert "<svg" in index(out) and dead_links(out) == []
    assert cnd("verify", out).code == 0


def test_a_users_own_files_are_left_alone(cnd, run, out):
    out.mkdir()
    mine = ("latest.json", "checks.csv", "checks.xlsx")
    for name in mine:
        (out / name).write_bytes(b"mine")
    result = run("2026-02-03")
    assert result.code == 0
    for name in mine:
        assert f"{name} is yours" in result.err and (out / name).read_bytes() == b"mine"
    assert cnd("verify", out).code == 0


def test_an_issuer_stays_text_in_english_too(run, out):
    run("2026-02-03", "--lang", "en", "--issuer", "<b>A & B\x1b\uffff")
    assert feed(out).findtext("author/name", None, ATOM) == "<b>A & B\\x1b\ufffd"
    assert entries(out)[0]["title"] == "Tuesday report of 2026-02-03: Vigilancia (watch)"
    assert "The reservoir through the season" in index(out) and "<b>A" not in index(out)
