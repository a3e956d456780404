"""The season: riesgo on 10 February, its table on the 13th, daily reports from the 15th."""

from datetime import date
from pathlib import Path

import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import run
from tests.mail.helpers import Desk
from tests.mail.server import Mailbox
from tests.publish.archive.helpers import copied


@pytest.fixture(scope="session")
def archives(season, rules, tmp_path_factory):
    """The archive as it stands after the run of each of these days of February."""
    folder, data = tmp_path_factory.mktemp("mail"), open_folder(season)
    for day in (3, 10, 13, 18):
        run(
            data,
            rules,
            folder / "out",
            date(2026, 2, day),
            PublishOptions(formats=(FileFormat.JSON,)),
        )
        copied(folder / "out", folder / str(day))
    return folder


@pytest.fixture
def serve():
    started = []

    def start(**options):
        mailbox = Mailbox()
        started.append(mailbox.start(**options))
        return mailbox

    yield start
    for controller in started:
        controller.stop()


@pytest.fixture
def box(serve):
    return serve()


@pytest.fixture
def desk(cnd, box, archives, season, tmp_path, monkeypatch):
    """A folder with its cnd.yaml, on the Tuesday of the notice."""
    monkeypatch.chdir(tmp_path)
    desk = Desk(cnd, box.port, archives, copied(season, Path("data")))
    desk.advance(10)
    desk.configure()
    return desk
