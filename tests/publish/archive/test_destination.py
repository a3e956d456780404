import pytest

from tests.publish.archive.helpers import contents, copied, names


def test_data_itself_is_refused(cnd, data):
    before = contents(data)
    result = cnd("run", data, "--out", data / "mercado" / "..", "--date", "2026-02-10")
    assert result.code == 2 and "is DATA itself" in result.err
    assert contents(data) == before


def test_a_folder_of_inputs_is_refused(cnd, data):
    assert cnd("run", data, "--out", data / "mercado", "--date", "2026-02-10").code == 2
    assert not (data / "mercado" / "cnd-archive.json").exists()


def test_an_archive_inside_data_is_not_read_as_input(cnd, data):
    for day in ("2026-02-10", "2026-02-13"):
        result = cnd("run", data, "--out", data / "site", "--date", day, "--files", "csv")
        assert result.code == 0 and "site" not in result.err


@pytest.mark.parametrize("name", ["index.html", "Index.HTML", "journal", "publications"])
def test_a_users_file_is_never_overwritten(run, out, name):
    out.mkdir()
    (out / name).write_bytes(b"mine")
    result = run("2026-02-10")
    assert result.code == 2 and name in result.err
    assert [path.name for path in out.iterdir()] == [name]
    assert (out / name).read_bytes() == b"mine"


def test_other_files_are_left_alone_and_are_not_strays(cnd, run, out):
    out.mkdir()
    (out / "cron.log").write_bytes(b"mine")
    assert run("2026-02-10").code == 0
    assert (out / "cron.log").read_bytes() == b"mine"
    assert cnd("verify", out).code == 0


def test_a_file_or_an_unknown_format_is_a_wrong_call(run, out):
    assert run("2026-02-10", "--files", "pdf,docx").code == 2
    out.write_bytes(b"mine")
    assert run("2026-02-10").code == 2


def test_no_archive_is_started_for_a_folder_that_does_not_exist(cnd, tmp_path, out):
    assert cnd("run", tmp_path / "nowhere", "--out", out).code == 3
    span = ("--from", "2026-02-10", "--to", "2026-02-10")
    assert cnd("reprocess", tmp_path / "nowhere", "--out", out, *span).code == 3
    assert not out.exists()


@pytest.mark.parametrize("file", ["cnd-archive.json", "journal/000002.json", "*/*/*/manifest.json"])
def test_a_newer_format_is_refused(cnd, run, out, risk_week, file):
    next(copied(risk_week, out).glob(file)).write_bytes(b'{"format_version": 99}')
    before = contents(out)
    for result in (run("2026-02-17"), cnd("verify", out)):
        assert result.code == 3 and "format version 99" in result.err and "Upgrade" in result.err
    assert contents(out) == before
    assert len(names(out)) == 5
