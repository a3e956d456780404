"""What the functions take, and what they refuse."""

import errno
import shutil
from datetime import date, datetime
from decimal import Decimal

import numpy
import pandas
import pytest

from cnd_cli import api
from tests.statute.helpers import write_case

LONE = {"charge_usd_mwh": 18.2, "scarcity_cop_kwh": 830.34, "lower_cop_kwh": 359, "trm": 3700}


@pytest.fixture(scope="module")
def data(season):
    return api.load(season)


@pytest.fixture(scope="module")
def frames(season):
    return {"senda": pandas.read_csv(season / "senda.csv", comment="#")}


def test_replay_is_a_frame_with_real_dates_and_gaps(tmp_path):
    data = api.load(write_case(tmp_path, {"volume_gwh": {"2026-07-19": None}}))
    frame = api.replay(data, pandas.Timestamp("2026-07-14"), "2026-07-21").set_index("date")
    assert frame.loc["2026-07-14", ["condition", "ne_x_pp"]].tolist() == ["normal", 2.8]
    assert pandas.isna(frame.loc["2026-07-21", "condition"])
    with pytest.raises(api.MissingDataError, match="VoluUtilDiarEner"):
        api.evaluate(data, "2026-07-21")


@pytest.mark.parametrize(
    "day",
    [
        "3/2/2026",
        date(2026, 2, 3),
        datetime(2026, 2, 3, 23, 59),
        pandas.Timestamp("2026-02-03", tz="America/Bogota"),
        numpy.datetime64("2026-02-03T00:00:00.000000000"),
    ],
)
def test_a_day_in_any_form(day):
    assert api.rules(day)["date"] == "2026-02-03"


@pytest.mark.parametrize("charge", ["18.2", 18.2, numpy.float32(18.2)])
def test_an_amount_counts_as_it_prints(charge):
    def quote(amount):
        return api.menu(day="2026-05-01", explain=True, **LONE | {"charge_usd_mwh": amount})

    assert quote(charge) == quote(Decimal("18.2"))


def test_frames_stand_alone_or_replace_their_files(season, data, frames):
    lower = frames["senda"].copy()
    lower.iloc[:, 1] -= 5
    path_pct = api.evaluate(data, "2026-02-10")["ne"]["path_pct"]
    found = api.evaluate(api.load(season, {"senda": lower}), "2026-02-10")
    assert found["ne"]["path_pct"] == pytest.approx(path_pct - 5)
    with pytest.raises(api.MissingDataError, match="VoluUtilDiarEner"):
        api.evaluate(api.load(frames), "2026-02-10")


def test_work_that_reads_the_folder_again_refuses_frames(season, frames, tmp_path):
    with pytest.raises(api.UsageError, match="folder alone"):
        api.reprocess(api.load(season, frames), tmp_path, "2026-02-03", "2026-02-03")


def test_a_proposal_is_written_only_if_asked_and_warns_inside_data(season, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    data = api.load(shutil.copytree(season, "data"), decimal="comma")
    assert "output" not in api.assumptions(data, "2026-02-10")
    assert [path.name for path in tmp_path.iterdir()] == ["data"]
    assert "inside DATA" in api.assumptions(data, "2026-02-10", output="data")["warnings"][-1]
    assert ";" in (tmp_path / "data" / "supuestos.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("function", "keywords"),
    [
        (api.evaluate, {"day": "ayer"}),
        (api.evaluate, {"day": 20260210}),
        (api.evaluate, {"day": pandas.NaT}),
        (api.evaluate, {"day": pandas.Period("2026-02-10", "W")}),
        (api.evaluate, {"explain": "no"}),
        (api.evaluate, {"rules": None}),
        (api.evaluate, {"data": None}),
        (api.evaluate, {"data": pandas.DataFrame()}),
        (api.evaluate, {"data": {"senda": [1, 2]}}),
        (api.replay, {"first": "2026-02-10", "last": "2026-02-03"}),
        (api.outlook, {"weeks": 2.5}),
        (api.thermal, {"archive": True}),
        (api.thermal, {"archive": ""}),
        (api.dispatch, {"what_if": True}),
        (api.dispatch, {"what_if": ["spot_cap"]}),
        (api.dispatch, {"seed": "one"}),
        (api.storage, {"thermal_gwh": float("nan")}),
        (api.storage, {"thermal_gwh": -1}),
        (api.storage, {"thermal_gwh": True}),
        (api.senda_propose, {"hydrology": "dry"}),
        (api.senda_propose, {"floor_pct": 101}),
        (api.gas_rationing, {"version": 2023}),
        (api.spot_cap, {"what_if": "spot-cap"}),
        (api.menu, LONE),
        (api.menu, LONE | {"data": None, "trm": None}),
        (api.menu, LONE | {"data": None, "period": 2025}),
        (api.run, {"out": None}),
        (api.run, {"out": "x", "lang": "fr"}),
        (api.run, {"out": "x", "files": ["docx"]}),
        (api.run, {"out": "x", "send": True}),
        (api.run, {"out": "x", "wait": -1}),
        (api.reprocess, {"out": "x", "first": None, "last": "2026-02-03"}),
    ],
)
def test_a_wrong_argument_is_a_usage_error(data, function, keywords):
    with pytest.raises(api.UsageError):
        function(**{"data": data} | keywords)


def test_an_error_about_the_data_notes_the_file_that_was_not_read(tmp_path):
    (tmp_path / "volumen.doc").write_text("?", "utf-8")
    with pytest.raises(api.MissingDataError, match=r"volumen\.doc"):
        api.evaluate(api.load(tmp_path), "2026-02-10")


def test_load_refuses_an_unknown_mark(season):
    with pytest.raises(api.UsageError, match="one of point, comma"):
        api.load(season, decimal="dot")


def test_a_failure_of_the_disk_is_a_service_error(data, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("cnd_cli.operations.output.write_atomically", refuse)
    with pytest.raises(api.ServiceError, match="No space"):
        api.assumptions(data, "2026-02-10", output=tmp_path)


def test_text_that_the_first_release_took_rightly_is_still_taken(season):
    offers, day = api.load(season.with_name("spot-cap")), "2024-02-05"
    as_text = api.dispatch(offers, day, what_if="spot-cap", seed="3")
    assert as_text == api.dispatch(offers, day, what_if="spot-cap", seed=3)
    assumed = api.evaluate(season, "2026-02-17", assume_confirmed="1")
    assert assumed == api.evaluate(season, "2026-02-17", assume_confirmed=True)
