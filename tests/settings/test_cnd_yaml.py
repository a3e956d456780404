"""cnd.yaml, and `cnd init --only weekly`."""

import json
import re
from pathlib import Path

import pytest

from cnd_cli.settings.cnd_yaml import load_settings

TUESDAY = ("--date", "2026-02-03")
JSON = ("--format", "json")


@pytest.fixture
def desk(tmp_path, monkeypatch, season):
    """Write a cnd.yaml in the current folder, with the season as DATA."""
    monkeypatch.chdir(tmp_path)

    def write(more=""):
        text = f"version: 1\ndata: '{season}'\nout: archivo\nfiles: json\n{more}\n"
        (tmp_path / "cnd.yaml").write_text(text, "utf-8")

    return write


def styles(archive="archivo"):
    manifests = [json.loads(path.read_bytes()) for path in Path(archive).rglob("manifest.json")]
    return [(manifest["language"], manifest["issuer"]) for manifest in manifests]


def test_the_folders_may_be_left_out(cnd, desk, season):
    desk()
    given = cnd("evaluate", season, *TUESDAY, *JSON, "--config", "none").json
    assert cnd("evaluate", *TUESDAY, *JSON).json == given
    assert cnd("run", *TUESDAY).code == 0
    assert cnd("verify").code == 0
    assert not list(Path("archivo").rglob("*.pdf"))
    assert "elsewhere" in cnd("evaluate", "elsewhere").err


@pytest.mark.parametrize(
    ("line", "missing"),
    [("evaluate", "argument 'DATA'"), ("run x", "option '--out'"), ("verify", "argument 'DIR'")],
)
def test_with_no_file_they_are_needed(cnd, desk, line, missing):
    run = cnd(*line.split())
    assert run.code == 2
    assert f"Missing {missing}" in run.err


def test_the_flag_beats_the_variable_which_beats_the_current_folder(cnd, desk, monkeypatch):
    def used(*more):
        return cnd("evaluate", *more).err.split()[1]

    for folder in map(Path, (".", "variable", "flag")):
        folder.mkdir(exist_ok=True)
        (folder / "cnd.yaml").write_text("data: absent\n", "utf-8")
    assert used() == "absent:"
    monkeypatch.setenv("CND_CONFIG", "variable/cnd.yaml")
    assert used() == f"{Path('variable/absent')}:"
    assert used("--config", "flag/cnd.yaml") == f"{Path('flag/absent')}:"
    assert cnd("--config", "lost.yaml", "rules").code == 2


def test_rules_come_from_a_flag_a_variable_or_a_file_beside_it(cnd, tmp_path, monkeypatch):
    def used(*more):
        return cnd("rules", "--config", tmp_path / "cnd.yaml", *JSON, *more).json["rules"]

    (tmp_path / "mine.yaml").write_text("parameters: {}\n", "utf-8")
    (tmp_path / "cnd.yaml").write_text("rules: mine.yaml\n", "utf-8")
    assert used() == "mine"
    monkeypatch.setenv("CND_RULES", "amended")
    assert used() == "amended"
    assert used("--rules", "default") == "default"


def test_its_archive_binds_once_there_is_one(cnd, desk):
    desk()
    line = ("thermal", "--date", "2026-02-20", *JSON)
    unbound = cnd(*line)
    assert unbound.code == 0
    assert cnd("run", "--date", "2026-02-20").code == 0
    assert cnd(*line).json == cnd(*line, "--archive", "archivo").json != unbound.json


@pytest.mark.parametrize("line", ["track", "storage", "eve"])
def test_its_archive_binds_the_other_commands_too(cnd, desk, line):
    desk()
    assert cnd("run", "--date", "2026-02-13").code == 0
    assert cnd(line, "--date", "2026-02-16", *JSON).json["basis"] == "archive"


def test_its_archive_is_not_the_out_of_a_proposal(cnd, desk):
    desk()
    assert cnd("assumptions", "--date", "2026-02-10").code == 0
    assert {path.name for path in Path().iterdir()} == {"cnd.yaml", "supuestos.csv"}


def test_its_style_is_for_new_documents_and_reissues_none(cnd, desk):
    desk("lang: en\nissuer: Uno")
    cnd("run", *TUESDAY)
    before = styles()
    assert set(before) == {("en", "Uno")}
    desk("lang: es\nissuer: Dos")
    assert cnd("reprocess", "--from", TUESDAY[1], "--to", TUESDAY[1]).code == 0
    assert styles() == before


