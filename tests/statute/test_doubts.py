"""`evaluate` and `replay` answer in spite of a doubt, and show it."""

import pytest

from cnd_cli import api
from tests.statute.helpers import write_case

SPAN = ("--from", "2026-07-14", "--to", "2026-07-21")


@pytest.fixture
def slipped(tmp_path):
    """A still reservoir at 66 %, whose last Sunday was typed as 76 %."""
    return write_case(tmp_path, {"volume_gwh": {"always": 6600, "2026-07-19": 7600}})


def test_evaluate_answers_with_the_doubt_in_plain_view(cnd, slipped):
    run = cnd("evaluate", slipped, "--date", "2026-07-21")
    assert run.code == 0
    assert run.out.startswith("Tuesday 2026-07-21: normal, IN DOUBT")
    assert "VoluUtilDiarEner.csv, line 70" in run.out


def test_json_the_api_and_standard_error_carry_it(cnd, slipped):
    run = cnd("evaluate", slipped, "--date", "2026-07-21", "--format", "json")
    (doubt,) = run.json["doubts"]
    assert (doubt["series"], doubt["date"]) == ("VoluUtilDiarEner", "2026-07-19")
    assert doubt["decisive"] is True
    assert "VoluUtilDiarEner.csv, line 70" in run.err
    assert api.evaluate(api.load(slipped), "2026-07-21")["doubts"] == [doubt]


def test_a_replay_marks_only_the_check_that_hangs_on_it(cnd, slipped):
    run = cnd("replay", slipped, *SPAN)
    assert run.code == 0
    assert [line[:10] for line in run.out.splitlines() if line.endswith("DOUBT)")] == ["2026-07-21"]
    assert run.err.count("VoluUtilDiarEner.csv, line 70") == 1
    frame = api.replay(api.load(slipped), "2026-07-14", "2026-07-21")
    assert frame["decisive_doubts"].tolist() == [0, 0, 1]
