import csv
import random
from statistics import mean

import pandas as pd
import pytest

from tests.dispatch.helpers import DAY, day_folder, demand_csv, hydro, thermal
from tests.extracts.helpers import save

OFFERS = hydro("A", 100_000, 100), thermal("T", 200_000, 60, 5_000_000)
DEMAND = [90] * 18 + [150] * 3 + [90] * 3


def test_a_day_worked_on_paper(cnd, tmp_path):
    run = cnd("dispatch", day_folder(tmp_path, DEMAND, *OFFERS), "--date", DAY, "--format", "json")
    assert run.json["mpo_cop_mwh"] == [100_000] * 18 + [200_000] * 3 + [100_000] * 3
    assert run.json["thermal_gwh"] == 0.15
    assert run.json["cost_cop"] == (21 * 90 + 300) * 100_000 + 150 * 200_000 + 5_000_000
    assert (run.code, run.json["warnings"], run.json["xm"]) == (0, [], None)


def test_prices_are_set_beside_xms_and_delta_is_said_to_be_left_out(cnd, tmp_path):
    files = {"2024-03/iMAR0306.txt": '"Costo Marginal"' + ",100000" * 24}
    folder = day_folder(tmp_path, DEMAND, *OFFERS, files=files)
    shown = cnd("dispatch", folder, "--date", DAY).out
    assert "21 of 24 periods exact, mean error 12.50 %, PBP error 100.00 %" in shown
    assert "Delta" in shown
    rows = list(
        csv.DictReader(cnd("dispatch", folder, "--date", DAY, "--format", "csv").out.splitlines())
    )
    assert (rows[18]["mpo_cop_mwh"], rows[18]["xm_mpo_cop_mwh"]) == ("200000", "100000")


def test_parquet_tables_serve(cnd, tmp_path):
    pd.DataFrame({"Fecha": [DAY], "Recurso": "A", "Oferta_COP_MWh": 70}).to_parquet(
        tmp_path / "ofertas.parquet"
    )
    pd.DataFrame({"Fecha": [DAY], "Recurso": "A", "Disponibilidad_MW": 9}).to_parquet(
        tmp_path / "disponibilidad.parquet"
    )
    save(tmp_path, {"demanda_horaria.csv": demand_csv(5)})
    assert cnd("dispatch", tmp_path, "--date", DAY, "--format", "json").json["cost_cop"] == 8400


@pytest.mark.parametrize(
    ("day", "files", "words"),
    [
        ("2024-03-07", {}, "Supply OFEI0307.txt"),
        (DAY, {"demanda_horaria.csv": demand_csv(5).replace(f"{DAY},7,5\n", "")}, "periods 7."),
    ],
)
def test_what_is_missing_is_named(cnd, tmp_path, day, files, words):
    run = cnd("dispatch", day_folder(tmp_path, DEMAND, *OFFERS, files=files), "--date", day)
    assert (run.code, run.out) == (3, "")
    assert words in run.err


def test_an_unknown_what_if_is_a_wrong_call(cnd, tmp_path):
    run = cnd("dispatch", day_folder(tmp_path, DEMAND, *OFFERS), "--date", DAY, "--what-if", "x")
    assert run.code == 2


def test_real_days_match_xms_prices(cnd, real_data):
    folder = real_data / "dispatch"
    days = [f"{path.parent.name}-{path.stem[-2:]}" for path in folder.rglob("iMAR*")]
    found = [cnd("dispatch", folder, "--date", day, "--format", "json").json["xm"] for day in days]
    assert len(found) == 10
    assert sum(day["exact_periods"] for day in found) >= 215
    assert mean(day["pbp_error_pct"] for day in found) <= 0.1


def test_a_real_day_is_the_same_in_any_row_order(cnd, real_data, tmp_path):
    folder = real_data / "dispatch"
    for name in ("2021-06/OFEI0614.txt", "demanda_horaria.csv", "unidades.csv"):
        title, *rows = (folder / name).read_text(encoding="utf-8").splitlines()
        random.Random(1).shuffle(rows)
        save(tmp_path, {name: "\n".join([title, *rows])})
    first, second = (
        cnd("dispatch", data, "--date", "2021-06-14", "--format", "json").json | {"xm": None}
        for data in (folder, tmp_path)
    )
    assert first == second


def test_a_real_ofei_without_prices_is_refused(cnd, real_data):
    run = cnd("dispatch", real_data / "samples" / "ofei", "--date", "2021-08-17")
    assert run.code == 3
    assert "has no prices" in run.err


def test_a_draft_is_labelled_in_every_format_and_compared_with_the_day_without_it(cnd, season):
    call = "dispatch", season.parent / "spot-cap", "--date", "2024-02-05"
    for form in ("table", "json", "csv"):
        assert "draft" in cnd(*call, "--what-if", "spot-cap", "--format", form).out.lower()
    plain = cnd(*call, "--format", "json").json
    capped = cnd(*call, "--what-if", "spot-cap", "--format", "json").json
    assert plain["measures"] == []
    assert capped["without_what_if"]["mpo_cop_mwh"] == plain["mpo_cop_mwh"]
    assert capped["cost_cop"] < capped["without_what_if"]["cost_cop"] == plain["cost_cop"]
