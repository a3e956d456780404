"""Fixtures that every test may use."""

import gc
import ipaddress
import json
import os
import shutil
import socket
from copy import copy
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import pytest
import typer
from hypothesis import HealthCheck, settings

from cnd_cli.cli.app import main
from cnd_cli.extracts.tabular import delimited
from cnd_cli.settings.rule_sets import load_rules

ROOT = Path(__file__).parent.parent
CHROMIUM = shutil.which("chromium")

# As the program does for itself, and before any test imports numpy. With a pool of threads in
# each worker, an outlook takes ten times as long.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def _copied(command):
    """All that `main` changes in a tree of commands."""
    command = copy(command)
    command.params = list(map(copy, command.params))
    if hasattr(command, "commands"):
        command.commands = {name: _copied(inner) for name, inner in command.commands.items()}
    return command


@pytest.fixture(scope="session", autouse=True)
def shortcuts():
    """Typer takes longer to build its commands than most take to run, and most tests open copies
    of the same files. None cuts the power."""
    built = cache(typer.main.get_command)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(typer.main, "get_command", lambda app: _copied(built(app)))
        patch.setattr(delimited, "_split", lru_cache(8192)(delimited._split))
        patch.setattr(os, "fsync", lambda descriptor: None)
        yield


@pytest.fixture
def cnd(capsys):
    """Run the program in this process: cnd("evaluate", folder, "--format", "json").json"""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def rules():
    return load_rules()


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("CND_REAL_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no real data: set CND_REAL_DATA to a folder of XM's extracts")
    return folder


@pytest.fixture(scope="session")
def chromium():
    return CHROMIUM or pytest.skip("no browser: put `chromium` on the PATH")


@pytest.fixture(scope="session")
def season():
    """The bundled synthetic dry season. Copy it before changing it."""
    return ROOT / "fixtures" / "season"


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Fail any test that looks up a host other than this machine."""
    lookup = socket.getaddrinfo

    def guarded(host, *arguments, **options):
        assert host == "localhost" or ipaddress.ip_address(host).is_loopback
        return lookup(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    for name in list(os.environ):
        if name.startswith("CND_") and name != "CND_REAL_DATA":
            monkeypatch.delenv(name)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="Fail the tests that would skip.")


def pytest_collection_finish():
    # What is imported by now stays to the end, so the search for cycles can pass it by.
    gc.freeze()


def pytest_runtest_logfinish():
    # `main` makes searches rare, as suits one run. The leavings of many are slower to free.
    gc.collect(0)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    # A browser's tests must run where there is one, and only there.
    is_browser_test = "chromium" in getattr(item, "fixturenames", ())
    if report.skipped and (CHROMIUM if is_browser_test else item.config.getoption("--no-skips")):
        report.outcome, report.longrepr = "failed", f"It may not skip here: {report.longrepr}"
    return report
