from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.market import PUBLISHED_PRICES
from cnd_cli.core.catalogue.weekly import PREDISPATCH
from cnd_cli.core.errors import InputError
from cnd_cli.dispatch.offers import market_day
from cnd_cli.dispatch.units import resource_by_name
from cnd_cli.extracts.folder import open_folder
from tests.dispatch.helpers import DAY, day_folder, demand_csv, hourly, hydro, ofei, row
from tests.extracts.helpers import save

RIVER = hydro("RIO", 100, 50)


@pytest.fixture
def load(tmp_path, rules):
    """The day of a folder with one hydro resource and these further OFEI rows and files."""

    def run(*extra, files=None):
        data = open_folder(day_folder(tmp_path, 40, RIVER, extra=extra, files=files))
        day = market_day(data, rules, DAY)
        said = " ".join(warning.en for warning in (*data.warnings, *day.warnings))
        return {offer.resource: offer for offer in day.offers}, day, said

    return run


def imar(**rows):
    return "".join(
        f'"{label.replace("_", " ")}",' + ",".join(map(str, hourly(value))) + "\r\n"
        for label, value in rows.items()
    )


def test_a_resource_sums_its_units_and_ignores_other_rows(load):
    offers, day, said = load(
        row("RIO2", "D", [1.5, 2]),
        *(row("RIO", kind, 7) for kind in ("MO", "PRU", "AGCP")),
        row("MENOR", "D", 4),
    )
    assert offers["RIO"].availability_mw == hourly([51.5, 52, *[50] * 22])
    assert (day.unpriced_mw, said) == (hourly(4), "")


def test_a_thermal_plant_pays_the_start_of_its_declared_configuration(load):
    rows = (
        "T , P, 300",
        "T , PAP1, 11",
        "T , PAP2, 22",
        "T , PAPUSD2, 3",
        "T , CONF, 2",
        "T , C, GAS",
    )
    plant = load(*rows, row("T", "D", 9))[0]["T"]
    assert (plant.thermal, plant.start_stop_cop) == (True, 22)


def test_a_combined_cycle_may_price_each_configuration(load):
    rows = "TCC , P1, 300", "TCC , P2, 280", "TCC , PAP2, 22", "TCC , CONF, 2", row("T1GAS", "D", 9)
    plant = load(*rows)[0]["TCC"]
    assert (plant.offer_cop_mwh, plant.availability_mw) == (280, hourly(9))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (("RIO , CONF, 3", "RIO , PAP1, 5"), "has no PAP3 row"),
        (("RIO , PAP1, 5",), "no CONF row"),
        (("RIO , XYZ, 5",), "unknown kind 'XYZ'"),
        ((row("GRANDE", "D", 21),), "GRANDE (21 MW)"),
        (("CADENA , P, 5",), "price but no unit, so they cannot generate: CADENA"),
    ],
)
def test_doubtful_rows_are_named(load, rows, words):
    assert words in load(*rows)[2]


@pytest.mark.parametrize(
    ("unit", "resource"),
    [
        ("porceii1", "porceii"),
        ("porceiii1", "porceiii"),
        ("paipa1", "paipa1"),
        ("paipau2", "paipa"),
        ("paipa1g2", "paipa1"),
        ("guadalupe31", "guadalupe3"),
        ("vallemenor", None),
        ("valle1vapor", "vallecc"),
        ("porce", None),
    ],
)
def test_units_match_by_name(unit, resource):
    known = {"porceii", "porceiii", "paipa", "paipa1", "guadalupe", "guadalupe3", "vallecc"}
    assert resource_by_name(unit, known) == resource


