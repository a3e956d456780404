import pickle
import shutil
from datetime import date

import pytest

from cnd_cli.core.calendar import DAY as ONE_DAY
from cnd_cli.core.calendar import days
from cnd_cli.core.dataset import Dataset
from cnd_cli.dispatch.offers import market_day
from cnd_cli.extracts.folder import open_folder
from cnd_cli.storage.eve import daily_storage, eve_statement
from tests.dispatch.helpers import DAY, day_folder, demand_csv, hydro, ofei, thermal
from tests.extracts.helpers import save
from tests.storage.maximum.helpers import HEADER

STORED = "Fecha,Recurso,Embalsada_GWh,Precio_COP_MWh\n"
DELIVERED = "Fecha,Recurso,Periodo,Entregada_GWh,Precio_Entrega_COP_kWh\n"
FIRST_DAY = date(2026, 2, 16)


@pytest.fixture
def books(tmp_path):
    files = {
        "compromisos_eve.csv": STORED + "2024-01-10,R,10,300000\n2024-01-11,R,10,500000\n",
        "entregas_eve.csv": DELIVERED + "2024-02-05,R,,12,250\n",
        "restricciones.csv": "Mes,Restricciones_COP,Demanda_GWh\n2024-02,0,120\n2024-03,0,120\n",
    }
    return save(tmp_path, files)


def test_a_recorded_ledger_worked_on_paper(cnd, books):
    result = cnd("eve", books, "--format", "json").json
    assert (result["stored_gwh"], result["delivered_gwh"], result["net_gwh"]) == (20, 12, 8)
    # 3,000 + 1,000 - 3,000 million pesos, against a cap of 600 million a month.
    assert result["delta_peve_cop"] == 1e9
    assert [(m["month"], m["allocated_cop"]) for m in result["months"]] == [
        ("2024-02", 6e8),
        ("2024-03", 4e8),
    ]
    assert "1,000,000,000.00" in cnd("eve", books, "--entries").out
    kinds = [line.split(",")[0] for line in cnd("eve", books, "--format", "csv").out.splitlines()]
    assert kinds == ["kind", "commitment", "commitment", "delivery", "balance", "month", "month"]


@pytest.mark.parametrize(
    ("day", "net_gwh", "allocated_cop"),
    [("2024-01-11", 10, 0), ("2024-02-05", 20, 0), ("2024-02-06", 8, 0), ("2024-03-01", 8, 6e8)],
)
def test_a_dated_ledger_does_not_look_ahead(cnd, books, day, net_gwh, allocated_cop):
    result = cnd("eve", books, "--date", day, "--format", "json").json
    assert (result["net_gwh"], result["allocated_cop"]) == (net_gwh, allocated_cop)
    assert [warning[:19] for warning in result["warnings"]] == ["DATA has no cadenas"]


def test_a_month_without_figures_is_named(cnd, books):
    (books / "restricciones.csv").unlink()
    run = cnd("eve", books, "--format", "json")
    assert (run.json["allocated_cop"], run.json["carried_cop"]) == (0, 1e9)
    assert "not allocated from 2024-02 on" in run.err


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"entregas_eve.csv": DELIVERED + "2024-01-10,R,,11,250\n"}, "above its balance of 10 GWh"),
        ({"entregas_eve.csv": DELIVERED + "2024-01-01,R,,1,250\n"}, "above its balance of 0 GWh"),
        ({"mas.csv": DELIVERED + "2024-02-05,R,3,1,250\n"}, "Keep one of the two forms"),
        ({"compromisos_eve.csv": STORED + "2024-01-10,R,20,\n"}, "Fill in Precio_COP_MWh"),
    ],
)
def test_bad_books_are_refused(cnd, books, files, words):
    run = cnd("eve", save(books, files))
    assert run.code == 3
    assert words in run.err


def test_an_empty_folder_is_missing_data(cnd, tmp_path):
    assert cnd("eve", tmp_path).code == 3


def test_a_commitment_with_no_price_takes_the_days_offer(cnd, tmp_path):
    files = {"compromisos_eve.csv": STORED + f"{DAY},R,2,\n"}
    folder = day_folder(tmp_path, 10, hydro("R", 123_000, 300), files=files)
    assert cnd("eve", folder, "--format", "json").json["commitments"][0]["value_cop"] == 246e6


def test_earlier_commitments_lower_remaining_energy(cnd, tmp_path):
    files = {
        "embalses.csv": HEADER + "2024-03-05,R,110,100,300\n",
        # The day's own commitment, and the eve's delivery, come after the storage is ordered.
        "compromisos_eve.csv": STORED + f"2024-03-01,R,6,100\n2024-03-05,R,3,100\n{DAY},R,1,100\n",
        "entregas_eve.csv": DELIVERED + "2024-03-04,R,,2,1\n2024-03-05,R,,4,1\n",
    }
    folder = day_folder(tmp_path, 300, hydro("R", 100, 300), thermal("T", 300, 500), files=files)
    result = cnd("storage", folder, "--date", DAY, "--thermal-gwh", 5, "--format", "json").json
    assert result["max_storage_gwh"] == 10 - (6 + 3 - 2)
    assert (result["net_stored"]["through"], result["net_stored"]["net_gwh"]) == ("2024-03-04", 4)


