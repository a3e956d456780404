from datetime import date
from decimal import Decimal
from textwrap import indent

import pytest

from cnd_cli.core.catalogue.decisions import CONFIRMED_VALUES, DECISIONS
from cnd_cli.core.errors import InputError
from tests.extracts.helpers import read

ENTRY = "- fecha: 2026-07-23\n  tipo: confirmacion_riesgo\n  referencia: 010\n"
ADJUSTMENT = "- fecha: 2026-07-29\n  tipo: ajuste_tabla\n  termica_gwh:\n    31/07/2026: 98,5\n"


@pytest.mark.parametrize(
    "text",
    [
        ENTRY,
        "version: 1\ndecisiones:\n" + ENTRY,
        ENTRY.replace("2026-07-23", "23/07/2026").encode("utf-16"),
        ENTRY.replace("tipo: confirmacion_riesgo", "Tipo:\xa0Confirmación riesgo").encode("cp1252"),
    ],
)
def test_forms_of_one_decision(tmp_path, text):
    rows = [(date(2026, 7, 23), "confirmacion_riesgo", "010", None, ())]
    assert read(tmp_path, DECISIONS, {"decisiones.yaml": text}) == (rows, [])


def test_an_adjustment(tmp_path):
    rows, _ = read(tmp_path, DECISIONS, {"circulares.yml": ADJUSTMENT})
    assert rows[0][-1] == ((date(2026, 7, 31), Decimal("98.5")),)


def test_an_ambiguous_date_is_day_first_with_a_warning(tmp_path):
    text = ENTRY.replace("2026-07-23", "09/07/2026")
    rows, warnings = read(tmp_path, DECISIONS, {"decisiones.yaml": text})
    assert rows[0][0] == date(2026, 7, 9)
    assert "--date-order" in warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ENTRY.replace("confirmacion", "confirmado"), "tipo is 'confirmado_riesgo'"),
        (ENTRY.replace("fecha", "fceha"), "line 1: unknown key 'fceha'"),
        (ENTRY.replace("2026-07-23", ""), "has no fecha"),
        (ENTRY.replace("07-23", "07-32"), "'2026-07-32', which is not a date"),
        (ENTRY + "  fecha: 2026-07-30\n", "line 4: 'fecha' is given twice"),
        (ENTRY.replace("- ", "  "), "must be a list"),
        (ENTRY.replace("  tipo", " tipo"), "line 2: not valid YAML"),
        (ADJUSTMENT.replace("98,5", "-3"), "'-3', below the least"),
        (ADJUSTMENT.replace("ajuste_tabla", "fin_riesgo"), "no other tipo"),
        ("version: 2\ndecisiones: []\n", "Upgrade cnd"),
    ],
)
def test_a_bad_decision_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"decisiones.yaml.*{message}"):
        read(tmp_path, DECISIONS, {"decisiones.yaml": text})


CONFIRMED = "- tipo: dato_confirmado\n  serie: senda\n  dia: 2026-02-08\n  valor: 50.120\n"


@pytest.mark.parametrize(
    "text",
    [
        CONFIRMED,
        CONFIRMED + "  fecha: 2026-02-11\n  nota: checked by phone\n",
        CONFIRMED.replace("dia", "Día").replace("senda", "SENDA").replace("50.120", "50,12"),
    ],
)
def test_a_confirmed_value_is_no_decision(tmp_path, text):
    files = {"decisiones.yaml": ENTRY + text}
    ((day, series, _, value, _),), warnings = read(tmp_path, CONFIRMED_VALUES, files)
    assert (day, series, value, warnings) == (date(2026, 2, 8), "senda", Decimal("50.12"), [])
    assert len(read(tmp_path, DECISIONS, files)[0]) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CONFIRMED.replace("  valor: 50.120\n", ""), "takes serie, dia and valor"),
        (CONFIRMED.replace("senda", "sedna"), "Did you mean senda"),
    ],
)
def test_a_bad_confirmation_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"decisiones.yaml, line 1.*{message}"):
        read(tmp_path, CONFIRMED_VALUES, {"decisiones.yaml": text})


@pytest.mark.parametrize("pasted", ["", "  ", "       "])
@pytest.mark.parametrize(
    "start",
    [
        "decisiones:\n  - {fecha: 2026-07-23, tipo: fin_riesgo}\n",
        "# No entries\n",
        "decisiones: []\n",
        ADJUSTMENT,
        "decisiones:\n" + indent(ADJUSTMENT, "  "),
    ],
)
def test_a_confirmation_may_be_pasted_at_any_indent(tmp_path, start, pasted):
    files = {"decisiones.yaml": start + indent(CONFIRMED, pasted)}
    assert len(read(tmp_path, CONFIRMED_VALUES, files)[0]) == 1
    assert len(read(tmp_path, DECISIONS, files)[0]) == start.count("fecha")


def test_decisions_in_another_code_page_open_with_a_warning(tmp_path):
    files = {"decisiones.yaml": ENTRY.replace("010", "Resolución 1").encode("cp850")}
    rows, (warning,) = read(tmp_path, DECISIONS, files)
    assert rows[0][:2] == (date(2026, 7, 23), "confirmacion_riesgo")
    assert "line 3: this is not UTF-8" in warning
