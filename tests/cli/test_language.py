"""Who chooses the terminal's language, and what it may and may not change."""

import errno
import io
import re
import sys
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.cli import language
from cnd_cli.cli.call import Call, Format
from cnd_cli.cli.language import write
from cnd_cli.cli.screen import Screen
from cnd_cli.core.schema import Source
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.publish.blocks import Table
from cnd_cli.translation.messages import Figure
from cnd_cli.translation.text import Text
from tests.released import surface

NOTE = Text("low", "bajo")


def spoken(run):
    return {"Uso:": "es", "Usage:": "en"}[(run.out or run.err).split()[0]]


@pytest.mark.parametrize(
    "line",
    [
        "--lang es --help",
        "--help --lang=ES",
        "--lang es init --help",
        "demo -h --lang es",
        "senda --lang es calendar -h",
        "--lang en run --lang es --help",
    ],
)
def test_the_flag_counts_wherever_it_stands_and_for_one_call(cnd, line):
    run = cnd(*line.split())
    assert (run.code, spoken(run)) == (0, "es")
    assert spoken(cnd("--help")) == "en"


def test_a_flag_beats_the_variable_which_beats_the_file(cnd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cnd.yaml").write_text("lang: es\n", "utf-8")
    assert spoken(cnd("-h")) == "es"
    monkeypatch.setenv("CND_LANG", "en")
    assert spoken(cnd("-h")) == "en"
    assert spoken(cnd("-h", "--lang", "es")) == "es"


def test_another_language_is_wrong_usage(cnd, monkeypatch):
    assert cnd("rules", "--lang", "fr").code == 2
    monkeypatch.setenv("CND_LANG", "fr")
    run = cnd("rules")
    assert (run.code, run.err) == (2, "error: CND_LANG is 'fr', and must be es or en.\n")


@pytest.mark.parametrize(
    ("variables", "at_a_terminal"),
    [
        ({"LANG": "es_CO.UTF-8"}, "es"),
        ({"LANG": "es_CO.UTF-8", "LC_MESSAGES": "en_US.UTF-8"}, "en"),
        ({"LC_MESSAGES": "en_US", "LC_ALL": "es_ES@euro"}, "es"),
        ({"LANG": "en_US.UTF-8", "LANGUAGE": "fr:es_CO:en"}, "es"),
        ({"LANG": "C.UTF-8", "LANGUAGE": "es"}, "en"),
        ({"LANG": "et_EE.UTF-8"}, "en"),
    ],
)
def test_the_locale_counts_at_a_terminal_alone(cnd, monkeypatch, variables, at_a_terminal):
    for name in ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert spoken(cnd("-h")) == "en"
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert spoken(cnd("-h")) == at_a_terminal


def test_no_help_has_typers_english(cnd):
    typers = r"Usage|Options|OPTIONS|Arguments|Commands|default:|required|env var|and exit|<path>"
    metavars = r"<str>|<int|<float|DATE\b|FILE|NAME|NUMBER|SECONDS|YEAR|YYYY|PATH|KEY|DAYS|FORMATS"
    for command in surface.parameters():
        text = cnd(*command.split()[1:], "--help", "--lang", "es").out
        assert "Opciones:" in text
        assert not re.findall(typers, " ".join(text.split())), command
        assert not re.findall(rf"(?m)^  -\S+ (?:-\S+ )?(?:{metavars})", text), command


def test_the_list_starts_with_the_weekly_commands_and_has_them_all(cnd):
    listed = re.findall(r"(?m)^  ([a-z][a-z-]+)  ", cnd("--help").out)
    assert listed.index("run") < listed.index("thermal") < listed.index("menu")
    assert sorted(listed) == sorted({name.split()[1] for name in list(surface.parameters())[1:]})


def test_installing_completion_speaks_spanish(cnd, monkeypatch):
    monkeypatch.setattr("typer.completion.install", lambda: ("zsh", "_cnd"))
    first, second = cnd("--install-completion", "--lang", "es").out.splitlines()
    assert (first, second.split()[0]) == ("Se instaló el autocompletado de zsh en _cnd", "Tendrá")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("rules", "Valores nombre valor"),
        ("spot-cap spot-cap --date 2024-02-05", "Operación del 05/02/2024; semilla 0"),
        ("menu menu --lower-cop-kwh 359.5 --trm 3700", "PEI 359,5 COP/kWh"),
        ("menu --lower-cop-kwh 359 --trm 0", "--trm es 0, y debe ser mayor que cero"),
        ("thermal season --date 2026-02-20 --format csv", "nota: Recalculado"),
    ],
)
def test_commands_speak_spanish(cnd, season, monkeypatch, line, expected):
    monkeypatch.chdir(season.parent)
    run = cnd(*line.split(), "--lang", "es")
    assert expected in " ".join((run.out + run.err).split())


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("", "Falta el comando."),
        ("evalute", "No existe el comando 'evalute'."),
        ("init", "Falta el argumento 'DIR'."),
        ("menu", "Falta la opción '--lower-cop-kwh'."),
        ("rules --nope", "No existe la opción"),
        ("rules pbp x", "Sobran argumentos (x)"),
        ("rules --date", "La opción '--date' requiere un valor."),
        ("rules --format xml", "Valor no válido para '--format': 'xml' no es uno de 'table',"),
        ("check x --decimal dot", "(variable: 'CND_DECIMAL'): 'dot' no es uno de 'point',"),
        ("rules --date 31/02/2026", "'31/02/2026' no es una fecha: ese mes no tiene ese día."),
        ("verify x --wait soon", "Debe ser un número entero."),
    ],
)
def test_usage_errors(cnd, line, expected):
    run = cnd("--lang", "es", *line.split())
    assert (run.code, run.out) == (2, "")
    assert expected in run.err


