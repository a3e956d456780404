import os
from datetime import date

import pytest

from tests.fetch.server import FakeXm

URL_VARIABLES = ("CND_SINERGOX_URL", "CND_SIMEM_URL", "CND_FILES_URL")


@pytest.fixture(autouse=True)
def xm(loopback_only, monkeypatch):
    """Every test here has all three services pointed at a server of its own."""
    server = FakeXm()
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith("SSL_CERT_"):
            monkeypatch.delenv(name)
    for name in URL_VARIABLES:
        monkeypatch.setenv(name, server.url)
    yield server
    server.close()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses between tries, which do not take place."""
    asked = []
    monkeypatch.setattr("cnd_cli.fetch.client.sleep", asked.append)
    return asked


@pytest.fixture
def set_today(monkeypatch):
    return lambda day: monkeypatch.setattr("cnd_cli.core.calendar.today", lambda: day)


@pytest.fixture
def fetch(cnd, tmp_path, set_today):
    """Fetches into tmp_path. It is 2026-12-01, when July has long been settled."""
    set_today(date(2026, 12, 1))

    def run(only, first="2026-07-10", last="2026-07-12", *options):
        chosen = ("--only", only) if only else ()
        span = ("--from", first, "--to", last)
        return cnd("fetch", tmp_path, *span, *chosen, "--format", "json", *options)

    return run
