import csv
import io
from datetime import date

import pyarrow.parquet
import pytest
from python_calamine import CalamineWorkbook

from tests.statute.helpers import write_case

SPAN = ("--from", "2026-07-14", "--to", "2026-07-28")


def test_explain_shows_formulas_articles_files_and_margins(cnd, tmp_path):
    given = {"volume_gwh": {"2026-07-19": 6900}, "peak_cop_kwh": {"2026-07-19..": 1000}}
    out = cnd("evaluate", write_case(tmp_path, given), "--date", "21/07/2026", "--explain").out
    for part in (
        "real = 6,900.000 / 10,000.000 x 100 = 69.000 %",
        "X = max(0, (420.000 - 140.000) / 10,000.000 x 100) = 2.800 points",
        "[CREG 209/2020 art. 2.b]",
        # The file starts on 12 May, 68 days earlier, under its header.
        "(VoluUtilDiarEner.csv, line 70)",
        "1.000 points (100.000 GWh) below the edge of a raw superior",
        "1.800 points (180.000 GWh) above the edge of a raw inferior",
        "2 fewer days below the scarcity price would make it alto",
    ):
        assert part in out


def test_explain_says_when_a_switch_would_change_the_condition(cnd, tmp_path):
    folder = write_case(tmp_path, {"volume_gwh": {"2026-07-12": 6000, "2026-07-19": 6900}})
    out = cnd("evaluate", folder, "--date", "2026-07-21", "--explain").out
    assert "With ne.inferior_counts_as_alert = true, the condition would be riesgo" in out


def test_a_name_is_never_markup_or_a_control_code(cnd, tmp_path):
    folder = write_case(tmp_path, {"termicas": ["[red]\x1b[2J,1500,,", "#panic(),1000,,"]})
    out = cnd("evaluate", folder, "--date", "2026-07-21", "--explain").out
    assert "[red]\\x1b[2J: 1500 MW" in out
    assert "#panic(): 1000 MW" in out


@pytest.mark.parametrize(("condition", "code"), [("riesgo", 10), ("normal", 0), ("mal", 2)])
def test_fail_on(cnd, tmp_path, condition, code):
    folder = write_case(tmp_path, {"volume_gwh": 6000})
    assert cnd("evaluate", folder, "--date", "2026-07-21", "--fail-on", condition).code == code
    assert cnd("replay", folder, *SPAN, "--fail-on", condition).code == code


@pytest.mark.parametrize(
    "arguments",
    [
        ("evaluate", "--date", "2026-02-30"),
        ("evaluate", "--rules", "nothing"),
        ("replay", "--from", "2026-07-21", "--to", "2026-07-01"),
        ("replay", "--output", "checks.doc"),
    ],
)
def test_a_wrong_call_exits_2(cnd, season, arguments):
    assert cnd(arguments[0], season, *arguments[1:]).code == 2


def test_replay_goes_on_past_an_undecidable_check(cnd, tmp_path):
    folder = write_case(tmp_path, {"volume_gwh": {"2026-07-19": None}})
    run = cnd("replay", folder, *SPAN, "--format", "json")
    assert [row["condition"] for row in run.json] == ["normal", None, "normal"]
    assert run.code == 3


def test_by_default_a_replay_starts_where_the_history_is_enough(cnd, tmp_path):
    """The data starts on 12 May, so the alerta of the 17th has no week before it."""
    run = cnd("replay", write_case(tmp_path, {"volume_gwh": 6900}), "--format", "json")
    assert (run.code, run.json[0]["date"]) == (0, "2026-05-26")


def test_assume_confirmed_does_not_depend_on_where_the_replay_starts(cnd, tmp_path):
    folder = write_case(tmp_path, {"volume_gwh": {"2026-07-12..": 6000}})

    def periods(first):
        arguments = (
            "--from",
            first,
            "--to",
            "2026-07-24",
            "--assume-confirmed",
            "--format",
            "json",
        )
        return [row["risk_period"] for row in cnd("replay", folder, *arguments).json]

    assert periods("2026-07-14") == [False, False, True, True]
    assert periods("2026-07-21") == [True, True]


