"""The three commands on the bundled examples, whose figures the docs work by hand."""

import csv
import io
import pickle
import shutil

import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.measures.gas.day import gas_rationing
from cnd_cli.measures.spot.week import weekly_report
from tests.measures.helpers import FIXTURES, GAS_2024, GAS_2025, SPOT_DAY

PRICES = ("--lower-cop-kwh", 359, "--trm", 3700)
ONE = ("menu", "--charge-usd-mwh", 18.2, "--scarcity-cop-kwh", 830.34, *PRICES)
GAS = ("gas-rationing", FIXTURES / "gas-rationing", "--date", GAS_2025)
SPOT = ("spot-cap", FIXTURES / "spot-cap", "--date", SPOT_DAY)
MANY = ("menu", FIXTURES / "menu", *PRICES, "--in-force", "2026-03-18", "--date", "2026-05-01")
JSON = ("--format", "json")


def rows_of(run):
    return list(csv.DictReader(io.StringIO(run.out)))


def test_gas_rationing_in_json(cnd):
    result = cnd(*GAS, *JSON, "--seed", 7).json
    assert (result["limit_cop_mwh"], result["refund_cop"]) == (1_500_000, 80_000_000)
    assert [row["amount_cop"] for row in result["refund_shares"]] == [26666666.67] * 2 + [
        26666666.66
    ]
    assert (result["seed"], result["warnings"], result["measure"]["draft"]) == (7, [], False)


def test_spot_cap_in_json(cnd):
    result = cnd(*SPOT, *JSON).json
    # 900 MWh × (630 - 532), one start, 2,850 MWh × (800 - 532), and 20 MWh × 630 back.
    assert result["restrictions"] == {
        "thermal_above_pbna_cop": 88_200_000,
        "start_stop_cop": 60_000_000,
        "scarcity_cop": 763_800_000,
        "refund_cop": 12_600_000,
        "charge_cop": 912_000_000,
        "net_cop": 899_400_000,
    }


def test_the_weekly_report_has_its_five_items(cnd):
    run = cnd(*SPOT, "--week")
    assert all(f"\n{item}. " in run.out for item in ("i", "ii", "iii", "iv", "v"))
    (row,) = rows_of(cnd(*SPOT, "--week", "--format", "csv", "--table", "unavailable"))
    assert (row["date"], row["resource"], row["hours"]) == ("2024-02-08", "FUEL MUELLE", "24")


def test_the_menu_of_one_assignment(cnd, tmp_path):
    assert cnd(*ONE, *JSON).json["charge_usd_mwh"] == pytest.approx(19.719197, abs=5e-7)
    summer = ["2025-12", *(f"2026-{month:02}" for month in range(1, 6))]
    lines = [f"{m};1000,5" for m in summer] + [f"2026-{month:02};0" for month in range(6, 12)]
    (tmp_path / "any.csv").write_text("\n".join(["Mes;OEF_MWh", *lines]), encoding="utf-8")
    assert cnd(*ONE, *JSON, "--oef", tmp_path / "any.csv").json["charge_usd_mwh"] == 18.2


def test_one_assignment_with_its_period_and_acceptance(cnd):
    dates = ("--in-force", "2026-03-18", "--accepted-on", "08/04/2026", "--date", "2026-05-01")
    (quote,) = cnd(*ONE, *JSON, "--period", "2025-2026", *dates).json["assignments"]
    assert (quote["menu"], quote["status"], quote["starts_on"]) == (
        "corto",
        "accepted",
        "2026-05-01",
    )


def test_the_menu_of_a_table(cnd):
    statuses = [row["status"] for row in cnd(*MANY, *JSON).json["assignments"]]
    assert statuses == ["refused_by_silence", None, "accepted", "accepted", "accepted"]
    alone = cnd("menu", FIXTURES / "menu" / "asignaciones.csv", *PRICES, *JSON).json
    assert alone["assignments"][2]["charge_usd_mwh"] == pytest.approx(19.719197, abs=5e-7)


