"""What `evaluate` and `replay` say when data is missing or bad."""

import pytest

from tests.statute.helpers import write_case

SPAN = ("--from", "2026-07-07", "--to", "2026-08-04")


def test_an_open_check_gets_a_row_for_each_series_with_how_to_get_it(cnd, tmp_path):
    given = {
        "volume_gwh": {"always": 7010, "2026-07-19": 6990},
        "mantenimientos": None,
        "peak_cop_kwh": {"2026-07-15..": None},
        "inflows_gwh": {"2026-07-01": None},
    }
    folder = write_case(tmp_path / "my data", given)
    lines = cnd("evaluate", folder, "--date", "2026-07-21").err.splitlines()
    # The known inflows are 27 / 28 of the mean, so HSIN is settled and is not asked for.
    assert len(lines) == 5
    assert "under 0.100 points, it is riesgo or no_aplica; otherwise, normal" in lines[1]
    assert "mantenimientos for 2026-07-20 to 2026-07-26" in lines[3]
    assert lines[4].endswith(f"cnd fetch '{folder}' --only iMAR --from 2026-07-15 --to 2026-07-20")


def test_a_replay_tells_a_cause_once_and_json_keeps_each_checks_own(cnd, tmp_path):
    given = {
        "volume_gwh": {"2026-07-12..2026-07-26": None},
        "activation_cop_kwh": None,
        "marginal_cop_kwh": 900,
    }
    run = cnd("replay", write_case(tmp_path, given), *SPAN, "--format", "json")
    (row,) = [line for line in run.err.splitlines() if "VoluUtilDiarEner" in line]
    assert row.split()[0] == "3"
    assert row.endswith("--only VoluUtilDiarEner --from 2026-07-12 --to 2026-07-26")
    assert run.err.count("stands in") == 1
    assert "5 checks, 2026-07-07 to 2026-08-04: PrecEscaMarg stands in" in run.err
    assert "NE lacks VoluUtilDiarEner for 2026-07-19." in run.json[2]["warnings"]


def test_an_open_check_has_its_conditions_and_its_turn_in_json_and_csv(cnd, tmp_path):
    given = {"volume_gwh": {"2026-07-19": 6875}, "mantenimientos": None, "inflows_gwh": 100}
    call = ("replay", write_case(tmp_path, given), "--from", "2026-07-21", "--to", "2026-07-21")
    (check,) = cnd(*call, "--format", "json").json
    assert (check["condition"], check["possible_conditions"]) == (None, ["vigilancia", "riesgo"])
    assert check["x_turns"] == [
        {
            "level_date": "2026-07-19",
            "x_pp": 1.25,
            "below": ["riesgo"],
            "at_or_above": ["vigilancia"],
        }
    ]
    assert "vigilancia or riesgo (turns at X = 1.250)" in cnd(*call).out
    header, row = (line.split(",") for line in cnd(*call, "--format", "csv").out.splitlines())
    assert header.index("warnings") < header.index("ne_x_high_pp")
    assert "vigilancia | riesgo" in row


def test_many_different_warnings_still_fit_in_forty_lines(cnd, tmp_path):
    strangers = [
        f"OTRA {chr(65 + n // 26)}{chr(65 + n % 26)},2026-07-21,2026-07-22,5" for n in range(60)
    ]
    run = cnd("replay", write_case(tmp_path, {"mantenimientos": strangers}), *SPAN)
    assert len(run.err.splitlines()) <= 40
    assert "more of this kind" in run.err


def test_a_default_replay_says_what_it_left_out_and_why(cnd, tmp_path):
    given = {"senda_pct": {"always": None, "2026-07-01..2026-07-31": 70}}
    folder = write_case(tmp_path, given)
    err = cnd("replay", folder).err
    assert "2026-05-12 to 2026-07-06 is left out, since senda starts on 2026-07-01" in err
    assert "to 2026-09-01 is left out, since senda ends on 2026-07-31" in err
    assert "left out" not in cnd("replay", folder, *SPAN).err


def test_a_replay_loses_only_the_checks_that_read_a_bad_row(cnd, tmp_path):
    folder = write_case(tmp_path, {"peak_cop_kwh": {"2026-07-15": {19: 500, 20: 500, 21: 250000}}})
    run = cnd("replay", folder, *SPAN, "--format", "json")
    assert [check["condition"] for check in run.json] == ["normal"] * 2 + [None] + ["normal"] * 2
    assert run.code == 3
    assert "Check of 2026-07-21: predespacho.csv, line" in run.err


def test_a_bad_row_that_may_have_ended_the_period_stops_it_until_a_normal_check(cnd, tmp_path):
    given = {
        "volume_gwh": {"always": 6000, "2026-07-16": -5, "2026-07-26..": 8000},
        "decisiones": ["2026-07-09 confirmacion_riesgo"],
    }
    folder = write_case(tmp_path, given)
    run = cnd("evaluate", folder, "--date", "2026-07-21")
    assert (run.code, run.out) == (3, "")
    assert "VoluUtilDiarEner.csv, line" in run.err
    assert cnd("evaluate", folder, "--date", "2026-07-28").code == 0


@pytest.mark.parametrize(
    ("end", "asked", "told"),
    [
        ("2026-07-16", "2026-07-21", "began on 2026-07-13 ended on 2026-07-16, by fin_riesgo"),
        ("2026-07-21", "2026-07-21", "began on 2026-07-13 ended on 2026-07-21, by fin_riesgo"),
        ("2026-07-22", "2026-07-23", "began on 2026-07-13 ended on 2026-07-22, by fin_riesgo"),
        ("2026-07-11", "2026-07-21", "ended before it began: on 2026-07-11"),
    ],
)
def test_evaluate_says_that_a_period_ended_and_when(cnd, tmp_path, end, asked, told):
    decisions = ["2026-07-09 confirmacion_riesgo", f"{end} fin_riesgo"]
    folder = write_case(tmp_path, {"volume_gwh": 6000, "decisiones": decisions})
    out = cnd("evaluate", folder, "--date", asked).out
    assert told in out
    assert "records no confirmation" not in out


@pytest.mark.parametrize("span", [(), ("--from", "2010-01-01")])
def test_sixteen_real_years_take_at_most_forty_lines(cnd, real_data, span):
    run = cnd("replay", real_data / "2010-2026", *span, "--format", "json")
    assert run.json[-1]["date"] >= "2026-08-18"
    assert len(run.err.splitlines()) <= 40
