"""Fixtures that every test may use."""

import ipaddress
import json
import os
import shutil
import socket
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from cnd_cli.cli.app import main
from cnd_cli.core.config import load_rules

ROOT = Path(__file__).parent.parent
CHROMIUM = shutil.which("chromium")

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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    # A browser's tests must run where there is one, and only there.
    is_browser_test = "chromium" in getattr(item, "fixturenames", ())
    if report.skipped and (CHROMIUM if is_browser_test else item.config.getoption("--no-skips")):
        report.outcome, report.longrepr = "failed", f"It may not skip here: {report.longrepr}"
    return report
