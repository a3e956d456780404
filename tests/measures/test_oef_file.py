"""The layouts of `cnd menu --oef FILE`. Each holds 1,000 MWh in December, rising by 100 a month."""

import pytest

MENU = ("menu", "--charge-usd-mwh", 18.2, "--scarcity-cop-kwh", 830.34, "--lower-cop-kwh", 359)
NAMES = "Diciembre enero feb. MAR abril mayo junio julio ago sept October nov"
MONTHS = [
    {"place": n + 1, "year": 2025 + (n > 0), "month": n or 12, "name": name, "mwh": 1000 + 100 * n}
    for n, name in enumerate(NAMES.split())
]
BY_CALENDAR = [*MONTHS[1:], MONTHS[0]]
WEIGHTS = [MONTHS[(m - 1) % 12]["mwh"] / 1.008165**m for m in range(1, 61)]
VALUE_USD = 18.2 * sum(WEIGHTS) + 830_340 / 3700 * 0.15 * sum(WEIGHTS[54:])
CHARGE = 18.2 + 471_340 / 3700 * 0.15 * sum(WEIGHTS[54:]) / sum(WEIGHTS)


@pytest.fixture
def menu(cnd, tmp_path):
    def run(header, row, months=MONTHS):
        lines = [header, *(row.format(**month) for month in months)]
        (tmp_path / "oef.csv").write_text("\n".join(filter(None, lines)), encoding="utf-8")
        return cnd(*MENU, "--trm", 3700, "--oef", tmp_path / "oef.csv", "--format", "json")

    return run


@pytest.mark.parametrize(
    ("header", "row", "months", "warning"),
    [
        ("Mes,OEF_MWh", "{year}-{month:02},{mwh}", BY_CALENDAR, None),
        ("Periodo;OEF (kWh)", "{month}/{year};{mwh}000", MONTHS, None),
        ("Mes,OEF_GWh", "{name},{mwh}e-3", BY_CALENDAR, None),
        ("Año,Mes,OEF", "{year},{month},{mwh}", BY_CALENDAR, None),
        ("Mes,OEF_MWh", "{month},{mwh}", MONTHS, None),
        ("", "{year}-{month:02},{mwh}", MONTHS, None),
        ("Mes,OEF_MWh", "{place},{mwh}", MONTHS, "Mes 1 is read as 2025-12"),
        ("OEF_MWh", "{mwh}", MONTHS, "read as 2025-12 to 2026-11"),
        ("", "{mwh}", MONTHS, "read as 2025-12 to 2026-11"),
        ("Mes,OEF_MWh,Notas", "{name},{mwh},x", MONTHS, "'Notas' was not read"),
    ],
)
def test_simple_layouts_give_one_answer(menu, header, row, months, warning):
    result = menu(header, row, months).json
    assert result["charge_usd_mwh"] == pytest.approx(CHARGE, rel=1e-12)
    assert result["original_value_usd"] == pytest.approx(VALUE_USD, rel=1e-12)
    assert [warning in each for each in result["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("header", "row", "months", "words"),
    [
        ("", "", [], "no column OEF_MWh"),
        ("Mes,Energia", "{name},{mwh}", MONTHS, "no column OEF_MWh"),
        ("Vigencia,OEF_MWh", "{name},{mwh}", BY_CALENDAR, "no column Mes"),
        ("", "{mwh}", MONTHS[1:], "one column of 12 figures"),
        (
            "Mes,OEF_MWh",
            "{place},{mwh}",
            [*MONTHS, {"place": 13, "mwh": 1}],
            "line 14: Mes is '13'",
        ),
        ("Mes,OEF_MWh", "{name},{mwh}", MONTHS[:-1], "the OEF lack 2026-11"),
        ("", "-{mwh}", MONTHS, "line 1: OEF_MWh is '-1000'"),
    ],
)
def test_a_file_that_does_not_give_twelve_months_is_refused(menu, header, row, months, words):
    run = menu(header, row, months)
    assert (run.code, run.out) == (3, "")
    assert words in run.err
