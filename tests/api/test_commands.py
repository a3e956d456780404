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
CASES, MEAN = FIXTURES / "cases", {"day": "2026-04-27", "inflows": "mean", "weeks": 4}
PRICES = {"lower_cop_kwh": 359, "trm": 3700}
NO_REQUEST = {"dry_run": True, "sinergox_url": "http://localhost:9", "timeout": 0.5}
MAIL = "mail: {host: localhost, from: cnd@example.org, to: {mme: [mme@example.org]}}"
MAILED = {"config": "mail.yaml"}

KEYWORDS = {"--date": "day", "--from": "first", "--to": "last"}
# They choose what the terminal shows or how it exits, or belong to `load`.
NOT_KEYWORDS = {
    *("--format", "--table", "--entries", "--quiet", "--fail-on"),
    *("--decimal", "--date-order"),
    # Only the terminal leaves rules out.
    "--all",
    # A dict for `rules`.
    "--set",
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
    ("senda verify", "proposal", {}),
    ("study", FIXTURES / "study", {"day": "2026-04-27", "inflows": "mean", "output": "new"}),
    ("study", FIXTURES / "study", {**MEAN, "case": CASES / "gas.yaml"}),
    ("compare", FIXTURES / "study", {**MEAN, "cases": CASES / "gas.yaml", "output": "new"}),
    ("thermal", SEASON, {"day": FRIDAY, "case": CASES / "semana-seca.yaml", "archive": "archive"}),
    ("storage", SEASON, {"day": "2026-02-16", "case": CASES / "semana-seca.yaml"}),
    ("evaluate", SEASON, {"day": "2026-02-03", "case": CASES / "hsin.yaml"}),
    ("dispatch", SPOT, {"day": "2024-02-05", "what_if": "spot-cap", "seed": 3}),
    ("storage", SEASON, {"day": "2026-02-16", "thermal_gwh": 100.3, "archive": "archive"}),
    ("eve", SEASON, {"day": "2026-02-17", "explain": True}),
    ("gas-rationing", FIXTURES / "gas-rationing", {"day": "2025-10-10", "version": 2025}),
    ("spot-cap", SPOT, {"day": "2024-02-05", "week": True, "explain": True}),
    ("menu", FIXTURES / "menu", {"day": "2026-05-01", "in_force": "2026-03-18", **PRICES}),
    ("menu", FIXTURES / "menu" / "asignaciones.csv", {"day": "2026-05-01", **PRICES}),
    ("menu", None, {"day": FRIDAY, "charge_usd_mwh": 18.2, "scarcity_cop_kwh": 830.34, **PRICES}),
    ("run", SEASON, {"out": "new", "day": "2026-02-03", "files": "json", "issuer": "Centro"}),
    ("run", SEASON, {"out": "archive", "day": FRIDAY, "dry_run": True, "send": True, **MAILED}),
    ("reprocess", SEASON, {"out": "archive", "first": FRIDAY, "last": FRIDAY, "dry_run": True}),
    ("status", SEASON, {"out": "archive", "day": FRIDAY, **MAILED}),
    ("check", FIXTURES / "menu", {"day": FRIDAY}),
    ("fetch", "new", {"first": FRIDAY, "last": FRIDAY, "only": "AporEner", **NO_REQUEST}),
    ("send", None, {"out": "archive", "day": FRIDAY, "drafts": "new", **MAILED}),
    ("export", None, {"out": "archive", "to": "new", "base_url": "https://example.org/cnd"}),
    ("verify", "archive", {"recompute": True}),
]


def function_of(command):
    return getattr(api, command.replace(" ", "_").replace("-", "_"))


def flags_by_keyword(command):
    # The --to of export is a folder.
    renamed = {} if command == "export" else KEYWORDS
    flags = (flag for flag in COMMANDS[command] if flag.startswith("--"))
    return {renamed.get(flag) or flag[2:].replace("-", "_"): flag for flag in flags}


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
    wanted = {name for name, flag in flags_by_keyword(command).items() if flag not in NOT_KEYWORDS}
    # There --out is another name for --output.
    wanted -= {"out"} if "output" in wanted else set()
    assert wanted <= set(inspect.signature(function_of(command)).parameters)


@pytest.mark.parametrize(("command", "argument", "keywords"), CALLS, ids=[c[0] for c in CALLS])
def test_a_function_gives_its_commands_json_and_files(
    cnd, capsys, archive, tmp_path, monkeypatch, command, argument, keywords
):
    def enter(name):
        shutil.copytree(archive, tmp_path / name / "archive")
        monkeypatch.chdir(tmp_path / name)
        Path("mail.yaml").write_text(MAIL, "utf-8")
        if argument == "proposal":
            api.senda_propose(SEASON, FRIDAY, rules={"senda.horizon_months": 1}, output=argument)

    flags = flags_by_keyword(command) | {"config": "--config"}
    # The cases to compare are arguments, and have no flag.
    flags["cases"] = ""
    words = [flags[k] if v is True else f"{flags[k]}={v}".lstrip("=") for k, v in keywords.items()]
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
