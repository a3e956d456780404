"""Kills, files that another program holds, and the lock, as `export` and `verify` meet them."""

import errno
import sys
from pathlib import Path

import pytest
from filelock import FileLock

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.files import write_atomically
from cnd_cli.publish.archive.lock import locked
from cnd_cli.publish.archive.writer import reading
from tests.publish.archive.helpers import contents, copied

PARTIAL = ".writing-0123456789abcdef"


@pytest.fixture
def archive(every_kind, out):
    return copied(every_kind, out)


@pytest.fixture
def web(tmp_path):
    (tmp_path / "web").mkdir()
    return tmp_path / "web"


@pytest.fixture
def export(cnd, archive, web):
    return lambda *more: cnd("export", "--out", archive, "--to", web, *more)


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr("cnd_cli.core.files.sleep", waited.append)
    return waited


def scanner_holds_each_file(monkeypatch, times):
    """As Windows refuses a rename: Python gives its sharing violation as EACCES."""
    replace, refused = Path.replace, []

    def held(source, target):
        if refused.count(target) < times:
            refused.append(target)
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)


def forbid_writing(monkeypatch):
    """Tests may run as root, whom permissions do not stop."""

    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(FileLock, "acquire", refuse)


def test_a_first_export_killed_as_it_starts_is_run_again(export, web):
    (web / PARTIAL).write_text("half")
    assert export().code == 0
    assert not (web / PARTIAL).exists()


def test_a_later_export_clears_what_a_kill_left_and_nothing_else(export, web):
    export()
    report = next(web.glob("publications/*/*"))
    (web / "mine").mkdir()
    for path in (web / ".writing-notes", report / f"{PARTIAL}.txt", web / "mine" / PARTIAL):
        path.write_text("mine")
    before = contents(web)
    for folder in (web, report):
        (folder / PARTIAL).write_text("half")
    assert export().code == 0
    assert contents(web) == before


def test_a_folder_that_is_refused_loses_nothing(export, web):
    for name in (PARTIAL, ".writing-notes"):
        (web / name).write_text("mine")
    assert export().code == 2
    assert len(contents(web)) == 2


def test_a_run_clears_what_a_kill_left_in_the_archive(cnd, season, out):
    run = ("run", season, "--out", out, "--date", "2026-02-03", "--files", "json")
    cnd(*run)
    for name in (PARTIAL, ".writing-notes"):
        (out / name).write_text("half")
    assert cnd(*run).code == 0
    assert [path.name for path in out.glob(".writing-*")] == [".writing-notes"]


def test_a_rename_waits_for_a_scanner(cnd, season, out, web, monkeypatch, waits):
    scanner_holds_each_file(monkeypatch, 2)
    assert cnd("run", season, "--out", out, "--date", "2026-02-03", "--files", "json").code == 0
    assert cnd("export", "--out", out, "--to", web).code == cnd("verify", out).code == 0
    assert waits and (web / "index.html").exists()


def test_a_file_that_is_never_let_go_is_an_error_and_stays_whole(web, monkeypatch, waits):
    (web / "a.csv").write_bytes(b"old")
    scanner_holds_each_file(monkeypatch, 99)
    with pytest.raises(ServiceError, match="Could not write"):
        write_atomically(web / "a.csv", b"new")
    assert contents(web) == {"a.csv": b"old"} and round(sum(waits)) == 10


def test_a_reader_keeps_runs_out_though_there_was_no_lock_file(cnd, archive):
    with reading(archive, 0), pytest.raises(ServiceError, match="Another cnd"), locked(archive, 0):
        pass
    assert not (archive / ".cnd-lock").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="only flock works on a file that is read")
@pytest.mark.parametrize("may_write", [True, False])
def test_verify_and_export_wait_for_a_run(cnd, export, archive, web, monkeypatch, may_write):
    with locked(archive, 0):
        if not may_write:
            forbid_writing(monkeypatch)
        for result in (cnd("verify", archive, "--wait", 0), export("--wait", 0)):
            assert result.code == 4 and "Another cnd" in result.err
        assert contents(web) == {}
    assert cnd("verify", archive).code == export().code == 0


def test_with_no_lock_to_be_had_a_change_is_noticed(cnd, export, archive, monkeypatch):
    forbid_writing(monkeypatch)
    assert cnd("verify", archive).code == export().code == 0
    with pytest.raises(ServiceError, match="changed while"), reading(archive, 0):
        (archive / ".cnd-working" / "draft").mkdir(parents=True)
