import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.fetch.conftest import xm  # noqa: F401
from tests.mail.server import Mailbox

RELEASES = sorted(path.stem for path in Path(__file__).parent.glob("*.zip"))
# For what the first release lacked, or its zip does not describe.
since_0_2 = pytest.mark.parametrize("release", [name for name in RELEASES if name != "0.1.0"])


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def python_in(program, *words):
    """Runs Python on that copy of the program, and gives what it printed."""
    command, environment = [sys.executable, "-P", *words], os.environ | {"PYTHONPATH": str(program)}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    @cache
    def unpack(release):
        folder = tmp_path_factory.mktemp("release")
        shutil.unpack_archive(Path(__file__).with_name(f"{release}.zip"), folder)
        return folder

    return unpack


@pytest.fixture
def stored(unpacked, release):
    """Copy it before changing it."""
    return unpacked(release)


@pytest.fixture
def offered(stored):
    return read_json(stored / "surface.json")


@pytest.fixture
def season(unpacked):
    """As released, whatever becomes of the bundled one."""
    return unpacked("0.2.0") / "fixtures" / "season"


@pytest.fixture
def program(tmp_path):
    """A copy of today's program, whose config/ may be edited."""
    for folder in ("cnd_cli", "config"):
        shutil.copytree(ROOT / folder, tmp_path / "program" / folder)
    return tmp_path / "program"


@pytest.fixture
def box():
    mailbox = Mailbox()
    server = mailbox.start()
    yield mailbox
    server.stop()


@pytest.fixture
def copy(stored, season, box, tmp_path, monkeypatch):
    """The current folder: a copy of what was stored, whose mail goes to `box`."""
    folder = shutil.copytree(stored, tmp_path / "stored")
    # The first release's zip holds no fixtures.
    if not (folder / "fixtures").exists():
        shutil.copytree(season.parent, folder / "fixtures")
    for settings in folder.glob("centre/cnd.yaml"):
        text, found = re.subn(r"port: \d+", f"port: {box.port}", settings.read_text("utf-8"))
        assert found == 1
        settings.write_text(text, encoding="utf-8")
    monkeypatch.chdir(folder)
    return folder
