"""Results on a terminal. Users' text is never read as markup or as control codes."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text
from rich.tree import Tree

from cnd_cli.core.text import printable
from cnd_cli.core.trace import Step

T = TypeVar("T")
_UNWRAPPED = 10_000


def _is_number(cell: str) -> bool:
    return cell.lstrip("+-").replace(",", "").replace(".", "", 1).isdigit()


class Screen:
    def __init__(self) -> None:
        # In a pipe, a line stays one line for grep.
        width = None if sys.stdout.isatty() else _UNWRAPPED
        self._console = Console(markup=False, highlight=False, emoji=False, width=width)

    def heading(self, text: str) -> None:
        self.line(text, "bold")

    def line(self, text: str = "", style: str = "") -> None:
        self._console.print(Text(printable(text), style))

    def path(self, label: str, path: Path) -> None:
        """Never wrapped, so that it can be copied."""
        self._console.print(Text(printable(f"{label} {path}")), soft_wrap=True)

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Aligned columns; None shows as a dash. A narrow terminal never cuts a figure short."""
        body = [
            ["-" if cell is None else printable(str(cell)).replace("\n", " ") for cell in row]
            for row in rows
        ]
        columns = list(zip([printable(header) for header in headers], *body, strict=True))
        widths = [max(map(cell_len, column)) for column in columns]
        right = [all(c in ("-", "") or _is_number(c) for c in column[1:]) for column in columns]

        def aligned(cells: Iterable[str]) -> str:
            padded = []
            for cell, width, to_right in zip(cells, widths, right, strict=True):
                gap = " " * (width - cell_len(cell))
                padded.append(gap + cell if to_right else cell + gap)
            return "  ".join(padded).rstrip()

        self._console.print(Text(aligned(c[0] for c in columns), "bold"), soft_wrap=True)
        self._console.file.write("".join(aligned(row) + "\n" for row in body))

    def tree(self, step: Step) -> None:
        self._console.print(_branch(step))


def _branch(step: Step) -> Tree:
    label = Text(printable(step.label))
    if step.article:
        label.append(f"  [{printable(step.article)}]", "cyan")
    if step.source:
        label.append(f"  ({printable(str(step.source))})", "dim")
    tree = Tree(label)
    tree.children = [_branch(child) for child in step.children]
    return tree


def progress(items: Iterable[T], total: int, label: str, quiet: bool = False) -> Iterator[T]:
    """The items, with a progress bar on standard error if that is a terminal."""
    if quiet or not sys.stderr.isatty():
        yield from items
        return
    from rich.progress import track

    yield from track(items, label, total, console=Console(stderr=True), transient=True)
