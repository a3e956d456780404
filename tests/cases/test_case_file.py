"""The case file: what it may say, and how its errors are told."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli import api
from cnd_cli.cases.case_file import case_of, read_case
from tests.cases.helpers import EXAMPLES, SEASON, STUDY, case_file

QUICK = ("--date=2026-04-27", "--inflows=mean", "--weeks=4")


def study(cnd, path):
    return cnd("study", STUDY, *QUICK, "--case", path)


def test_a_file_as_people_type_it(tmp_path):
    path = tmp_path / "seco.yaml"
    text = (
        "Cambios:\r\n- Tipo: Salida\r\n  Recurso: Guatapé\r\n  MW: 80,5 MW\r\n"
        "  desde: 01/09/2026\r\n  nota: una unidad\r\n"
        "- {tipo: combustible, combustible: gas, precio_pct: 130 %}\r\n"
    )
    path.write_bytes(text.encode("utf-8-sig"))
    case = read_case(path)
    outage, fuel = case.changes
    assert (case.name, case.problems) == ("seco", ())
    assert (outage.resource, outage.out_mw) == ("Guatapé", Decimal("80.5"))
    assert (outage.first_day, outage.source.line) == (date(2026, 9, 1), 2)
    assert "read as dd/mm/aaaa" in case.warnings[0].en
    assert (fuel.price_pct, fuel.max_gbtu_day) == (130, None)


def test_a_name_keeps_its_number_and_its_colon(tmp_path):
    path = tmp_path / "seco.yaml"
    text = "Versión: 1\nNombre: Caso #2: seco # mío\nCambios:\n\t- {tipo: aportes, pct: 80}\n"
    path.write_text(text, encoding="utf-8")
    assert read_case(path).name == "Caso #2: seco"


def test_a_dict_gives_its_numbers_and_dates_as_they_are():
    change = {"tipo": "salida", "recurso": "A", "mw": 1.125, "hasta": date(2026, 9, 1)}
    (outage,) = case_of({"cambios": [change]}, "case").changes
    assert (outage.out_mw, outage.last_day) == (Decimal("1.125"), date(2026, 9, 1))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("tipo: salida, recurso: LA CUMBER", "no plant 'LA CUMBER'. Did you mean LA CUMBRE?"),
        ("tipo: salida, recurso: jaspe", "Did you mean TERMO JASPE?"),
        ("tipo: salida", "this change has no recurso"),
        ("tipo: salida, recurso: LA CUMBRE, mw: ", "mw is empty"),
        ("tipo: salida, recurso: LA CUMBRE, mw: 1.250", "write either 1250 or 1.2500"),
        ("tipo: salida, recurso: LA CUMBRE, mw: 2,500", "unknown key '500'. Write numbers as 1250"),
        ("tipo: salida, recurso: [A, B]", "must be a single value"),
        ("tipo: salidas, recurso: LA CUMBRE", "no tipo 'salidas'. Did you mean salida?"),
        ("recurso: LA CUMBRE", "this change has no tipo"),
        ("tipo: aportes, pc: 80", "unknown key 'pc'. Did you mean pct?"),
        ("tipo: aportes", "this change has no pct or como"),
        ("tipo: aportes, pct: -20", "pct is '-20': write a number from 0 to"),
        ("tipo: aportes, pct: 80, como: 2024", "give pct and como as two changes"),
        ("tipo: aportes, como: 15", "write a year"),
        ("tipo: aportes, como: 2015", "The nearest year that it holds is 2018."),
        ("tipo: aportes, como: 9999", "The nearest year that it holds is 2025."),
        ("tipo: demanda, pct: 103, desde: 2026-02-30", "day is out of range for month"),
        ("tipo: demanda, pct: 103, desde: 2026-06-02, hasta: 2026-06-01", "Swap them"),
        ("tipo: demanda, pct: 103, PCT: 104", "pct is given twice"),
        ("tipo: combustible, combustible: GAZ, precio_pct: 120", "Did you mean GAS?"),
        ("tipo: combustible, combustible: GAS", "has no maximo_gbtu_dia or precio_pct"),
        ("tipo: regla, nombre: study.factor, valor: 100", "Did you mean study.factor_pct?"),
        ("tipo: regla, nombre: study.factor_pct, valor: 120", "must be at most 100"),
    ],
)
def test_an_error_has_its_line_and_what_to_write(cnd, tmp_path, change, said):
    run = study(cnd, case_file(tmp_path, "tipo: demanda, pct: 101", change))
    assert (run.code, run.out) == (3, "")
    assert "caso.yaml, line 5: " in run.err and said in run.err
    assert run.err.count("caso.yaml") == 1


def test_all_errors_of_all_cases_come_at_once(cnd, tmp_path):
    first = case_file(
        tmp_path,
        "tipo: salida, recurso: CUMBRE, dsde: 2026-09-01",
        "tipo: aportes, como: 2015",
        "tipo: regla, nombre: study.weekz, valor: 3",
    )
    second = case_file(tmp_path, "tipo: demanda", file="otro.yaml")
    run = cnd("compare", STUDY, *QUICK, first, second)
    places = [line.split(":")[0] for line in run.err.splitlines()[1:]]
    assert run.code == 3 and "The case has 4 errors" in run.err
    assert places == [*(f"- caso.yaml, line {n}" for n in (4, 4, 5, 6)), "otro.yaml, line 4"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("version: 2\nnuevo: 1\n", "line 1: format version '2' is not one that this cnd reads"),
        ("", "is not a case"),
        ("- {tipo: demanda, pct: 103}\n", "is not a case"),
        ("cambio: []\n", "unknown key 'cambio'. Did you mean cambios?"),
        ("cambios:\n  tipo: demanda\n", "cambios must be a list"),
        ("cambios:\n  - demanda\n", "'demanda' is not a change"),
    ],
)
def test_a_file_that_is_no_case(cnd, tmp_path, text, said):
    (tmp_path / "caso.yaml").write_text(text, "utf-8")
    run = study(cnd, tmp_path / "caso.yaml")
    assert run.code == 3 and said in run.err


def test_a_share_that_looks_like_a_rise_is_computed_and_questioned(cnd, tmp_path):
    run = study(cnd, case_file(tmp_path, "tipo: demanda, pct: 3"))
    assert run.code == 0 and "For 3 % more, write 103." in run.err


def test_a_second_case_is_refused_and_not_dropped(cnd):
    run = cnd("evaluate", SEASON, "--case", EXAMPLES / "gas.yaml", "--case", EXAMPLES / "hsin.yaml")
    assert run.code == 2 and "--case takes one file" in run.err


def test_a_case_kept_in_data_is_no_unknown_file(tmp_path):
    case_file(tmp_path, "tipo: demanda, pct: 103")
    assert list(api.load(tmp_path).warnings) == []
