"""The program as a whole process, and its demo."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from cnd_cli import __version__
from tests.conftest import ROOT


def program(*arguments, before=(), **environment):
    command = [sys.executable, *before, "-m", "cnd_cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=200)


def test_version(cnd):
    assert cnd("--version").out == f"cnd {__version__}\n"


def test_help_imports_no_heavy_library():
    imported = program("--help", before=("-X", "importtime")).stderr.decode()
    names = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "typer" in names
    assert not names & {"pandas", "pyarrow", "numpy", "matplotlib", "highspy", "httpx", "jinja2"}


def test_the_shell_completes_a_command():
    run = program(_CND_COMPLETE="complete_bash", COMP_WORDS="cnd ev", COMP_CWORD="1")
    assert run.stdout.split() == [b"evaluate", b"eve"]


@pytest.mark.parametrize("encoding", ["ascii", "cp850", "cp1252"])
def test_a_console_that_is_not_utf8(season, encoding):
    arguments = ("evaluate", season, "--date", "2026-02-10", "--explain")
    run = program(*arguments, PYTHONIOENCODING=encoding)
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"\\u25" not in run.stdout
    assert b"riesgo" in run.stdout


@pytest.mark.parametrize(("form", "delta"), [("csv", "ΔPEVE"), ("json", "\\u0394PEVE")])
def test_csv_and_json_are_utf8_whatever_the_code_page(form, delta):
    assert delta in program("rules", "--format", form, PYTHONIOENCODING="cp1252").stdout.decode()


def test_the_demo_fits_one_screen_and_ends_with_a_report_to_open(cnd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, label in (("es", "Abra este informe: "), ("en", "Open this report: ")):
        run = cnd("demo", "--lang", language)
        lines = run.out.splitlines()
        assert run.code == 0 and sum(len(textwrap.wrap(line, 80)) or 1 for line in lines) <= 24
        report = Path(lines[-1].removeprefix(label))
        page = report.read_text(encoding="utf-8")
        assert "datos sintéticos" in page and "Perspectiva" in page
    study_page = Path("cnd-demo/estudio-demo/estudio.html")
    assert str(study_page) in run.out and "datos sintéticos" in study_page.read_text("utf-8")
    assert report.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    more = ("--out", "cnd-demo", "--date", "2026-02-18", "--files", "json")
    assert cnd("run", "cnd-demo/datos-demo", *more).code == 0
    (added,) = Path("cnd-demo").rglob("2026-02-18-informe-diario.json")
    assert "datos sintéticos" in added.read_text(encoding="utf-8")
    assert cnd("verify", "cnd-demo").code == 0


def test_the_demo_keeps_out_of_a_real_archive(cnd, season, tmp_path):
    assert cnd("run", season, "--out", tmp_path, "--date", "2026-02-03").code == 0
    run = cnd("demo", "--out", tmp_path)
    assert run.code == 2
    assert "real publications" in run.err


def test_the_fixtures_are_what_their_scripts_write(tmp_path):
    subprocess.run([sys.executable, "-m", "fixtures.generators", tmp_path], cwd=ROOT, check=True)

    def contents(folder):
        files = (path for path in folder.glob("*/**/*.*") if "generators" not in path.parts)
        return {path.relative_to(folder): path.read_bytes() for path in files}

    assert contents(tmp_path) == contents(ROOT / "fixtures")
