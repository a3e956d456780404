"""What was approved binds, and what was sent is shown as it was sent."""

import json

import pytest

from tests.publish.archive.helpers import copied, decide, manifest, published, set_day, shift_volume

ASSUMPTIONS, TABLE = "2026-02-10-supuestos-propuestos", "2026-02-13-tabla-termica"
FLOWS = ("date", "inflows_gwh", "demand_gwh", "other_gwh", "losses_gwh")
OF_THE_TABLE = (
    *("days", "total_gwh", "share", "reached", "shortfall_gwh", "senda_met_on", "start", "target"),
    *("assumptions", "balance", "projection", "error", "scenarios", "above_record"),
)


def flows(days):
    return [[day[key] for key in FLOWS] for day in days if day["date"] >= "2026-02-13"]


def approve(data):
    decide(data, ("2026-02-12", "confirmacion_riesgo"), ("2026-02-12", "aprobacion_supuestos"))


def test_the_real_winters_table_rests_on_the_assumptions_sent_on_tuesday(cnd, real_data, tmp_path):
    data, out = copied(real_data / "invierno-2026", tmp_path / "data"), tmp_path / "out"
    for day in range(21, 25):
        if day == 23:
            decide(
                data, ("2026-07-23", "confirmacion_riesgo"), ("2026-07-23", "aprobacion_supuestos")
            )
        dated = f"2026-07-{day}"
        assert cnd("run", data, "--out", out, "--date", dated, "--files", "json").code == 0
    table = published(out, "2026-07-24-tabla-termica")
    assert (table["total_gwh"], table["assumptions"]["source"]) == (582.197, "approved")
    assert published(out, "2026-07-24-informe-viernes")["thermal"]["total_gwh"] == 582.197
    verified = cnd("verify", out, "--recompute", "--format", "json")
    assert (verified.code, verified.json["warnings"]) == (0, [])


def test_the_real_winters_table_at_full_cen_says_first_that_it_is_above_the_record(cnd, real_data):
    ask = ("thermal", real_data / "invierno-2026", "--date", "2026-08-07")
    assert cnd(*ask).out.splitlines()[1].startswith("Thermal plants may not be able")
    table = cnd(*ask, "--format", "json").json
    assert table["above_record"] in table["warnings"]


def test_the_approved_revision_binds_whatever_is_revised_later(
    cnd, run, reprocess, risk_tuesday, data, out
):
    sent = published(copied(risk_tuesday, out), ASSUMPTIONS)
    approve(data)
    set_day(data / "AporEner.csv", "2026-02-09", 120_000_000)
    ask = ("assumptions", data, "--date", "2026-02-12", "--format", "json")
    shown = cnd(*ask, "--archive", out).json
    assert [shown[key] for key in ("date", "days", "origins")] == [
        sent[key] for key in ("date", "days", "origins")
    ]
    assert shown["sent"] and flows(cnd(*ask).json["days"]) != flows(sent["days"])
    assert reprocess("2026-02-10", "2026-02-10").code == 0
    assert flows(published(out, f"{ASSUMPTIONS}-r2")["days"]) != flows(sent["days"])
    assert run("2026-02-13").code == 0
    table = published(out, TABLE)
    assert flows(table["balance"]) == flows(sent["days"])
    assert table["assumptions"]["approval"]["date"] == "2026-02-12"
    assert cnd("verify", out, "--recompute").code == 0


def test_a_sent_table_is_read_back_whole_and_not_solved(
    cnd, risk_week, data, tmp_path, monkeypatch
):
    senda = data / "senda.csv"
    header, *rows = (line.split(",") for line in senda.read_text("utf-8").splitlines())
    raised = [[day, f"{float(pct) + 0.3:.2f}", *rest] for day, pct, *rest in rows]
    senda.write_text("\n".join(map(",".join, [header, *raised])) + "\n", "utf-8")
    other = tmp_path / "rules.yaml"
    changes = {"thermal.scenario_inflow_pct": 5, "thermal.error_band_pp": 9}
    other.write_text(json.dumps({"parameters": changes}), "utf-8")
    # Only the comparison with today's data would solve, and it now lacks its volumes.
    (data / "VoluUtilDiarEner.csv").unlink()
    monkeypatch.delattr("cnd_cli.programme.simulation.least_thermal")
    ask = ("thermal", data, "--date", "2026-02-13", "--archive", risk_week, "--rules", other)
    shown, sent = cnd(*ask, "--format", "json").json, published(risk_week, TABLE)
    assert {key: shown[key] for key in OF_THE_TABLE} == {key: sent[key] for key in OF_THE_TABLE}
    assert shown["warnings"][: len(sent["warnings"])] == sent["warnings"]
    assert manifest(risk_week, TABLE)["summary"]["en"].startswith(sent["above_record"])
    assert "Es posible que las térmicas" in cnd(*ask, "--lang", "es").out


@pytest.mark.parametrize("command", ["eve", "storage"])
def test_a_past_order_is_not_said_to_be_corrected_by_reprocessing(
    cnd, run, reprocess, risk_week, data, out, command
):
    copied(risk_week, out)
    assert run("2026-02-16").code == 0
    shift_volume(data, "2026-02-12", 120)
    assert reprocess("2026-02-13", "2026-02-16").code == 0
    assert manifest(out, "2026-02-16-informe-diario-r2")["corrects"]
    said = cnd(command, data, "--date", "2026-02-17", "--archive", out).err
    assert "record them in compromisos_eve" in said and "reprocess" not in said
