"""A run reads an old manifest only where a result depends on it."""

import shutil

import pytest

from cnd_cli.publish.archive import contents
from tests.publish.archive.helpers import copied, folder_of, manifest, names, shift_volume, statuses
from tests.publish.archive.test_versions import TABLE, unpacked
from tests.publish.documents.helpers import drop_lines

JSON = ("--format", "json")


@pytest.fixture
def opened(monkeypatch):
    """The manifests that are read, with every publication taken for an old one."""
    seen, read = [], contents._read
    monkeypatch.setattr(contents, "_READ_AT_ONCE", 0)
    monkeypatch.setattr(
        contents, "_read", lambda name, *more: seen.append(str(name)) or read(name, *more)
    )
    return seen


def test_a_run_with_nothing_due_reads_only_the_latest(reprocess, run, opened):
    reprocess("2025-11-01", "2026-01-13")
    run("2026-01-28")
    opened.clear()
    assert run("2026-01-28").code == 0
    assert opened and "2025-11-01-informe-mensual" not in opened


def test_the_first_releases_are_read_until_a_run_has_listed_them(run, out, opened):
    unpacked(1, out)
    contents.Archive(out)
    assert TABLE in opened
    run("2026-02-17")
    opened.clear()
    contents.Archive(out)
    assert opened == []


@pytest.mark.parametrize("lost", [None, "journal/000002.json"])
def test_an_incomplete_one_is_still_completed(run, season, data, out, opened, lost):
    drop_lines(data / "mercado" / "ofertas.csv", lambda line: "2026-02-19" in line)
    run("2026-02-18")
    name = "2026-02-18-informe-diario"
    assert manifest(out, name)["problems"]
    run("2026-02-19")
    if lost:
        (out / lost).unlink()
    assert [
        str(found.name) for found in contents.Archive(out).notable if found.manifest.problems
    ] == [name]
    shutil.copy(season / "mercado" / "ofertas.csv", data / "mercado")
    assert statuses(run("2026-02-19", *JSON))[name] == "revised"


def test_a_changed_manifest_is_caught_when_its_table_is_needed(cnd, run, risk_week, out, opened):
    path = folder_of(copied(risk_week, out), TABLE) / "manifest.json"
    path.write_bytes(path.read_bytes().replace(b'"late": false', b'"late": true'))
    result = run("2026-02-15")
    assert result.code == 3 and "the table in force is not known" in result.err
    assert "2026-02-15-informe-diario" not in names(out)
    assert cnd("verify", out).code == 3


@pytest.fixture
def corrected(reprocess, risk_week, data, out):
    """The archive once its table has a second revision."""
    copied(risk_week, out)
    shift_volume(data, "2026-02-12", 20)
    assert statuses(reprocess("2026-02-13", "2026-02-13", *JSON))[TABLE] == "revised"
    return out


def test_a_publication_from_elsewhere_binds_nothing(cnd, season, corrected, risk_week, tmp_path):
    other = copied(risk_week, tmp_path / "other")
    copied(folder_of(corrected, f"{TABLE}-r2"), folder_of(other, f"{TABLE}-r2"))
    result = cnd("run", season, "--out", other, "--date", "2026-02-15", "--files", "json")
    assert result.code == 0 and f"{TABLE}-r2 is ignored" in result.err
    [finding] = cnd("verify", other, *JSON).json["findings"]
    assert finding["path"].endswith(f"{TABLE}-r2") and finding["problem"] == "stray"


def test_one_whose_entry_is_lost_binds_with_a_warning(corrected):
    max((corrected / "journal").iterdir()).unlink()
    archive = contents.Archive(corrected)
    assert f"{TABLE}-r2" in [str(found.name) for found in archive.publications]
    assert "is taken as published" in next(archive.warnings()).en


def test_a_damaged_copy_of_a_tables_figures_is_told(run, risk_week, out):
    (folder_of(copied(risk_week, out), TABLE) / "kept-result.json").write_text("{}")
    assert "kept-result.json is changed" in run("2026-02-15").err


def test_a_result_that_a_damaged_archive_binds_says_so(cnd, season, risk_week, out):
    (copied(risk_week, out) / "journal" / "000002.json").unlink()
    result = cnd("thermal", season, "--date", "2026-02-13", "--archive", out, *JSON)
    assert any("000002.json is missing" in warning for warning in result.json["warnings"])
