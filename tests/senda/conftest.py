import pytest

from tests.senda.helpers import small_system


@pytest.fixture
def system(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return small_system(tmp_path)
