"""A run for a future date is a rehearsal: it binds nothing, and nothing of it is mailed."""

import pytest

from tests.mail.helpers import MME, OUT, body, names
from tests.publish.archive.helpers import contents, manifest, published, set_clock, shift_volume


@pytest.fixture
def run_on(desk, monkeypatch):
    def run(today, day=None):
        set_clock(monkeypatch, f"2026-02-{today} 15:00")
        return desk.call("run", day or today, "--send", "--format", "json")

    assert run(12).code == 0
    return run


def test_nothing_of_a_rehearsal_is_mailed_or_shown_even_once_its_date_comes(
    desk, box, run_on, monkeypatch
):
    site, mailed = (
        {name: (OUT / name).read_bytes() for name in ("feed.xml", "latest.json")},
        len(box.got),
    )
    assert run_on(12, 15).code == 0
    assert published(OUT, "2026-02-15-informe-diario")["storage"]["max_storage_gwh"] > 0
    assert desk.send(15).code == 0
    set_clock(monkeypatch, "2026-02-15 15:00")
    assert desk.send(15).code == 0
    assert len(box.got) == mailed
    assert {name: (OUT / name).read_bytes() for name in site} == site
    assert desk.call("thermal", 13, "--format", "json").json["sent"] is False
    assert desk.cnd("verify", "--recompute").code == 0


@pytest.mark.parametrize("more_gwh", [0, 50])
def test_the_real_day_publishes_from_the_real_data_and_corrects_nothing(
    desk, box, run_on, more_gwh
):
    run_on(12, 15)
    shift_volume(desk.data, "2026-02-12", more_gwh)
    assert (run_on(13).code, run_on(15).code) == (0, 0)
    real = ["2026-02-13-tabla-termica-r2", "2026-02-15-informe-diario-r2"]
    assert names(box.to(MME)) == real
    assert [(manifest(OUT, name)["supersedes"], manifest(OUT, name)["late"]) for name in real] == [
        (None, False)
    ] * 2
    assert not any("reemplaza" in body(m) or "revisión" in m["Subject"] for m in box.to(MME))
    assert 'term="corrected"' not in (OUT / "feed.xml").read_text("utf-8")
    table, rehearsed = published(OUT, real[0]), published(OUT, "2026-02-13-tabla-termica")
    assert table["start"]["volume_gwh"] == pytest.approx(
        rehearsed["start"]["volume_gwh"] + more_gwh
    )
    order = published(OUT, real[1])["storage"]
    assert order["required_thermal_gwh"] == table["days"][0]["thermal_gwh"]
    assert desk.cnd("verify", "--recompute").code == 0


def test_the_past_days_that_a_rehearsal_goes_through_are_rehearsed_too(box, run_on):
    run_on(14, 15)
    assert box.to(MME) == []
    run_on(14)
    assert names(box.to(MME)) == ["2026-02-13-tabla-termica-r2"]


def test_a_rehearsal_repeated_writes_nothing_and_one_extended_follows_it(run_on):
    run_on(12, 15)
    before = contents(OUT)
    assert run_on(12, 15).code == 0 and contents(OUT) == before
    assert run_on(12, 16).code == 0
    ordered = published(OUT, "2026-02-16-informe-diario")["storage"]["required_thermal_gwh"]
    assert ordered == published(OUT, "2026-02-13-tabla-termica")["days"][1]["thermal_gwh"]
