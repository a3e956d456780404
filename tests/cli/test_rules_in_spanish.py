"""The check, the pre-dispatch, the measures and the outlook, with --lang es."""

import re
import shutil

import pytest

from tests.conftest import ROOT

ENGLISH = re.compile(r"\b(the|of|and|is|are|in|for|with|to|on|not|by|from|has|line|unknown)\b")
MENU = "--lower-cop-kwh 359 --trm 3700 --in-force 2026-03-18 --date 2026-05-01"


def call(cnd, words, *more):
    command, folder, *options = words.split()
    return cnd(command, ROOT / "fixtures" / folder, *options, *more)


@pytest.mark.parametrize(
    ("words", "code", "shown"),
    [
        ("evaluate season --date 2026-02-10 --explain", 0, "Martes 10/02/2026: riesgo"),
        ("evaluate season --date 2027-02-10", 3, "--from 2027-01-31 --to 2027-02-07"),
        ("replay season --from 2025-11-25 --to 2025-12-10", 3, "Faltan datos"),
        ("dispatch spot-cap --date 2024-02-05 --what-if spot-cap", 0, "1.050.001"),
        ("dispatch spot-cap --date 2024-03-05", 3, "05/03/2024. Aporte OFEI0305.txt"),
        ("gas-rationing gas-rationing --date 2024-11-01 --explain", 0, "28 de octubre de 2024"),
        ("gas-rationing gas-rationing --date 2025-10-10", 0, "mantenimiento programado"),
        ("gas-rationing gas-rationing --date 2023-11-01", 3, "31/10/2024 a 04/11/2024"),
        ("spot-cap spot-cap --date 2024-02-05 --week --explain", 0, "× 1,05 = 336.010,5"),
        (f"menu menu {MENU} --explain", 0, "rechazado por silencio"),
        ("outlook season --date 2026-01-20", 3, "muy poca historia"),
    ],
)
def test_no_english_reaches_the_operator(cnd, words, code, shown):
    run = call(cnd, words, "--lang", "es")
    printed = (run.out + run.err).replace(str(ROOT), "")
    assert (run.code, shown in printed) == (code, True)
    assert [
        line for line in printed.splitlines() if ENGLISH.search(re.sub(r"--\S+", "", line))
    ] == []


def test_a_measures_json_is_the_same_in_both_languages(cnd):
    words = f"menu menu {MENU} --explain --format json"
    assert call(cnd, words, "--lang", "es").out == call(cnd, words, "--lang", "en").out


def test_a_users_rule_file_keeps_its_own_source(cnd, tmp_path):
    file = tmp_path / "mias.yaml"
    file.write_text(
        "version: 1\nparameters:\n  pbp.days_for_low: 5\n"
        "  hsin.threshold_pct: {reference: 'Circular {7}', values: 85}\n"
    )
    out = cnd("rules", "--all", "--rules", file, "--lang", "es").out
    assert re.search(r"pbp.days_for_low: 5 días\s+fuente: fijado en mias.yaml", out)
    assert re.search(
        r"hsin.threshold_pct: 85 % de la media histórica\s+fuente: Circular \{7\}", out
    )


@pytest.mark.parametrize(
    ("language", "shown"),
    [
        ("en", "Missing: a mantenimientos file (its header alone"),
        ("es", "Falta: el archivo mantenimientos (solo su encabezado"),
    ],
)
def test_the_tree_says_in_words_what_is_missing(cnd, tmp_path, language, shown):
    left_out = shutil.ignore_patterns("mantenimientos.csv", "mercado")
    folder = shutil.copytree(ROOT / "fixtures" / "season", tmp_path / "data", ignore=left_out)
    run = cnd("evaluate", folder, "--date", "2025-12-16", "--explain", "--lang", language)
    assert shown in run.out
