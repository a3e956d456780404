import shutil
from datetime import date

import pytest

from cnd_cli.publish.run import run as run_directly
from tests.publish.archive.helpers import (
    LIGHT,
    contents,
    copied,
    decide,
    folder_of,
    manifest,
    names,
    published,
    set_clock,
    shift_volume,
    statuses,
)

JSON = ("--format", "json")
CONFIRMED = ("2026-02-12", "confirmacion_riesgo")


def orders(out):
    """What each day's first report ordered."""
    first = (published(out, name) for name in names(out) if name.endswith("diario"))
    return {r["storage"]["date"]: r["storage"]["max_storage_gwh"] for r in first if r["storage"]}


def table(out, name):
    return {day["date"]: day["thermal_gwh"] for day in published(out, name)["days"]}


@pytest.fixture(scope="module")
def march(season_data, rules, tmp_path_factory):
    """Runs that start within the risk period, up to Wednesday 11 March."""
    root = tmp_path_factory.mktemp("march") / "out"
    for day in (6, 11):
        assert run_directly(season_data, rules, root, date(2026, 3, day), LIGHT).exit_code == 0
    return root


def stored_gwh(cnd, data, out, day):
    return cnd("eve", data, "--archive", out, "--date", day, *JSON).json["stored_gwh"]


def test_a_first_run_in_a_period_publishes_the_table_of_its_week_first(march):
    assert names(march)[:2] == ["2026-02-27-tabla-termica", "2026-03-02-informe-diario"]


def test_a_revised_volume_moves_neither_the_table_nor_the_water_stored(run, data, out, march):
    copied(march, out)
    shift_volume(data, "2026-03-05", 50)
    result = run("2026-03-12")
    assert result.code == 0 and "other figures" in result.err
    report, eve = (published(out, f"2026-03-{day}-informe-diario") for day in (12, 11))
    sent = table(out, "2026-03-06-tabla-termica")
    assert report["storage"]["required_thermal_gwh"] == sent["2026-03-13"]
    gained = report["net_stored"]["net_gwh"] - eve["net_stored"]["net_gwh"]
    assert gained == pytest.approx(orders(out)["2026-03-11"], abs=1e-4)


def test_a_correction_says_what_was_sent_and_leaves_the_water(
    cnd, reprocess, run, data, out, march
):
    before = stored_gwh(cnd, data, copied(march, out), "2026-03-13")
    shift_volume(data, "2026-03-05", 50)
    assert reprocess("2026-03-06", "2026-03-11").code == 0
    said = " ".join(w["en"] for w in manifest(out, "2026-03-10-informe-diario-r2")["corrects"])
    assert f"sent for 2026-03-11 was {orders(out)['2026-03-11']:.3f}" in said
    assert "should have been" in said
    assert stored_gwh(cnd, data, out, "2026-03-13") == before
    again = reprocess("2026-03-06", "2026-03-11", *JSON)
    assert set(statuses(again).values()) == {"unchanged"}

    assert run("2026-03-12").code == 0
    corrected = table(out, "2026-03-06-tabla-termica-r2")
    ordered = published(out, "2026-03-12-informe-diario")["storage"]["required_thermal_gwh"]
    assert ordered == corrected["2026-03-13"] < table(out, "2026-03-06-tabla-termica")["2026-03-13"]
    result = cnd("verify", out, "--recompute")
    assert (result.code, result.err) == (0, "")


def test_a_withdrawn_order_stays_in_the_ledger(cnd, run, reprocess, data, out):
    run("2026-02-15")
    decide(data)
    assert "stays in the ledger" in reprocess("2026-02-15", "2026-02-15").out
    assert stored_gwh(cnd, data, out, "2026-02-20") == pytest.approx(orders(out)["2026-02-16"])


def test_an_order_corrected_before_its_day_replaces_the_first(
    cnd, run, reprocess, data, out, monkeypatch
):
    set_clock(monkeypatch, "2026-02-15 17:00")
    run("2026-02-15")
    with (data / "decisiones.yaml").open("a", encoding="utf-8") as file:
        file.write("  - {fecha: 2026-02-15, tipo: ajuste_tabla, referencia: Oficio 9,")
        file.write(" termica_gwh: {2026-02-16: 90}}\n")
    assert "revised" in reprocess("2026-02-15", "2026-02-15").out
    second = published(out, "2026-02-15-informe-diario-r2")["storage"]["max_storage_gwh"]
    assert second < orders(out)["2026-02-16"]
    assert stored_gwh(cnd, data, out, "2026-02-17") == pytest.approx(second)


def test_the_last_order_counts_and_the_period_is_closed(cnd, run, data, out, march):
    copied(march, out)
    assert run("2026-03-20").code == 0
    assert [name for name in names(out) if "diario" in name][-1] == "2026-03-18-informe-diario"
    closing = published(out, "2026-03-18-informe-diario")
    assert closing["closing"] and closing["storage"] is None
    opening = published(out, "2026-03-02-informe-diario")["opening_orders"]
    total = sum(orders(out).values()) + sum(order["max_storage_gwh"] for order in opening)
    assert max(orders(out)) == "2026-03-17"
    assert closing["net_stored"]["stored_gwh"] == pytest.approx(total, abs=1e-3)
    assert stored_gwh(cnd, data, out, "2026-03-20") == pytest.approx(total, abs=1e-3)


def test_after_rationing_the_table_comes_before_any_order(cnd, run, data, out):
    rationing = (("2026-02-19", "inicio_racionamiento"), ("2026-02-25", "fin_racionamiento"))
    decide(data, CONFIRMED, *rationing)
    for day in ("2026-02-15", "2026-02-26"):
        assert run(day).code == 0
    assert [day[5:] for day in orders(out)] == [f"02-{day}" for day in (16, 17, 18, 19, 26, 27)]
    report = published(out, "2026-02-25-informe-diario")
    sent = table(out, "2026-02-25-tabla-termica")
    assert report["storage"]["required_thermal_gwh"] == sent["2026-02-26"]
    assert report["condition"] != "racionamiento"
    total = sum(orders(out).values())
    assert stored_gwh(cnd, data, out, "2026-02-28") == pytest.approx(total, abs=1e-3)


def test_a_saturday_confirmation_brings_the_table_and_the_assumptions_at_once(run, data, out):
    decide(data, ("2026-02-07", "confirmacion_riesgo"))
    result = run("2026-02-07")
    assert result.code == 0 and "riesgo" in result.err
    assert names(out)[-2:] == ["2026-02-07-supuestos-propuestos", "2026-02-07-tabla-termica"]
    assert min(table(out, names(out)[-1])) == "2026-02-09"


def test_a_lost_order_is_never_taken_for_none(run, out):
    run("2026-02-16")
    shutil.rmtree(folder_of(out, "2026-02-16-informe-diario"))
    result = run("2026-02-17")
    assert result.code == 3 and "the order for 2026-02-17 is not known" in result.err


def test_any_number_of_jobs_sends_the_same_bytes(reprocess, out, tmp_path):
    span, other = ("2026-02-13", "2026-02-17"), tmp_path / "other"
    assert reprocess(*span).code == reprocess(*span, "--jobs", 2, "--out", other).code == 0
    assert contents(other, but=["manifest.json"]) == contents(out, but=["manifest.json"])
    assert manifest(out, "2026-02-17-informe-diario")["inputs"]["ordenes_enviadas"]["rows"] == 2
