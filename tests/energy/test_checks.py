from datetime import date

import pytest

from cnd_cli.core.errors import InputError, MissingDataError, UsageError
from cnd_cli.energy.options import StudyOptions
from tests.energy.helpers import each_month, history, scenario, study, write


def test_one_error_lists_all_that_is_wrong(tmp_path):
    data = write(
        tmp_path,
        cadenas=["PRESA,PRESA,5,BAJA,2000,0", "BAJA,BAJA,2,PRESA,,0", "OTRA,OTRA,,MAR,10,0"],
        termicas=["TERMO,1000,,,GAZ,10,50,0,", "VIEJA,100,,,,,,,"],
        rios=["RIO,PRESAS,", "ARROYO,PRESA,"],
        niveles=["LAGO,13,1,2,3"],
        escenario=None,
    )
    with pytest.raises(InputError) as error:
        study(data)
    title, *lines = str(error.value).splitlines()
    expected = [
        "no escenario table",
        "niveles.csv, line 2",
        "Aguas_Abajo of 'BAJA' is 'PRESA', which leads back to it",
        "Aguas_Abajo of 'PRESA' is 'BAJA', which leads back to it",
        "cadenas.csv, line 3: fill in CEN_MW for 'BAJA'",
        "'OTRA' has no conversion factor",
        "'MAR', which is no Planta",
        "rios.csv, line 2: Planta of 'RIO' is 'PRESAS', which cadenas does not list. Did you mean",
        "termicas.csv, line 2: Combustible of 'TERMO' is 'GAZ'",
        "fill in Combustible and HeatRate_MBTU_MWh for 'VIEJA'",
        "'ARROYO' has no flow for the months 1, 2,",
    ]
    assert [part for part in expected if not any(part in line for line in lines)] == []
    assert title == "The study cannot run, for 11 reasons:"
    assert len(error.value.text.es.splitlines()) == 12


def test_a_folder_without_the_tables_names_each(tmp_path):
    names = ("cadenas", "termicas", "reservas", "rios", "escenario", "combustibles")
    with pytest.raises(MissingDataError) as error:
        study(write(tmp_path, **dict.fromkeys(names)), inflows="synthetic")
    assert [name for name in (*names, "caudales") if f"no {name} " not in str(error.value)] == []


def test_empty_tables_are_all_named_at_once(tmp_path):
    names = ("cadenas", "termicas", "reservas", "rios")
    with pytest.raises(InputError) as error:
        study(write(tmp_path, **{name: [] for name in names}))
    assert [name for name in names if f"{name} has no rows" not in str(error.value)] == []


@pytest.mark.parametrize("name", ["termicas", "reservas"])
def test_a_system_with_no_rows_of_one_kind_is_studied_with_a_warning(tmp_path, name):
    found = study(write(tmp_path, **{name: []}), 1)
    assert any(f"{name} has no rows" in warning.en for warning in found.warnings)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"reservas": ["2026-04-27,LAGO,PRESA,1,2"]}, "no volumes before 2026-04-27"),
        ({"reservas": ["2026-04-26,LAGO,NADA,1,2"]}, "Planta of 'LAGO' is 'NADA'"),
        (
            {"reservas": ["2026-04-25,LAGO,PRESA,1,2", "2026-04-26,LAGO,PRESA,mucho,2"]},
            "reservas.csv, line 3",
        ),
        ({"escenario": scenario("100,35,5,,")[:2]}, "lacks 2026-06.* Or give --weeks 5"),
        ({"escenario": scenario("100,,5,,")}, "fill in Demanda_GWh_dia for '2026-04'"),
        ({"combustibles": ["GAS,2026-05-01,25000,"]}, "'GAS' has no price before 2026-05-01"),
        ({"car": ["18,40", "19,40", "20,40", "21,40"]}, "the CAR lacks week 22, 23"),
        ({"caudales_medios": None}, "neither caudales_medios nor caudales"),
        ({"escenario": scenario("80,35,5,,20")}, "escenario.csv, line 2"),
        ({"rios": []}, "rios has no rows"),
    ],
)
def test_a_problem_is_told_with_its_remedy(tmp_path, tables, message):
    with pytest.raises(InputError, match=message):
        study(write(tmp_path, **tables), 6)


def test_too_little_history_is_refused(tmp_path):
    data = write(tmp_path, caudales=history(lambda day: 100, last=date(2020, 1, 31)))
    with pytest.raises(MissingDataError, match="only 31 days"):
        study(data, inflows="synthetic")
    data = write(tmp_path, caudales=history(lambda day: 100, last=date(2020, 12, 31)))
    with pytest.raises(MissingDataError, match="No year of caudales has 40 recorded weeks"):
        study(data, 40, "history")


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"mantenimientos": None}, "no mantenimientos table"),
        ({"mantenimientos": ["TERMA,2026-05-01,2026-05-02,5"]}, "cadenas, termicas: TERMA"),
        ({"niveles": each_month("LAGOS,{},5,,")}, "not in reservas: LAGOS"),
        ({"cadenas": ["PRESA,PRESA,5,,2000,0", "SECA,SECA,5,PRESA,9,0"]}, "brings water to SECA"),
        ({"cadenas": ["PRESA,PRESA,5,,2000,"]}, "ICP_pct is empty for PRESA"),
        ({"termicas": ["TERMO,1000,,2026-05-10,GAS,10,50,0,"]}, "no plant after 2026-05-10"),
        ({"escenario": scenario(",35,5,,")}, "no inflows for 2026-04, 2026-05, so"),
        ({"escenario": scenario("100,35,5,,")[:2]}, "no month of the year like 2026-06"),
        ({"escenario": scenario("100,3,5,,")}, "more other generation than demand"),
        ({"car": [f"{week},5" for week in range(18, 22)]}, "The CAR lacks some weeks"),
        (
            {"reservas": ["2026-04-25,OTRO,PRESA,1,2", "2026-04-26,LAGO,PRESA,1,2"]},
            "reservas has OTRO on 2026-04-25 but not on 2026-04-26",
        ),
    ],
)
def test_what_is_assumed_or_left_out_is_said(tmp_path, tables, warning):
    found = study(write(tmp_path, **tables), values={"tail_weeks": 1})
    assert [each for each in found.warnings if warning in each.en]


@pytest.mark.parametrize("option", ["weeks", "series", "jobs"])
def test_an_option_of_zero_is_refused(option):
    with pytest.raises(UsageError, match=f"--{option} is 0"):
        StudyOptions(**{option: 0})