def test_the_seasons_ledger_is_the_sum_of_its_days(rules, season):
    data = open_folder(season)
    statement = eve_statement(data, rules, market_day)
    for day in days(FIRST_DAY, FIRST_DAY + 11 * ONE_DAY):
        storage = daily_storage(data, rules, day, market_day).storage
        offers = {o.resource: o.offer_cop_mwh for o in market_day(data, rules, day).offers}
        own = [commitment for commitment in statement.commitments if commitment.day == day]
        # Each commitment is rounded down to the kWh.
        assert 0 <= storage.max_storage_gwh - sum(c.stored_gwh for c in own) < 1e-5
        assert all(c.offer_cop_mwh == offers[c.resource] for c in own)
        for reserve in storage.candidates:
            earlier = [c for c in statement.commitments if c.day < day]
            assert reserve.undelivered_gwh == sum(
                c.stored_gwh for c in earlier if c.resource == reserve.name
            )


def test_the_season_shows_every_case_and_both_carry_overs(rules, season):
    statement = eve_statement(open_folder(season), rules, market_day)
    assert statement.commitments[0].day == FIRST_DAY
    assert {resource.conversion.case for resource in statement.net.resources} == set("abc")
    assert {month.carried_out_cop > 0 for month in statement.months} == {False, True}


@pytest.mark.parametrize("day", days(date(2026, 2, 26), date(2026, 3, 3)))
def test_a_days_report_needs_nothing_observed_on_its_eve(rules, season, day):
    data = open_folder(season)
    view, usage = data.as_of(day - ONE_DAY).recording()
    live = daily_storage(view, rules, day, market_day)
    assert live.as_json() == daily_storage(data, rules, day, market_day).as_json()
    kept = {e: [row for rows in used.values() for row in rows] for e, used in usage.items()}
    again = daily_storage(Dataset.of(kept), rules, day, market_day)
    assert pickle.loads(pickle.dumps(again)).as_json() == live.as_json()


def test_recorded_days_replace_computed_ones_and_gaps_are_named(cnd, season, tmp_path):
    folder = shutil.copytree(season, tmp_path / "season")
    (folder / "mercado" / "2026-02" / "OFEI0224.txt").unlink()
    save(folder, {"compromisos_eve.csv": STORED + "2026-02-16,HIDRO CEIBA,1.5,400000\n"})
    run = cnd("eve", folder, "--date", "2026-02-26", "--format", "json")
    first = [c for c in run.json["commitments"] if c["date"] == "2026-02-16"]
    assert [(c["stored_gwh"], c["recorded"]) for c in first] == [(1.5, True)]
    assert "What was stored on 2026-02-24 is unknown" in run.err


@pytest.mark.parametrize(("day", "warned"), [("2024-03-31", False), ("2024-04-01", True)])
def test_what_is_carried_past_the_last_known_month_is_named(cnd, books, day, warned):
    save(books, {"restricciones.csv": "Mes,Restricciones_COP,Demanda_GWh\n2024-02,0,120\n"})
    run = cnd("eve", books, "--date", day)
    assert ("from 2024-03 on, which leaves 400,000,000.00 COP" in run.err) == warned


def test_recorded_storage_that_could_not_have_been_ordered_is_named(cnd, books):
    run = cnd("eve", save(books, {"embalses.csv": HEADER + "2024-01-09,R,115,100,300\n"}))
    assert "2024-01-11, above its remaining energy of 5.000 GWh" in run.err
    assert "2024-01-10, above" not in run.err
    assert (run.code, "outside any risk period" in run.err) == (0, True)


def test_a_commitment_with_no_price_takes_the_capped_offer(cnd, tmp_path):
    day = date(2025, 10, 12)
    offers = hydro("R", 1_900_000, 300), thermal("T", 2_000_000, 500, start=50_000_000)
    files = {
        "OFEI1012.txt": ofei(*offers, day=day),
        "demanda_horaria.csv": demand_csv(300, [day]),
        "compromisos_eve.csv": STORED + f"{day},R,2,\n",
        "eficiencias.csv": "Recurso,Eficiencia_MBTU_MWh\nT,8\n",
    }
    assert "Fill in Precio_COP_MWh" in cnd("eve", save(tmp_path, files)).err
    save(tmp_path, {"cro1.csv": "Mes,CRO1_COP_kWh\n2025-10,1500\n"})
    (commitment,) = cnd("eve", tmp_path, "--format", "json").json["commitments"]
    assert commitment["offer_cop_mwh"] == 1_500_000
