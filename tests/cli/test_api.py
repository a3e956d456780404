import pandas
import pytest

from cnd_cli import api
from tests.statute.helpers import write_case


@pytest.mark.parametrize(
    ("function", "command", "day"),
    [
        (api.evaluate, "evaluate", "10/02/2026"),
        (api.thermal_table, "thermal", "2026-02-13"),
        (api.dispatch, "dispatch", "2026-02-16"),
    ],
)
def test_a_function_gives_its_commands_json(cnd, season, function, command, day):
    printed = cnd(command, season, "--date", day, "--format", "json").json
    result = function(api.load(season), day)
    assert result == {key: printed[key] for key in result}


def test_replay_is_a_frame_with_real_dates_and_gaps(tmp_path):
    data = api.load(write_case(tmp_path, {"volume_gwh": {"2026-07-19": None}}))
    frame = api.replay(data, pandas.Timestamp("2026-07-14"), "2026-07-21").set_index("date")
    assert frame.loc["2026-07-14", ["condition", "ne_x_pp"]].tolist() == ["normal", 2.8]
    assert pandas.isna(frame.loc["2026-07-21", "condition"])
    with pytest.raises(api.MissingDataError, match="VoluUtilDiarEner"):
        api.evaluate(data, "2026-07-21")


def test_a_wrong_argument_is_a_usage_error(season):
    with pytest.raises(api.UsageError):
        api.evaluate(api.load(season), "ayer")
    with pytest.raises(api.UsageError):
        api.load(season, decimal="dot")
