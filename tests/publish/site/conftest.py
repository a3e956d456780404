import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import publish_days
from tests.publish.archive.helpers import RISK_TUESDAY


@pytest.fixture(scope="session")
def every_kind(season, rules, tmp_path_factory):
    """An archive with all seven kinds, as HTML and JSON. Copy it to change it."""
    root = tmp_path_factory.mktemp("site") / "archive"
    days = [RISK_TUESDAY.replace(day=day) for day in (1, 10, 13, 15)]
    options = PublishOptions(formats=(FileFormat.HTML, FileFormat.JSON))
    assert publish_days(open_folder(season), rules, root, days, options).exit_code == 0
    return root
