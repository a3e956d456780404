"""Blocks on a terminal. Users' text is never read as markup or as control codes."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from cnd_cli.cli.columns import table_lines
from cnd_cli.cli.language import say, wrapped
from cnd_cli.core.doubt import Screened
from cnd_cli.core.trace import Step
from cnd_cli.publish.blocks import (
    Blocks,
    Bullets,
    Chart,
    Heading,
    KeyFigure,
    Paragraph,
    PathLine,
    Section,
    Table,
    Tone,
)
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from rich.tree import Tree

T = TypeVar("T")
_UNWRAPPED = 10_000
_STYLES: dict[Tone, dict[str, Any]] = {
    Tone.STRONG: {"bold": True},
    Tone.NOTE: {"dim": True},
    Tone.GOOD: {"bold": True, "fg": "green"},
    Tone.WARNING: {"fg": "yellow"},
    Tone.ALARM: {"bold": True, "fg": "red"},
}


class Screen:
    def __init__(self) -> None:
        self._is_terminal = sys.stdout.isatty()
        # In a pipe, a line stays one line for grep.
        self._width = shutil.get_terminal_size().columns if self._is_terminal else _UNWRAPPED
        self._is_styled = self._is_terminal and os.environ.get("TERM") != "dumb"
        self._is_gap_due = False
        self._is_after_gap = True

    def show(self, blocks: Blocks) -> None:
        """Empty lines set apart headings, sections, tables and trees. Charts are left out."""
        for block in _with_figures_aligned(blocks):
            match block:
                case Text():
                    self._prose(block)
                case Paragraph():
                    self._prose(block.text, block.tone)
                case Heading():
                    self._is_gap_due = True
                    self._prose(block.text, Tone.STRONG if block.tone is Tone.PLAIN else block.tone)
                case Bullets():
                    for item in block.items:
                        self._prose(item, mark="- ")
                case PathLine():
                    self._print(say(joined([block.label, block.path])))
                case Section():
                    self._section(block)
                case Table():
                    self._is_gap_due = True
                    self._table(block)
                    self._is_gap_due = True
                case Step():
                    self._is_gap_due = True
                    self._tree(block)

    def _section(self, section: Section) -> None:
        blocks = [block for block in section.blocks if not isinstance(block, Chart)]
        if blocks or section.lead:
            self._is_gap_due = True
            self.show([section.heading and Heading(section.heading), section.lead, *blocks])
            self._is_gap_due = True

    def _table(self, table: Table) -> None:
        if table.title:
            self._prose(table.title, Tone.STRONG)
        for line, is_bold in table_lines(table, self._width if self._is_terminal else None):
            self._print(line, Tone.STRONG if is_bold else Tone.PLAIN)
        if table.note:
            self._prose(table.note, Tone.NOTE)

    def _prose(self, text: Text, tone: Tone = Tone.PLAIN, mark: str = "") -> None:
        """A line that is broken goes on under its first word."""
        for line in say(text).split("\n"):
            words = line.lstrip(" ")
            lead = mark.ljust(len(mark) + len(line) - len(words))
            for n, part in enumerate(wrapped(words, max(self._width - len(lead), 1))):
                self._print((" " * len(lead) if n else lead) + part, tone)

    def _gap(self) -> None:
        if self._is_gap_due and not self._is_after_gap:
            print()
        self._is_gap_due = self._is_after_gap = False

    def _print(self, line: str, tone: Tone = Tone.PLAIN) -> None:
        if line:
            self._gap()
        self._is_after_gap = not line
        # Once the line is broken, a figure's unit can follow a space that grep would find.
        line = line.replace("\u00a0", " ")
        if self._is_styled and (style := _STYLES.get(tone)):
            typer.secho(line, **(style | {"fg": None} if os.environ.get("NO_COLOR") else style))
        else:
            print(line)

    def doubts(self, screened: Screened) -> None:
        """Above a result, so that nobody takes its figures without seeing them."""
        if screened.decisive:
            self._prose(tr("IN DOUBT: `cnd run` would hold this result."), Tone.ALARM)
        for note in screened.notes:
            self._prose(note, Tone.WARNING)
        self._is_gap_due = True

    def _tree(self, step: Step) -> None:
        from rich.console import Console

        self._gap()
        Console(markup=False, highlight=False, emoji=False, width=self._width).print(_branch(step))


def _with_figures_aligned(blocks: Blocks) -> Blocks:
    for are_figures, run in groupby(blocks, lambda block: isinstance(block, KeyFigure)):
        if are_figures:
            rows = ((f.label, f.value, f.detail) for f in run if isinstance(f, KeyFigure))
            yield Table.of(None, ("", "", ""), rows)
        else:
            yield from run


def _branch(step: Step) -> "Tree":
    from rich.text import Text as Styled
    from rich.tree import Tree

    label = Styled(say(step.label))
    if step.article:
        label.append(f"  [{say(step.article)}]", "cyan")
    if step.source:
        label.append(f"  ({say(step.source)})", "dim")
    tree = Tree(label)
    tree.children = [_branch(child) for child in step.children]
    return tree


def progress(items: Iterable[T], total: int, label: Text | str, quiet: bool = False) -> Iterator[T]:
    """The items, with a progress bar on standard error if that is a terminal."""
    if quiet or not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import track

    yield from track(items, say(label), total, console=Console(stderr=True), transient=True)
