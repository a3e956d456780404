import hashlib
import shutil
from dataclasses import replace

import pytest

from cnd_cli.publish import documents
from cnd_cli.publish.archive.verify import verify
from tests.publish.archive.helpers import contents, copied, folder_of, manifest, names, snapshot

REPORT = "2026-02-10-informe-martes"
PLACE = f"publications/2026/{REPORT}"


@pytest.fixture
def archive(risk_week, out):
    return copied(risk_week, out)


def found(root):
    return [(finding.path, str(finding.problem)) for finding in verify(root).findings]


def test_an_intact_archive_passes_and_is_not_touched(cnd, risk_week):
    before = snapshot(risk_week)
    result = cnd("verify", risk_week, "--recompute", "--format", "json")
    assert result.code == 0
    assert (result.json["ok"], result.json["publications"], result.json["recomputed"]) == (
        True,
        5,
        5,
    )
    assert (
        cnd("verify", risk_week, "--from", "2026-02-11", "--format", "json").json["recomputed"] == 2
    )
    assert cnd("verify", risk_week, "--quiet").out == ""
    assert snapshot(risk_week) == before


def test_the_manifest_holds_plain_sha256_of_inputs_and_outputs(run, data, out):
    run("2026-02-10")
    written = manifest(out, REPORT)
    for folder, hashes in ((data, "input_files"), (folder_of(out, REPORT), "outputs")):
        assert written[hashes]
        for file, expected in written[hashes].items():
            assert hashlib.sha256((folder / file).read_bytes()).hexdigest() == expected


def test_a_change_to_any_file_or_its_loss_is_caught(cnd, archive):
    files = contents(archive, but=["cnd-archive.json"])
    for place in (place for place in files if REPORT in place or "publications" not in place):
        (archive / place).write_bytes(files[place] + b" ")
        assert (place, "changed") in found(archive)
        (archive / place).unlink()
        assert found(archive), place
        (archive / place).write_bytes(files[place])
    assert found(archive) == []
    (archive / "cnd-archive.json").write_bytes(b"{}")
    assert cnd("verify", archive).code == 3
    (archive / "cnd-archive.json").unlink()
    assert "not an archive" in cnd("verify", archive).err


def test_an_edit_to_a_manifests_lateness_is_caught(archive):
    path = archive / PLACE / "manifest.json"
    path.write_bytes(path.read_bytes().replace(b'"late": false', b'"late": true'))
    assert found(archive) == [(f"{PLACE}/manifest.json", "changed")]


def test_a_deleted_publication_is_caught_and_is_not_quietly_written_again(cnd, run, archive):
    shutil.rmtree(archive / PLACE)
    assert found(archive) == [(PLACE, "missing")]
    result = run("2026-02-13")
    assert result.code == 0 and "cnd verify" in result.err
    result = cnd("verify", archive)
    assert result.code == 3 and PLACE in result.out


def test_the_loss_of_a_whole_run_is_caught_by_the_index(archive):
    for name in names(archive)[3:]:
        shutil.rmtree(folder_of(archive, name))
    (archive / "journal" / "000003.json").unlink()
    # That run also wrote the page of a new risk period.
    assert found(archive) == [("index.html", "changed"), ("risk-period-2026-02-16.html", "stray")]


@pytest.mark.parametrize(
    "place", ["notes.txt", ".hidden", "journal/notes.txt", f"{PLACE}/extra.pdf", "a/b/c.html"]
)
def test_a_stray_file_is_caught(archive, place):
    (archive / place).parent.mkdir(parents=True, exist_ok=True)
    (archive / place).write_bytes(b"")
    (archive / PLACE / "Thumbs.db").write_bytes(b"")
    assert found(archive) == [(place, "stray")]


def test_a_copied_publication_is_stray(archive):
    shutil.copytree(archive / PLACE, archive / f"{PLACE}-r2")
    assert {problem for _, problem in found(archive)} == {"stray"}


def test_a_run_restores_the_index(run, archive, risk_week):
    (archive / "index.html").unlink()
    run("2026-02-13")
    assert contents(archive) == contents(risk_week)


def test_recomputing_needs_neither_data_nor_the_rule_file(cnd, run, data, out, tmp_path):
    rules = tmp_path / "rules.yaml"
    rules.write_text("parameters:\n  pbp.days_for_low: 8\n", encoding="utf-8")
    run("2026-02-10", "--rules", rules)
    run("2026-02-16")
    assert manifest(out, REPORT)["condition"] == "no_aplica"
    shutil.rmtree(data)
    rules.unlink()
    result = cnd("verify", out, "--recompute")
    assert (result.code, result.err) == (0, "")


def as_a_later_release(monkeypatch, **figures):
    build = documents.build

    def later(*arguments):
        document = build(*arguments)
        return replace(document, figures={**document.figures, **figures}, sections=())

    monkeypatch.setattr(documents, "build", later)
    monkeypatch.setattr("cnd_cli.publish.archive.verify.__version__", "99.0")


def test_new_drawings_keys_and_wording_raise_no_alarm(cnd, risk_week, monkeypatch):
    as_a_later_release(monkeypatch, a_new_figure=1, warnings=["Put another way."])
    result = cnd("verify", risk_week, "--recompute")
    assert result.code == 0 and "the wording is not" in result.err


def test_a_figure_that_no_longer_follows_is_caught(cnd, risk_week, monkeypatch):
    as_a_later_release(monkeypatch, condition="normal")
    result = cnd("verify", risk_week, "--recompute")
    assert result.code == 3
    assert "condition was riesgo, and is recomputed as normal" in result.out
