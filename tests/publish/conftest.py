import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.run import run as run_directly
from tests.publish.archive.helpers import LIGHT, RISK_TUESDAY, copied


@pytest.fixture
def data(season, tmp_path):
    return copied(season, tmp_path / "data")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(cnd, data, out):
    return lambda day, *more: cnd(
        "run", data, "--out", out, "--date", day, "--files", "json", *more
    )


@pytest.fixture
def reprocess(cnd, data, out):
    def call(first, last, *more):
        span = ("--from", first, "--to", last)
        return cnd("reprocess", data, "--out", out, *span, "--files", "json", *more)

    return call


@pytest.fixture(scope="session")
def season_data(season):
    return open_folder(season)


@pytest.fixture(scope="session")
def risk_tuesday(season_data, rules, tmp_path_factory):
    """An archive of one run, on the first Tuesday of riesgo. Copy it to change it."""
    root = tmp_path_factory.mktemp("archive") / "out"
    run_directly(season_data, rules, root, RISK_TUESDAY, LIGHT)
    return root


@pytest.fixture(scope="session")
def risk_week(season_data, rules, risk_tuesday, tmp_path_factory):
    """An archive of two runs: the first Tuesday of riesgo, and its Friday. Copy it to change it."""
    root = copied(risk_tuesday, tmp_path_factory.mktemp("archive") / "out")
    run_directly(season_data, rules, root, RISK_TUESDAY.replace(day=13), LIGHT)
    return root
