from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.decisions import DECISIONS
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
        (ENTRY.replace("  tipo", "\ttipo"), "line 2: not valid YAML"),
        (ADJUSTMENT.replace("98,5", "-3"), "'-3', below the least"),
        (ADJUSTMENT.replace("ajuste_tabla", "fin_riesgo"), "no other tipo"),
        ("version: 2\ndecisiones: []\n", "Upgrade cnd"),
    ],
)
def test_a_bad_decision_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"decisiones.yaml.*{message}"):
        read(tmp_path, DECISIONS, {"decisiones.yaml": text})
