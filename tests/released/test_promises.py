"""Each release's programs keep working, and what it stored opens whole.

The zips are frozen: when a test here fails, mend the program, never the zip. The archives of each
format are in tests/publish/archive/test_versions.py, and a centre's folder in test_centre.py.
"""

import enum
import pkgutil
import shutil
from pathlib import Path

from cnd_cli import api
from tests.released import surface
from tests.released.conftest import RELEASES, python_in, read_json, since_0_2


def test_every_command_flag_and_variable_remains(offered):
    now = surface.parameters()
    for command, then in offered["parameters"].items():
        for name, was in then.items():
            found = now[command][name]
            assert found["switch"] == was["switch"], (command, name)
            assert was["variable"] in (None, found["variable"]), (command, name)
        for name in (name for name, found in now[command].items() if found["required"]):
            assert then[name]["required"], (command, name)


def assert_takes_the_same_arguments(then, now, name):
    positional = [argument for argument, kind, _ in then if kind != "KEYWORD_ONLY"]
    still = [argument for argument, kind, _ in now if kind != "KEYWORD_ONLY"]
    assert still[: len(positional)] == positional, name
    assert {a for a, _, _ in then} <= {a for a, _, _ in now}, name
    assert {a for a, _, needed in now if needed} <= {a for a, _, needed in then if needed}, name


def test_every_documented_name_takes_the_same_arguments(offered):
    for name, then in offered["names"].items():
        thing = pkgutil.resolve_name(name)
        # An enum's signature is Python's own, and differs between its versions.
        if not isinstance(thing, enum.EnumType):
            assert_takes_the_same_arguments(then, surface.arguments(thing), name)


@since_0_2
def test_every_default_remains(offered):
    for name, then in offered["defaults"].items():
        assert then.items() <= surface.defaults(pkgutil.resolve_name(name)).items(), name


@since_0_2
def test_classes_and_results_keep_their_attributes(offered, season):
    objects = surface.objects(offered["names"], season)
    for name, then in offered["attributes"].items():
        now = surface.attributes(objects[name])
        assert set(then) - set(now) == set(), name
        for method in filter(then.get, then):
            assert_takes_the_same_arguments(then[method], now[method], (name, method))
    errors = surface.errors()
    for name, (code, caught_by) in offered["errors"].items():
        assert errors[name][0] == code and set(caught_by) <= set(errors[name][1]), name
    then, now = offered["replayed"], surface.replayed(season)
    assert now["columns"][: len(then["columns"])] == then["columns"]
    assert set(then["attrs"]) <= set(now["attrs"])


def is_covered(call, by):
    """Whether a later release froze all of a call that leaves nothing for the next one."""
    return (
        "--out" not in call["words"]
        and (call["words"], call.get("code")) == (by["words"], by.get("code"))
        and set(call.get("keys", ())) <= set(by.get("keys", ()))
        and call["columns"] == by["columns"][: len(call["columns"])]
        and call.get("tables", {}).items() <= by.get("tables", {}).items()
    )


def test_calls_keep_their_codes_keys_and_columns(
    cnd, xm, box, release, unpacked, offered, copy, monkeypatch
):
    newest = read_json(unpacked(RELEASES[-1]) / "surface.json")["calls"]
    # The first release took no notice of this, and programs must not either.
    monkeypatch.setenv("CND_LANG", "es")
    for call in offered["calls"]:
        if release != RELEASES[-1] and any(is_covered(call, by) for by in newest):
            continue
        if "keys" in call:
            run = cnd(*call["words"], "--format", "json")
            assert run.code == call["code"], call["words"]
            assert set(call["keys"]) - set(surface.json_keys(run.out)) == set(), call["words"]
        tables = {("--table", key): columns for key, columns in call.get("tables", {}).items()}
        for table, columns in ({(): call["columns"]} | tables).items():
            if columns:
                now = surface.csv_columns(cnd(*call["words"], *table, "--format", "csv").out)
                assert now[: len(columns)] == columns, (call["words"], table)
    # Every call that could mail is a dry run, or writes drafts.
    assert box.got == []