def test_replay_counts_agreements_with_the_official_record(cnd, tmp_path):
    folder = write_case(tmp_path, {})
    (folder / "ebc2d1.csv").write_text(
        "Fecha,ResultadoEvaluacionEstatuto\n2026-07-14,Normal\n2026-07-21,Vigilancia\n", "utf-8"
    )
    rows = cnd("replay", folder, *SPAN, "--format", "json").json
    assert [(row["official_condition"], row["agrees"]) for row in rows] == [
        ("normal", True),
        ("vigilancia", False),
        (None, None),
    ]
    out = cnd("replay", folder, *SPAN).out
    agreed, differing, unrecorded = (line for line in out.splitlines() if line.startswith("2026"))
    assert agreed.endswith("normal =") and unrecorded.endswith("normal")
    assert differing.endswith("normal (differs: official vigilancia)")
    assert "agrees on 1 of 2 checks" in out


def test_replay_output_has_real_dates_and_numbers(cnd, tmp_path):
    folder = write_case(tmp_path / "data", {})
    for suffix in ("csv", "parquet", "xlsx"):
        assert cnd("replay", folder, *SPAN, "--output", tmp_path / f"out.{suffix}").code == 0
    text = next(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8"))))
    assert (text["date"], text["ne_x_pp"]) == ("2026-07-14", "2.8")
    header, first, *_ = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    )
    for row in (
        dict(zip(header, first, strict=True)),
        pyarrow.parquet.read_table(tmp_path / "out.parquet").to_pylist()[0],
    ):
        assert (row["date"], row["ne_x_pp"], row["condition"]) == (date(2026, 7, 14), 2.8, "normal")


def test_the_synthetic_season_passes_through_every_state(cnd, season):
    rows = cnd("replay", season, "--format", "json").json
    states = [(row["condition"], row["risk_period"]) for row in rows]
    assert list(dict.fromkeys(states)) == [
        ("normal", False),
        ("vigilancia", False),
        ("riesgo", False),
        ("riesgo", True),
        ("no_aplica", True),
    ]
    assert states[-1] == ("normal", False)


def test_winter_2026_matches_an_independent_calculation(cnd, real_data):
    span = ("--from", "2026-05-12", "--to", "2026-08-18")
    run = cnd("replay", real_data / "invierno-2026", *span, "--format", "json")
    assert run.code == 0
    rows = {row["date"]: row for row in run.json}
    assert sum(date.fromisoformat(day).weekday() == 1 for day in rows) == 15
    expected = {
        "2026-07-07": (78.232, 77.72, 2.668, "superior", "superior", 75.968, "normal"),
        "2026-07-14": (78.792, 79.24, 2.486, "alerta", "alerta", 74.255, "vigilancia"),
        "2026-07-21": (78.942, 80.40, 3.140, "alerta", "inferior", 75.108, "riesgo"),
        "2026-08-18": (77.946, 82.48, 2.873, "inferior", "inferior", None, "riesgo"),
    }
    for day, figures in expected.items():
        row = rows[day]
        ne = [row["ne"][key] for key in ("volume_pct", "path_pct", "x_pp", "raw_level", "level")]
        assert (*ne, row["hsin"]["pct"], row["condition"]) == pytest.approx(figures, abs=5e-4)


def test_a_date_beyond_the_data_is_told_which_dates_it_covers(cnd, tmp_path):
    # The case's data runs from Tuesday 12 May to Sunday 30 August.
    run = cnd("evaluate", write_case(tmp_path, {}), "--date", "2026-12-15")
    assert run.code == 3
    assert "DATA covers the checks from 2026-05-19 to 2026-09-01" in run.err
