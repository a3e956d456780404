"""Blocks on a terminal and in a pipe."""

import re
import shutil
import sys
from datetime import date

import pytest

from cnd_cli.cli.call import Call, Format
from cnd_cli.cli.language import speaking
from cnd_cli.cli.screen import Screen
from cnd_cli.publish.blocks import (
    Bullets,
    Chart,
    Heading,
    KeyFigure,
    Paragraph,
    PathLine,
    Row,
    Section,
    Table,
    Tone,
)
from cnd_cli.translation.messages import Figure, as_text
from cnd_cli.translation.text import Text

DAY = date(2026, 2, 3)
WORDS = "uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince"


@pytest.fixture
def drawn(capsys, monkeypatch):
    def draw(*blocks, columns=None):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: bool(columns))
        monkeypatch.setenv("COLUMNS", str(columns or 20))
        monkeypatch.setenv("TERM", "xterm")
        Screen().show(blocks)
        out = capsys.readouterr().out
        return (re.sub(r"\x1b\[[\d;]*m", "", out) if columns else out).splitlines()

    return draw


def test_every_block_is_plain_in_a_pipe_and_a_chart_is_left_out(drawn):
    note, unit = Text("a note", "una nota"), as_text("GWh")
    rows = [(DAY, Figure(1234.5, 1)), Row(("Total", Figure(None)), stressed=True)]
    chart = Chart(note, unit, (DAY,), (), note, note)
    with speaking("es"):
        lines = drawn(
            Heading(as_text("Resultado"), Tone.ALARM),
            None,
            Paragraph(as_text(WORDS), Tone.WARNING),
            Table.of(as_text("Tabla"), ("Fecha", unit), rows, note),
            Section(as_text("Solo un gráfico"), (chart,)),
            Section(as_text("Sección"), (chart, Bullets((note,)))),
            KeyFigure(as_text("Nivel"), Figure(61.25, 1, "%"), note),
            PathLine(as_text("En:"), "a b.csv"),
        )
    assert lines == [
        "Resultado",
        WORDS,
        "",
        "Tabla",
        "Fecha           GWh",
        "03/02/2026  1.234,5",
        "Total             -",
        "una nota",
        "",
        "Sección",
        "- una nota",
        "",
        "Nivel  61,3 %  una nota",
        "",
        "En: a b.csv",
    ]


def test_headers_wrap_before_cells_do_and_a_unit_stays_whole(drawn):
    table = Table.of(None, ("Plant", "Stored energy (GWh a day)"), [("El Quimbo", Figure(1))])
    assert drawn(table, columns=25) == [
        "           Stored energy",
        "Plant        (GWh a day)",
        "El Quimbo          1.000",
    ]


def test_a_row_wraps_on_a_terminal_and_stays_one_line_in_a_pipe(drawn):
    table = Table.of(None, ("Day", "Why"), [(DAY, WORDS)])
    assert drawn(table)[1:] == [f"2026-02-03  {WORDS}"]
    lines = drawn(table, columns=40)
    assert max(map(len, lines)) <= 40
    assert " ".join(line[12:] for line in lines[1:]) == WORDS


def test_columns_that_cannot_fit_go_on_below_with_every_figure_whole(drawn):
    table = Table.of(None, "DABC", [(DAY, Figure(1000), Figure(2000), Figure(3000))])
    assert [line.split() for line in drawn(table, columns=32)] == [
        ["D", "A", "B"],
        ["2026-02-03", "1,000.000", "2,000.000"],
        [],
        ["D", "C"],
        ["2026-02-03", "3,000.000"],
    ]


def test_words_that_cannot_fit_go_under_their_row(drawn):
    rows = [("a.long.parameter", Figure(1), "article three"), ("b", Figure(2), "")]
    assert drawn(Table.of(None, ("Name", "Value", "Source"), rows), columns=24) == [
        "Name              Value",
        "a.long.parameter  1.000",
        "  Source: article three",
        "b                 2.000",
    ]


@pytest.mark.parametrize("columns", [None, 80])
def test_users_text_is_neither_markup_nor_a_control_code(drawn, columns):
    name = "[red]x\x1b[2J"
    text = as_text(name)
    blocks = (Heading(text), Bullets((text,)), Table.of(text, [name], [[name]], text))
    assert "".join(drawn(*blocks, columns=columns)).count("[red]x\\x1b[2J") == 6


def test_blocks_are_not_built_for_json(capsys):
    def blocks():
        yield pytest.fail("built")

    Call(Format.JSON).emit({}, [], blocks())
    assert capsys.readouterr().out.split() == ["{", '"warnings":', "[]", "}"]


def test_an_indented_line_and_a_bullet_go_on_under_their_first_word(drawn):
    words = "uno dos tres cuatro"
    assert drawn(as_text(f"    {words}"), Bullets((as_text(words),)), columns=16) == [
        "    uno dos tres",
        "    cuatro",
        "- uno dos tres",
        "  cuatro",
    ]


@pytest.mark.parametrize(("no_color", "is_red"), [("", True), ("1", False)])
def test_a_terminal_has_colour_unless_it_is_turned_off(capsys, monkeypatch, no_color, is_red):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", no_color)
    Screen().show([Paragraph(as_text("riesgo"), Tone.ALARM)])
    assert ("\x1b[31m" in capsys.readouterr().out) is is_red


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize(
    "words",
    [
        "evaluate --date 2026-02-10",
        "replay --from 2026-02-01 --to 2026-02-20",
        "thermal --date 2026-02-20",
        "track --date 2026-02-24",
        "storage --date 2026-02-17",
    ],
)
def test_a_result_fits_80_columns_with_no_table_split(cnd, season, monkeypatch, words, language):
    command, *options = words.split()
    piped = cnd(command, season, *options, "--lang", language).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    shown = cnd(command, season, *options, "--lang", language).out
    assert max(map(len, shown.splitlines())) <= 80
    assert shown.split() == piped.split()


def test_a_confirmation_that_is_assumed_is_not_told_as_a_fact(cnd, season, tmp_path):
    data = shutil.copytree(season, tmp_path / "data", ignore=shutil.ignore_patterns("decisiones*"))
    out = cnd("evaluate", data, "--date", "2026-02-17", "--assume-confirmed").out
    assert "A risk period has run since 2026-02-16." in out
    assert "is assumed, not recorded" in out and "CREG confirmed" not in out