@since_0_2
def test_new_documents_keep_their_keys_and_columns(cnd, offered, copy):
    assert cnd(*offered["documents"]["words"]).code == 0
    now = surface.published(Path("documents"))
    for name, then in offered["documents"]["files"].items():
        if name.endswith(".csv"):
            assert now[name][: len(then)] == then, name
        else:
            assert set(then) - set(now[name]) == set(), name


def rows_read(folder):
    found = api.check(folder, "2026-07-13")
    assert found["errors"] == []
    return {series["extract"]: series["rows"] for series in found["series"]}


def test_a_fetched_folder_opens_whole(cnd, stored):
    run = cnd("check", stored / "fetched", "--date", "2026-07-12", "--format", "json")
    files = {Path(file["file"]).name: file for file in run.json["files"]}
    on_disk = [path for path in (stored / "fetched").rglob("[!.]*") if path.is_file()]
    assert run.code == 0 and set(files) == {path.name for path in on_disk}
    assert [name for name, file in files.items() if file["errors"] or not file["used"]] == []
    # The tests' server gave 13,500,000,000 kWh on each day.
    assert api.evaluate(stored / "fetched", "2026-07-14")["ne"]["volume_gwh"] == 13_500
    assert rows_read(stored / "fetched")["VoluUtilDiarEner"] == 3


def test_templates_open_as_they_were_written(cnd, stored):
    run = cnd("check", stored / "templates", "--format", "json")
    assert run.code == 0 and len(run.json["files"]) > 40
    assert [f["file"] for f in run.json["files"] if f["errors"] or not f["read_as"]] == []


def test_every_kind_of_decision_opens(stored, tmp_path):
    shutil.copy(stored / "decisiones.yaml", tmp_path)
    assert rows_read(tmp_path) == {"decisiones": 7}


def values(rules):
    return {parameter["name"]: parameter["value"] for parameter in rules["parameters"]}


def test_rule_files_open_and_every_parameter_remains(cnd, stored, offered):
    def in_force(day, *options):
        return values(cnd("rules", "--date", day, *options, "--format", "json").json)

    own = ("--rules", stored / "rules.yaml")
    assert in_force("2027-06-01", *own)["hsin.threshold_pct"] == "85"
    assert in_force("2023-01-01", *own)["ne.always_superior_pct"] == "70"
    for path in (stored / "rulesets").iterdir():
        assert cnd("rules", "--rules", path).code == 0
    assert values(offered["rules"]).items() <= in_force(offered["rules"]["date"]).items()


def test_the_issuers_file_opens(stored, season, program, tmp_path):
    text = (stored / "publication.yaml").read_text(encoding="utf-8")
    (program / "config" / "publication.yaml").write_text(f"{text.rstrip()} Centro\n", "utf-8")
    options = ("--out", tmp_path / "out", "--date", "2026-02-03", "--files", "json")
    python_in(program, "-m", "cnd_cli", "run", season, *options)
    assert read_json(next(tmp_path.glob("out/**/manifest.json")))["issuer"] == "Centro"


def test_a_proposed_senda_and_assumptions_open(stored, tmp_path):
    shutil.copytree(stored / "senda", tmp_path, dirs_exist_ok=True)
    shutil.copy(stored / "supuestos.csv", tmp_path)
    lines = {
        name: (tmp_path / f"{name}.csv").read_text(encoding="utf-8").splitlines()[1:]
        for name in ("senda", "supuestos")
    }
    assert rows_read(tmp_path) == {name: len(rows) for name, rows in lines.items()}
    for path in (stored / "fetched").rglob("*UtilDiarEner*.csv"):
        shutil.copy(path, tmp_path)
    senda_pct = dict(line.split(",")[:2] for line in lines["senda"])
    assert api.evaluate(tmp_path, "2026-07-14")["ne"]["path_pct"] == float(senda_pct["2026-07-12"])
