"""YAML as people type it is read as meant, or the message names the cause."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.cnd_yaml import language_in, load_settings
from cnd_cli.settings.rule_sets import load_rules
from tests.extracts.helpers import save

ENTRY = "- fecha: 2026-07-23\n  tipo: fin_riesgo\n  referencia: "


def decisions(folder, text):
    return open_folder(save(folder, {"decisiones.yaml": text})).rows(DECISIONS)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Oficio #31 de 2026", None),
        ("Oficio # 31 de 2026", None),
        ("Oficios #31 y #32", None),
        ("Resolución 101 # 045 de 2026", None),
        ("Radicado #E-2026-31", None),
        ("Radicado # E-2026-31", None),
        ("Radicado #s2026-31", None),
        ("Oficio # 5 de la CREG", None),
        ("Acta #IV de 2026", None),
        ("Oficio #CREG-A", None),
        ("Circular 2026 # 245 CREG", None),
        ("\n    Oficio #31", "Oficio #31"),
        ("Oficio de la\n    CREG #31  # por revisar", "Oficio de la CREG #31"),
        ("#31", None),
        ("Oficio 31: fin del riesgo", None),
        ('"Fin del riesgo", oficio 31', None),
        ("Oficio #31: d'Alba  # por revisar", "Oficio #31: d'Alba"),
        ("“Oficio: fin # uno”", "Oficio: fin # uno"),
        ("“Oficio 31”", "Oficio 31"),
        ("“Uno” y “dos”", None),
        # Comments.
        ("Oficio 31 # por revisar", "Oficio 31"),
        ("Oficio 31 #por revisar", "Oficio 31"),
        ("Oficio 31 # 2 copias", "Oficio 31"),
        ("Oficio 31   #2 copias", "Oficio 31"),
        ("Oficio 31 # antes #30", "Oficio 31"),
        ("Oficio # 2 copias", "Oficio"),
        ("Oficio 31 #OJO", "Oficio 31"),
        ("Oficio #Falta el número", "Oficio"),
        ("'Oficio' #31", "Oficio"),
        ("# 31 pendientes", ""),
    ],
)
def test_a_reference(tmp_path, typed, meant):
    (found,) = decisions(tmp_path, f"{ENTRY}{typed}\n")
    assert found.reference == (typed if meant is None else meant)


@pytest.mark.parametrize(
    "text",
    [
        "Versión: 1\nDECISIONES:\n- Fecha: 2026-07-23\n  Tipo: fin_riesgo\n  Referencia: Oficio #3",
        "- fecha: 2026-07-23\n\ttipo: fin_riesgo\n\treferencia:\tOficio #3",
        "decisiones:\n\t-\tfecha: 2026-07-23\n\t\ttipo: fin_riesgo\n\t\treferencia: Oficio #3",
        "– fecha: “2026-07-23”\n  tipo: ‘fin_riesgo’\n  referencia: Oficio #3",
        "-fecha: 2026-07-23\n  tipo:fin_riesgo\n  referencia: Oficio #3",
        "- {fecha: 2026-07-23, referencia: Oficio #3, tipo: fin_riesgo} #4",
        "- fecha: 2026-07-23 #1\n  tipo: fin_riesgo #2\n  referencia: Oficio #3\n# referencia: #4",
    ],
)
def test_an_entry(tmp_path, text):
    (found,) = decisions(tmp_path, text)
    assert found[:3] == (date(2026, 7, 23), "fin_riesgo", "Oficio #3")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ENTRY + '"Oficio\n', "line 3.*quote is never closed"),
        (ENTRY + "x\n  termica_gwh:\n\t2026-07-31: 98\n", "line 5.*tab"),
        (ENTRY + "x\n  termica_gwh: {2026-07-31: 98,5}\n", "line 4.*a decimal point"),
        (ENTRY + "x\n  termica_gwh: {2026-07-31: 98\n", "line 4.*bracket"),
        (ENTRY + "x\n  serie: a: b\n", "line 4.*colon"),
        (ENTRY + "x\n  Tipo: fin_riesgo\n", "line 4.*twice"),
        ("decisions:\n" + ENTRY, "Did you mean decisiones"),
    ],
)
def test_what_cannot_be_told_is_refused_by_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        decisions(tmp_path, text)


def test_settings(tmp_path):
    text = "Data: “datos” #2026\nLANG: es\nIssuer: Sala #2: turno\nMail:\n\thost: example.org\n"
    path = save(tmp_path, {"cnd.yaml": text}) / "cnd.yaml"
    found = load_settings(path)
    assert (found.data, found.issuer) == (tmp_path / "datos", "Sala #2: turno")
    assert (language_in(path), found.mail) == ("es", {"host": "example.org"})
    save(tmp_path, {"cnd.yaml": 'data: "C:\\Users\\datos"\n'})
    with pytest.raises(InputError, match="backslash"):
        load_settings(path)


def test_a_rule_file(tmp_path):
    text = "Parameters:\n\tStudy.Factor_pct:\n\t\tReference: Acta #7\n\t\tValues: 99 #1\n"
    rules = load_rules(save(tmp_path, {"mine.yaml": text}) / "mine.yaml")
    assert rules.decimal("study.factor_pct", date(2026, 7, 23)) == Decimal(99)
    assert rules.parameters["study.factor_pct"].reference == "Acta #7"
