"""Each release's programs keep working, and what it stored opens whole.

The zips are frozen: when a test here fails, mend the program, never the zip. The archives of each
format are in tests/publish/archive/test_versions.py.
"""

import json
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from cnd_cli import api
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.config import load_rules
from tests.conftest import ROOT
from tests.released import surface


@pytest.fixture(
    scope="module", params=sorted(Path(__file__).parent.glob("*.zip")), ids=lambda p: p.stem
)
def stored(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    shutil.unpack_archive(request.param, folder)
    return folder


@pytest.fixture(scope="module")
def offered(stored):
    return json.loads((stored / "surface.json").read_text(encoding="utf-8"))


def test_every_command_flag_and_variable_remains(offered):
    now = surface.parameters()
    for command, then in offered["parameters"].items():
        for name, was in then.items():
            found = now[command][name]
            assert found["switch"] == was["switch"], (command, name)
            assert was["variable"] in (None, found["variable"]), (command, name)
        for name in (name for name, found in now[command].items() if found["required"]):
            assert then[name]["required"], (command, name)


def test_every_documented_name_takes_the_same_arguments(offered):
    for name, then in offered["names"].items():
        now = surface.arguments(name)
        positional = [argument for argument, kind, _ in then if kind != "KEYWORD_ONLY"]
        still = [argument for argument, kind, _ in now if kind != "KEYWORD_ONLY"]
        assert still[: len(positional)] == positional, name
        assert {a for a, _, _ in then} <= {a for a, _, _ in now}, name
        assert {a for a, _, needed in now if needed} <= {a for a, _, needed in then if needed}, name


def test_the_manuals_calls_keep_their_codes_keys_and_columns(cnd, offered, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    # The first release took no notice of this, and programs must not either.
    monkeypatch.setenv("CND_LANG", "es")
    for call in offered["calls"]:
        run = cnd(*call["words"], "--format", "json")
        assert run.code == call["code"], call["words"]
        assert set(call["keys"]) - set(surface.json_keys(run.out)) == set(), call["words"]
        if columns := call["columns"]:
            now = surface.csv_columns(cnd(*call["words"], "--format", "csv").out)
            assert now[: len(columns)] == columns, call["words"]


def test_a_fetched_folder_opens_whole(cnd, stored):
    run = cnd("check", stored / "fetched", "--date", "2026-07-12", "--format", "json")
    files = {Path(file["file"]).name: file for file in run.json["files"]}
    on_disk = [path for path in (stored / "fetched").rglob("[!.]*") if path.is_file()]
    assert run.code == 0 and set(files) == {path.name for path in on_disk}
    assert [name for name, file in files.items() if file["errors"] or not file["used"]] == []
    # The tests' server gave 13,500,000,000 kWh on each day.
    volumes = api.load(stored / "fetched").rows(CATALOGUE["VoluUtilDiarEner"])
    assert [row[:2] for row in volumes] == [(date(2026, 7, d), 13_500) for d in (10, 11, 12)]


def test_templates_open_as_they_were_written(cnd, stored):
    run = cnd("check", stored / "templates", "--format", "json")
    assert run.code == 0 and len(run.json["files"]) > 40
    assert [f["file"] for f in run.json["files"] if f["errors"] or not f["read_as"]] == []


def test_every_kind_of_decision_opens(stored, tmp_path):
    shutil.copy(stored / "decisiones.yaml", tmp_path)
    decisions = api.load(tmp_path).rows(CATALOGUE["decisiones"])
    assert len({decision.kind for decision in decisions}) == len(decisions) == 7


def test_rule_files_open_and_every_parameter_remains(cnd, stored, offered):
    rules = load_rules(stored / "rules.yaml")
    assert rules.decimal("hsin.threshold_pct", date(2027, 6, 1)) == 85
    assert rules.decimal("ne.always_superior_pct", date(2023, 1, 1)) == 70
    for path in (stored / "rulesets").iterdir():
        assert cnd("rules", "--rules", path).code == 0
    now = cnd("rules", "--date", offered["rules"]["date"], "--format", "json").json["parameters"]
    values = {parameter["name"]: parameter["value"] for parameter in now}
    assert {p["name"]: p["value"] for p in offered["rules"]["parameters"]}.items() <= values.items()


def test_the_issuers_file_opens(cnd, stored, season, tmp_path, monkeypatch):
    from cnd_cli.core import files

    config = shutil.copytree(ROOT / "config", tmp_path / "config")
    text = (stored / "publication.yaml").read_text(encoding="utf-8")
    (config / "publication.yaml").write_text(f"{text.rstrip()} Centro\n", encoding="utf-8")
    bundled = files.bundled
    monkeypatch.setattr(files, "bundled", lambda n: config if n == "config" else bundled(n))
    out = tmp_path / "out"
    assert cnd("run", season, "--out", out, "--date", "2026-02-03", "--files", "json").code == 0
    manifest = json.loads(next(out.rglob("manifest.json")).read_text(encoding="utf-8"))
    assert manifest["issuer"] == "Centro"


def test_a_proposed_senda_and_assumptions_open(stored, tmp_path):
    shutil.copytree(stored / "senda", tmp_path, dirs_exist_ok=True)
    shutil.copy(stored / "supuestos.csv", tmp_path)
    data = api.load(tmp_path)
    lines = (stored / "senda" / "senda.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert [row[1] for row in data.rows(CATALOGUE["senda"])] == [
        Decimal(line.split(",")[1]) for line in lines
    ]
    assert len(data.rows(CATALOGUE["supuestos"])) >= 7