def test_the_variables_set_the_issuer_but_not_the_documents_language(cnd, desk, monkeypatch):
    desk("issuer: Uno")
    monkeypatch.setenv("CND_LANG", "en")
    monkeypatch.setenv("CND_ISSUER", "Dos")
    cnd("run", *TUESDAY)
    assert set(styles()) == {("es", "Dos")}
    cnd("--lang", "en", "run", *TUESDAY, "--out", "other", "--issuer", "Tres")
    assert set(styles("other")) == {("en", "Tres")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("isuer: X", "line 1: unknown key 'isuer'. Did you mean issuer?"),
        ("archive: x", "Did you mean out?"),
        ("lang: es\ndatos: x", "línea 2: clave desconocida 'datos'. ¿Quiso decir data?"),
        ("zzz: 1", "Use version, data, out"),
        ("novelty: 1\nversion: 2", "line 2: format version '2'"),
        ("lang: fr", "lang must be one of es, en, not 'fr'"),
        ("data: [a, b]", "data must be one line of text"),
        ('out: "C:\\new"', "use single quotes"),
        ("rules: ammended", "rules must be one of amended, default"),
        ("mail: x", "mail must be a section"),
        ("- data", "write one setting a line"),
        ("data: a\n\tout: b", "line 2: not valid YAML"),
    ],
)
def test_a_wrong_file_stops_commands_but_not_help(cnd, desk, text, expected):
    Path("cnd.yaml").write_text(text, "utf-8")
    run = cnd("rules")
    assert run.code == 3
    assert expected in run.err
    assert cnd("thermal", "--help").code == 0


def test_an_unknown_format_names_its_line(cnd, desk):
    Path("cnd.yaml").write_text("data: d\nout: o\nfiles: [docx]\n", "utf-8")
    run = cnd("run")
    assert run.code == 3
    assert "cnd.yaml, line 3" in run.err


@pytest.mark.parametrize(
    "text",
    [
        "password: s3cr3t",
        "typo: 1\nmail:\n  Contraseña: s3cr3t",
        "mail: {login: {smtp_pass: s3cr3t}}",
        "mail: {password:s3cr3t}",
        "mail:\n  host: smtp://ana:s3cr3t@example.org",
    ],
)
def test_a_password_is_refused_and_not_repeated(cnd, desk, text):
    Path("cnd.yaml").write_text(text, "utf-8")
    run = cnd("rules")
    assert run.code == 3
    assert "CND_SMTP_PASSWORD" in run.err
    assert "s3cr3t" not in run.out + run.err


@pytest.mark.parametrize(("lang", "set_to"), [("es", "es"), ("en", None)])
def test_init_lays_out_a_desk_that_works(cnd, tmp_path, monkeypatch, lang, set_to):
    assert cnd("init", tmp_path, "--only", "weekly", "--lang", lang).code == 0
    assert len(list(tmp_path.rglob("*.*"))) == 11
    monkeypatch.chdir(tmp_path)
    assert load_settings(Path("cnd.yaml")).lang == set_to
    run = cnd("check", *JSON)
    assert run.code == 0
    assert [bool(file["read_as"]) for file in run.json["files"]] == [True] * 10


def test_each_commented_setting_works_once_uncommented(cnd, tmp_path):
    cnd("init", tmp_path, "--only", "weekly")
    file = tmp_path / "cnd.yaml"
    file.write_text(re.sub(r"(?m)^# (?= *[a-z_]+:( \S+| \[.*| Centro.*)?$)", "", file.read_text()))
    found = load_settings(file)
    assert (found.lang, found.issuer, found.decimal) == ("es", "Centro de Ejemplo", "comma")
    assert (len(found.files), found.mail["to"]["creg"]) == (5, ["creg@example.org"])


def test_init_follows_the_extracts_and_the_settings_that_are_there(cnd, tmp_path):
    (tmp_path / "senda.csv").write_bytes(b"mine")
    cnd("init", tmp_path, "--only", "weekly")
    assert load_settings(tmp_path / "cnd.yaml").data == tmp_path
    assert (tmp_path / "senda.csv").read_bytes() == b"mine"
    (tmp_path / "cnd.yaml").write_text("data: xm\n", "utf-8")
    assert "cnd.yaml" in cnd("init", tmp_path, "--only", "weekly").out
    assert (tmp_path / "xm" / "termicas.csv").exists()


def test_spanish_templates_are_read_as_the_english_ones(cnd, tmp_path):
    def read_as(lang):
        cnd("init", tmp_path / lang, "--all", "--lang", lang)
        return cnd("check", tmp_path / lang, *JSON).json["files"]

    assert read_as("es") == read_as("en")
    assert "Agregue filas" in (tmp_path / "es" / "senda.csv").read_text("utf-8")
