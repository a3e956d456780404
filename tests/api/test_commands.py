"""Each command has a function, which takes its options and gives its JSON."""

import inspect
import shutil
from pathlib import Path

import pytest

from cnd_cli import api
from tests.conftest import ROOT
from tests.released import surface

FIXTURES = ROOT / "fixtures"
SEASON, SPOT = FIXTURES / "season", FIXTURES / "spot-cap"
FRIDAY = "2026-02-13"
PRICES = {"lower_cop_kwh": 359, "trm": 3700}

KEYWORDS = {"--date": "day", "--from": "first", "--to": "last"}
# They choose what the terminal shows or how it exits, or belong to `load`.
NOT_KEYWORDS = {
    *("--format", "--table", "--entries", "--quiet", "--fail-on"),
    *("--decimal", "--date-order"),
}
COMMANDS = {
    name.removeprefix("cnd "): options
    for name, options in surface.parameters().items()
    if name not in ("cnd", "cnd senda", "cnd demo", "cnd init")
}

# The command, its argument, and its options as keywords.
CALLS = [
    ("evaluate", SEASON, {"day": "10/02/2026", "explain": True, "rules": "amended"}),
    ("outlook", FIXTURES, {"day": "2026-01-20", "weeks": 2}),
    ("rules", None, {"day": FRIDAY}),
    ("assumptions", SEASON, {"day": "2026-02-10", "output": "supuestos.xlsx"}),
    ("thermal", SEASON, {"day": FRIDAY, "explain": True, "archive": "archive"}),
    ("track", SEASON, {"day": "2026-02-17", "archive": "archive"}),
    ("senda calendar", None, {"day": "2026-07-21", "sent": "2026-10-01"}),
    ("senda propose", SEASON, {"day": "2026-04-10", "inflow_pct": 90.1, "output": "new"}),
    ("dispatch", SPOT, {"day": "2024-02-05", "what_if": "spot-cap", "seed": 3}),
    ("storage", SEASON, {"day": "2026-02-16", "thermal_gwh": 100.3, "archive": "archive"}),
    ("eve", SEASON, {"day": "2026-02-17", "explain": True}),
    ("gas-rationing", FIXTURES / "gas-rationing", {"day": "2025-10-10", "version": 2025}),
    ("spot-cap", SPOT, {"day": "2024-02-05", "week": True, "explain": True}),
    ("menu", FIXTURES / "menu", {"day": "2026-05-01", "in_force": "2026-03-18", **PRICES}),
    ("menu", FIXTURES / "menu" / "asignaciones.csv", {"day": "2026-05-01", **PRICES}),
    ("menu", None, {"day": FRIDAY, "charge_usd_mwh": 18.2, "scarcity_cop_kwh": 830.34, **PRICES}),
    ("run", SEASON, {"out": "new", "day": "2026-02-03", "files": "json", "issuer": "Centro"}),
    ("reprocess", SEASON, {"out": "archive", "first": FRIDAY, "last": FRIDAY, "dry_run": True}),
    ("verify", "archive", {"recompute": True}),
]


def function_of(command):
    return getattr(api, command.replace(" ", "_").replace("-", "_"))


def keyword_of(flag):
    return KEYWORDS.get(flag) or flag.removeprefix("--").replace("-", "_")


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    out = tmp_path_factory.mktemp("api") / "archive"
    api.run(SEASON, out, FRIDAY, files="json")
    return out


def test_every_command_has_a_public_function_and_a_case_here():
    assert {function_of(command).__name__ for command in COMMANDS} <= set(api.__all__)
    assert set(COMMANDS) == {"replay", *(command for command, _, _ in CALLS)}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_a_keyword(command):
    flags = {flag for flag in COMMANDS[command] if flag.startswith("--")} - NOT_KEYWORDS
    # There --out is another name for --output.
    flags -= {"--out"} if "--output" in flags else set()
    assert set(map(keyword_of, flags)) <= set(inspect.signature(function_of(command)).parameters)


@pytest.mark.parametrize(("command", "argument", "keywords"), CALLS, ids=[c[0] for c in CALLS])
def test_a_function_gives_its_commands_json_and_files(
    cnd, capsys, archive, tmp_path, monkeypatch, command, argument, keywords
):
    def enter(name):
        shutil.copytree(archive, tmp_path / name / "archive")
        monkeypatch.chdir(tmp_path / name)

    flags = {keyword_of(flag): flag for flag in COMMANDS[command]}
    words = [flags[k] if v is True else f"{flags[k]}={v}" for k, v in keywords.items()]
    arguments = [str(argument)] if argument else []
    enter("command")
    run = cnd(*command.split(), *arguments, *words, "--format", "json")
    assert run.code == 0, run.err
    written = set(Path().rglob("*"))

    enter("function")
    Path("cnd.yaml").write_text("rules: none of them\n", "utf-8")
    assert function_of(command)(*arguments, **keywords) == run.json
    assert set(Path().rglob("*")) == {*written, Path("cnd.yaml")}
    assert capsys.readouterr() == ("", "")


def test_replay_gives_its_commands_rows(cnd, tmp_path):
    span = ("2026-01-27", "2026-02-10")
    run = cnd("replay", SEASON, "--from", span[0], "--to", span[1], "--format", "csv")
    frame = api.replay(SEASON, *span, output=tmp_path / "checks.csv")
    assert (tmp_path / "checks.csv").read_text("utf-8") == run.out
    assert list(frame) == surface.csv_columns(run.out)
    assert len(frame) == run.out.count("\n") - 1