@pytest.mark.parametrize("call", [SPOT, (*SPOT, "--week"), ONE, MANY])
def test_a_draft_is_labelled_in_every_format(cnd, call):
    assert "DRAFT" in cnd(*call).out.splitlines()[0]
    assert "DRAFT" in cnd(*call, *JSON).json["measure"]["label"]
    assert {"DRAFT" in row["measure"] for row in rows_of(cnd(*call, "--format", "csv"))} == {True}


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (GAS, "EGR = 9,000 MBTU in 12 h / 7.5 = 1,200 MWh  (gas_racionado.csv, line 14)"),
        (SPOT, "× 1.05 = 336,010.5, rounded to 336,011"),
        ((*SPOT, "--week"), "FUEL MUELLE on 2024-02-08: 0 MW in periods 1-24"),
        (MANY, "2026-03-18 + 5 business days = 2026-03-26"),
    ],
)
def test_explain_shows_the_arithmetic(cnd, call, line):
    assert line in cnd(*call, "--explain").out
    assert cnd(*call, "--explain", *JSON).json["explain"]["children"]


def test_a_rule_file_changes_the_legal_values(cnd, tmp_path):
    changes = tmp_path / "rules.yaml"
    changes.write_text(
        "parameters:\n  spot_cap.pbna_cop_kwh: 700\n  menu.spot_share_pct: 0\n"
        "  gas_rationing.last_day: {2025-09-30: 2025-10-09}\n",
        encoding="utf-8",
    )
    spot = cnd(*SPOT, *JSON, "--rules", changes).json
    assert spot["restrictions"]["charge_cop"] == 2_850_000 * (800 - 700)
    assert cnd(*ONE, *JSON, "--rules", changes).json["charge_usd_mwh"] == 18.2
    assert cnd(*GAS, "--rules", changes).code == 3


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("eficiencias.csv", "SABANA,7.5", "SABANA,0", ["line 3", "Eficiencia_MBTU_MWh"]),
        ("eficiencias.csv", "7.5,200", "7.5,0", ["line 3", "CEN_MW"]),
        ("gas_racionado.csv", "10,11,GAS SABANA,750", "10,11,GAS SABANA,-750", ["line 14", "-750"]),
        ("gas_racionado.csv", "10,11,GAS SABANA", "10,11,GAS SAVANA", ["line 14", "GAS SAVANA"]),
    ],
)
def test_a_bad_cell_exits_3_and_names_its_row(cnd, tmp_path, file, old, new, words):
    path = shutil.copytree(GAS[1], tmp_path / "data") / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    run = cnd("gas-rationing", path.parent, "--date", GAS_2025)
    assert (run.code, run.out) == (3, "")
    assert all(word in run.err for word in (file, *words))


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        ((*ONE, "--trm", 0), 2, "--trm is 0"),
        (("menu", *PRICES), 2, "Give both"),
        ((*ONE, FIXTURES / "menu"), 2, "DATA has its own"),
        ((*ONE, "--period", "2025"), 2, "is not a period"),
        ((*ONE, "--accepted-on", "2026-04-08"), 2, "--in-force"),
        ((*ONE, "--oef", "absent.csv"), 3, "absent.csv"),
        ((*GAS, "--version", 2023), 2, "no version of 2023"),
        ((*GAS, "--version", 2024), 3, "--what-if"),
        ((*GAS, "--table", "x"), 2, "Use offers, egr"),
        (
            (*GAS, "--date", "2025-10-15"),
            3,
            "2024-10-31 to 2024-11-04 and 2025-10-10 to 2025-10-14",
        ),
        ((*SPOT, "--date", "2024-03-01"), 3, "No offers for 2024-03-01"),
    ],
)
def test_a_wrong_call_says_what_to_do(cnd, call, code, words):
    run = cnd(*call)
    assert (run.code, run.out) == (code, "")
    assert words in run.err


def test_a_trm_typed_with_a_thousands_point_is_doubted(cnd):
    assert "TRM of 3.700 COP/USD is unlikely" in cnd(*ONE, "--trm", "3.700").err


@pytest.mark.parametrize("call", [GAS, SPOT, MANY])
def test_the_examples_give_the_same_among_all_the_fixtures(cnd, call):
    alone, together = cnd(*call), cnd(call[0], FIXTURES, *call[2:])
    assert (together.code, together.out) == (0, alone.out)


def test_results_survive_pickling(rules):
    for result in (
        gas_rationing(open_folder(GAS[1]), rules, GAS_2024),
        weekly_report(open_folder(SPOT[1]), rules, SPOT_DAY),
    ):
        assert pickle.loads(pickle.dumps(result)) == result
