"""Results on a terminal. Users' text is never read as markup or as control codes."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text as Styled
from rich.tree import Tree

from cnd_cli.cli.language import current, say
from cnd_cli.core.doubt import Screened
from cnd_cli.core.trace import Step
from cnd_cli.translation.messages import Figure, shown, tr
from cnd_cli.translation.text import Language, Text

T = TypeVar("T")
_UNWRAPPED = 10_000


def _cell(value: object, language: Language) -> str:
    if value is None or (isinstance(value, Figure) and value.value is None):
        return "-"
    return shown(value, language).replace("\n", " ")


def _goes_right(cell: str) -> bool:
    return cell in ("-", "") or cell.lstrip("+-").replace(",", "").replace(".", "", 1).isdigit()


class Screen:
    def __init__(self) -> None:
        # In a pipe, a line stays one line for grep.
        width = None if sys.stdout.isatty() else _UNWRAPPED
        self._console = Console(markup=False, highlight=False, emoji=False, width=width)

    def heading(self, text: Text | str) -> None:
        self.line(text, "bold")

    def line(self, text: Text | str = "", style: str = "") -> None:
        self._console.print(Styled(say(text), style))

    def path(self, label: Text | str, path: Path | str) -> None:
        """Never wrapped, so that it can be copied."""
        self._console.print(Styled(f"{say(label)} {say(path)}"), soft_wrap=True)

    def doubts(self, screened: Screened) -> None:
        """Above a result, so that nobody takes its figures without seeing them."""
        if screened.decisive:
            self.line(tr("IN DOUBT: `cnd run` would hold this result."), "bold red")
        for note in screened.notes:
            self.line(note, "yellow")
        self.line()

    def table(self, headers: Sequence[Text | str], rows: Iterable[Sequence[object]]) -> None:
        """Aligned columns; None shows as a dash. A narrow terminal never cuts a figure short."""
        values, language = list(rows), current()
        body = [[_cell(value, language) for value in row] for row in values]
        columns = list(zip(map(say, headers), *body, strict=True))
        widths = [max(map(cell_len, column)) for column in columns]
        # Judged by the English, so that a column is aligned alike in both languages.
        english = body if language == "en" else [[_cell(v, "en") for v in row] for row in values]
        right = [all(_goes_right(row[n]) for row in english) for n in range(len(columns))]

        def aligned(cells: Iterable[str]) -> str:
            padded = []
            for cell, width, to_right in zip(cells, widths, right, strict=True):
                gap = " " * (width - cell_len(cell))
                padded.append(gap + cell if to_right else cell + gap)
            return "  ".join(padded).rstrip()

        self._console.print(Styled(aligned(c[0] for c in columns), "bold"), soft_wrap=True)
        self._console.file.write("".join(aligned(row) + "\n" for row in body))

    def tree(self, step: Step) -> None:
        self._console.print(_branch(step))


def _branch(step: Step) -> Tree:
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
    from rich.progress import track

    yield from track(items, say(label), total, console=Console(stderr=True), transient=True)
