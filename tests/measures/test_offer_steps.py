"""The measures as steps before the pre-dispatch and the storage mechanism."""

import shutil
from datetime import date

import pytest

from benchmarks.cap_what_if import report
from cnd_cli.core.errors import MissingDataError, UsageError
from cnd_cli.dispatch.offers import market_day
from cnd_cli.measures.offer_steps import adjusted_market_day
from tests.measures.helpers import FIXTURES, GAS_2024, GAS_2025, SPOT_DAY, column, dataset

JSON = ("--format", "json")
GAS = FIXTURES / "gas-rationing"


def market(day, **changes):
    tables = {
        "ofertas": ["H,2000000", "T,1900000,9000"],
        "disponibilidad": ["H,,100", "T,,100"],
        "demanda_horaria": [f"{period},150" for period in range(1, 25)],
        "cro1": [f"{day:%Y-%m},1500"],
        "eficiencias": ["T,8,100"],
        "costos_termicos": ["T,0,0,1600000,0"],
    }
    return dataset(day, **tables | changes)


@pytest.mark.parametrize("day", [SPOT_DAY, date(2025, 10, 15)])
def test_a_day_with_no_adopted_measure_reads_and_changes_nothing_more(rules, day):
    (plain, plain_usage), (data, usage) = market(day).recording(), market(day).recording()
    assert adjusted_market_day(data, rules, day) == market_day(plain, rules, day)
    assert usage == plain_usage


@pytest.mark.parametrize(
    ("day", "what_if", "prices", "words"),
    [
        (GAS_2024, [], (1_500_000, 1_500_000), ["28 October 2024; limit"]),
        (GAS_2025, ["gas-rationing"], (1_500_000, 1_500_000), ["101 083/2025; limit"]),
        (GAS_2025, ["gas-rationing-2024"], (1_500_000, 1_500_000), ["October 2024: what-if"]),
        (date(2026, 7, 1), ["gas-rationing"], (1_500_000, 1_500_000), ["083/2025: what-if"]),
        (SPOT_DAY, ["spot-cap"], (1_680_001, 1_680_000), ["DRAFT"]),
        (GAS_2025, ["spot-cap"], (1_500_000, 1_500_000), ["DRAFT", "101 083/2025"]),
    ],
)
def test_what_is_applied_is_recorded_with_its_seed(rules, day, what_if, prices, words):
    result = adjusted_market_day(market(day), rules, day, what_if, seed=7)
    assert tuple(column(result.offers, "offer_cop_mwh").values()) == prices
    for note, word in zip(result.measures, words, strict=True):
        assert word in note.en
        assert note.en.endswith("seed 7.")


@pytest.mark.parametrize("table", ["cro1", "eficiencias"])
def test_an_adopted_measure_cannot_go_without_its_inputs(rules, table):
    with pytest.raises(MissingDataError, match=table):
        adjusted_market_day(market(GAS_2025, **{table: None}), rules, GAS_2025)


@pytest.mark.parametrize("names", [["menu"], ["gas-rationing-2024", "gas-rationing-2025"]])
def test_a_wrong_what_if_is_refused(rules, names):
    with pytest.raises(UsageError, match="--what-if"):
        adjusted_market_day(market(GAS_2025), rules, GAS_2025, names)


@pytest.mark.parametrize(("day", "lakes_mw"), [(GAS_2024, (300, 0)), (GAS_2025, (50, 250))])
def test_dispatch_follows_the_cap_and_its_tie_break(cnd, day, lakes_mw):
    # GAS SABANA would save 12 million and cost 96 to start. So at the peak 500 MW come from the
    # tie: both fuel plants, then the reservoirs in the version's order.
    result = cnd("dispatch", GAS, "--date", day, *JSON).json
    peak_mw = {row["name"]: row["generation_mw"][18] for row in result["resources"]}
    assert result["mpo_cop_mwh"][17:19] == [700_000, 1_500_000]
    assert (peak_mw["FUEL PUERTO"], peak_mw["FUEL ISLA"]) == (100, 100)
    assert (peak_mw["LAGO GRANDE"], peak_mw["LAGO CHICO"]) == lakes_mw
    assert "Gas rationing" in result["measures"][0]


def test_storage_starts_from_the_capped_offers(cnd):
    result = cnd("storage", GAS, "--date", GAS_2025, "--thermal-gwh", 12, *JSON).json
    # The dearest thermal offer is now the limit, with no start-stop price to add.
    assert result["adjusted_offer_cop_mwh"] == 1_500_000
    assert "Gas rationing" in result["measures"][0]


@pytest.mark.parametrize("call", [("dispatch",), ("storage", "--thermal-gwh", 12)])
def test_the_commands_stop_without_cro1(cnd, tmp_path, call):
    folder = shutil.copytree(GAS, tmp_path / "data", ignore=shutil.ignore_patterns("cro1.csv"))
    run = cnd(*call, folder, "--date", GAS_2025)
    assert run.code == 3
    assert "No CRO1 for 2025-10" in run.err


def test_dispatch_applies_the_draft_only_when_asked(cnd):
    call = ("dispatch", FIXTURES / "spot-cap", "--date", SPOT_DAY)
    assert cnd(*call, *JSON).json["mpo_cop_mwh"][18] == 1_200_000
    assert cnd(*call, *JSON, "--what-if", "spot-cap").json["mpo_cop_mwh"][18] == 1_050_001
    for form in ("table", "json", "csv"):
        assert "DRAFT" in cnd(*call, "--what-if", "spot-cap", "--format", form).out


def test_on_a_real_day_a_binding_cap_sets_the_peak_price(real_data):
    rows = [line.split(" | ") for line in report().splitlines() if line.startswith("| ")]
    no_cap, _, loose, binding = (row[3] for row in rows[2:])
    # XM published 400 COP/kWh for that day's peak.
    assert (no_cap, loose, binding) == ("400.0", "400.0", "350.0")