def test_the_table_of_units_wins_over_names(load):
    table = {"unidades.csv": "Unidad,Recurso\nCasa Álta,Rio\nRIO2,OTRO\nSOL,SOL\n"}
    rows = row("CASAALTA", "D", 30), row("RIO2", "D", 5), row("SOL", "D", 80)
    offers, day, said = load(*rows, files=table)
    assert (offers["RIO"].availability_mw, day.unpriced_mw, said) == (hourly(80), hourly(85), "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("RIO2 , D, 1, 2", "line 7: 'RIO2, D' has 2 values, and should have 24"),
        ("OTRO , P, abc", "line 7: 'OTRO, P' is 'abc'"),
        ("OTRO , P, NaN", "is 'NaN'"),
        ("OTRO , P, 75,112", "has 2 values"),
        (row("RIO2", "D", [1, -3]), "is '-3' in period 2"),
        ("RIO , P, 101", "line 7: 'RIO' has a second P row, which differs from that of line 5"),
        ("RIO", "line 7: 'RIO' is not a row"),
        ("Ofertas Iniciales para: 2024-03-07", "line 7: a second OFEI"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(load, line, words):
    with pytest.raises(InputError, match=words):
        load(line)


def test_an_ofei_without_prices_is_refused_with_that_reason(load):
    text = f"Ofertas Iniciales para: {DAY}\n{row('RIO1', 'D', 50)}\n"
    with pytest.raises(InputError, match=r"OFEI0306\.txt: this OFEI has no prices"):
        load(files={"OFEI0306.txt": text})


def test_another_days_file_is_not_read(load):
    broken = "Ofertas Iniciales para: 2024-03-07\nRIO , P, abc\n"
    assert load(files={"OFEI0307.txt": broken})[0]["RIO"].offer_cop_mwh == 100


def test_the_title_gives_the_day_not_the_name(load):
    other = ofei(hydro("RIO", 999, 50), day=date(2023, 3, 6))
    assert load(files={"old/OFEI0306.txt": other})[0]["RIO"].offer_cop_mwh == 100


def test_two_files_that_disagree_are_both_named(load):
    with pytest.raises(InputError, match=r"OFEI0306\.txt.*b/OFEI0306\.TXT"):
        load(files={"b/OFEI0306.TXT": ofei(hydro("RIO", 999, 50))})


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("latin-1"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(",", ";").replace("2.5", "2,5").replace("\n", ";;\n").encode(),
    ],
)
def test_an_ofei_reads_the_same_however_it_was_saved(load, saved):
    offers, _, _ = load(files={"OFEI0306.txt": saved(ofei(hydro("PEÑOL", 100, 2.5)))})
    assert offers["PEÑOL"].availability_mw == hourly(2.5)


def plain(tmp_path, rules, offers, availability):
    files = {
        "a.csv": f"Fecha,Recurso,Oferta_COP_MWh,Arranque_COP,Termica\n{DAY},{offers}\n",
        "b.csv": "Fecha,Unidad,Periodo,Disponibilidad_MW\n"
        + "".join(f"{DAY},{line}\n" for line in availability),
        "c.csv": demand_csv(5),
    }
    return market_day(open_folder(save(tmp_path, files)), rules, DAY)


def test_plain_tables_serve_in_place_of_an_ofei(tmp_path, rules):
    by_period = [f"T2,{period},{period}" for period in range(1, 25)]
    (plant,) = plain(tmp_path, rules, "T,300,7000,", ["T1,,100", *by_period]).offers
    assert (plant.thermal, plant.offer_cop_mwh, plant.start_stop_cop) == (True, 300, 7000)
    assert plant.availability_mw == hourly(list(range(101, 125)))


@pytest.mark.parametrize(
    ("offer", "availability", "words"),
    [
        ("T,300,,si", ["T,,1"], "thermal but has no start-stop price"),
        ("T,300,5,no", ["T,,1"], "is not thermal"),
        ("T,300,,", ["T,1,1"], "no availability on 2024-03-06 for periods 2, 3"),
        ("T,300,,", ["T,,1", "T,4,2"], "2 MW in period 4, but 1 MW for the whole day"),
    ],
)
def test_plain_tables_are_never_filled_in(tmp_path, rules, offer, availability, words):
    with pytest.raises(InputError, match=words):
        plain(tmp_path, rules, offer, availability)


def test_an_imar_gives_the_national_price_in_cop_kwh_and_the_mpo(tmp_path):
    text = imar(Costo_Marginal=312_345, Delta=12_345, MPO=300_000)
    data = open_folder(save(tmp_path, {"2024-03/iMAR0306_NAL.TXT": text}))
    assert {price.price_cop_kwh for price in data.on(PREDISPATCH, DAY)} == {Decimal("312.345")}
    assert [price[1:4] for price in data.on(PUBLISHED_PRICES, DAY)] == [
        (period, 300_000, 12_345) for period in range(1, 25)
    ]


def test_data_may_be_the_months_folder_itself(tmp_path, monkeypatch):
    save(tmp_path, {"2024-03/iMAR0306.txt": imar(Costo_Marginal=300_000)})
    monkeypatch.chdir(tmp_path / "2024-03")
    assert open_folder(type(tmp_path)(".")).first_day(PREDISPATCH) == DAY


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("iMAR0306.txt", "never guessed"),
        ("2024/iMAR0306.txt", "never guessed"),
        ("2024-04/iMAR0306.txt", "its folder is 2024-04"),
        ("2023-02/iMAR0229.txt", "give no date"),
        ("2024-03/precios.txt", "Save it as YYYY-MM/iMARmmdd.txt"),
    ],
)
def test_an_imars_year_is_never_guessed(tmp_path, name, words):
    data = open_folder(save(tmp_path, {name: imar(Costo_Marginal=300_000)}))
    assert not data.has(PREDISPATCH)
    assert words in data.warnings[0].en


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (imar(MPO=300_000), "no 'Costo Marginal' row"),
        (imar(Costo_Marginal=300), "An iMAR is in COP/MWh"),
        (imar(Costo_Marginal=300_000)[:-9], "has 23 values"),
        (imar(Costo_Marginal=300_000) + imar(Costo_Marginal=400_000), "line 2: a second"),
    ],
)
def test_a_bad_imar_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        open_folder(save(tmp_path, {"2024-03/iMAR0306.txt": text})).on(PREDISPATCH, DAY)
