"""`api.fetch`, and the download of `api.run`."""

import shutil

import pytest

from cnd_cli import api
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH


def test_fetch_fills_a_new_folder_and_raises_what_failed(xm, tmp_path, capsys):
    xm.script["DemaSIN"] = (400, b"")
    with pytest.raises(api.ServiceError, match="Could not fetch DemaSIN"):
        api.fetch(tmp_path / "new", "2026-07-10", "2026-07-12", only=["AporEner", "DemaSIN"])
    assert [row.day.day for row in api.load(tmp_path / "new").rows(INFLOWS_GWH)] == [10, 11, 12]
    assert capsys.readouterr() == ("", "")


def test_a_run_whose_download_fails_publishes_and_then_raises(season, tmp_path, monkeypatch):
    def refuse(*_):
        raise api.ServiceError("No reply.")

    monkeypatch.setattr("cnd_cli.fetch.run.fetch", refuse)
    data, out = shutil.copytree(season, tmp_path / "data"), tmp_path / "out"
    with pytest.raises(api.ServiceError, match=r"download failed.*No reply"):
        api.run(api.load(data), out, "2026-02-03", files="json", fetch=True)
    assert list(out.rglob("2026-02-03-informe-martes.json"))