def test_an_error_of_the_system(cnd, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device", "x.csv")

    monkeypatch.setattr("cnd_cli.settings.rule_sets.load_rules", refuse)
    run = cnd("rules", "--lang", "es")
    assert run.code == 4
    assert run.err.startswith("error: no queda espacio en el disco: x.csv. Revise")
    assert "No space left on device: 'x.csv'. Check" in cnd("rules").err


@pytest.mark.parametrize("form", ["json", "csv"])
def test_programs_get_the_same_in_both_languages(cnd, season, form):
    line = ("evaluate", season, "--date", "2026-02-10", "--explain", "--format", form)
    assert cnd(*line, "--lang", "es").out == cnd(*line).out != ""


@pytest.mark.parametrize("warnings", [[NOTE], english([NOTE])])
def test_a_warning_is_said_in_spanish_and_written_in_english(capsys, warnings):
    with language.speaking("es"):
        Call(Format.JSON).emit({"warnings": warnings}, [], ())
    out, err = capsys.readouterr()
    assert (out.split(), err) == (
        ["{", '"warnings":', "[", '"low"', "]", "}"],
        "advertencia: bajo\n",
    )


def test_a_table_takes_colombian_forms_and_keeps_its_alignment(capsys):
    rows = [
        (date(2026, 2, 3), Figure(1234567.5, 1), NOTE),
        (None, Decimal("0.25"), "1.5 as typed"),
        (None, Figure(None), 2026),
    ]
    with language.speaking("es"):
        Screen().show([Table.of(None, ("", "GWh", NOTE), rows)])
    assert capsys.readouterr().out.splitlines() == [
        "                    GWh  bajo",
        "03/02/2026  1.234.567,5  bajo",
        "-                  0,25  1.5 as typed",
        "-                     -  2026",
    ]


def test_a_trace_is_shown_in_spanish_and_written_in_english(capsys):
    step = Step(NOTE, article=Text("annex", "anexo"), source=Source("a.csv", 2))
    with language.speaking("es"):
        Screen().show([step])
    assert capsys.readouterr().out == "bajo  [anexo]  (a.csv, línea 2)\n"
    assert list(step.as_json().values()) == ["low", "annex", "a.csv, line 2", []]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_terminal_gets_whole_words_and_whole_commands(is_terminal, monkeypatch):
    monkeypatch.setenv("COLUMNS", "24")
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    command = "cnd reprocess --from 2026-02-17 --to 2026-02-20"
    text = f"The figures of two reports changed. See `cnd check`, then: {command}\n  {command}"
    write(text, stream)
    wrapped = ["The figures of two", "reports changed. See", "`cnd check`, then:", command]
    lines = [*wrapped, f"  {command}"] if is_terminal else text.split("\n")
    assert stream.getvalue().splitlines() == lines
