"""The file that a table came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from cnd_cli.core.fault import Fault
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.schema import Extract
from cnd_cli.translation.messages import formula, tr, worded
from cnd_cli.translation.text import Text


@dataclass
class TableOrigin:
    """Its name as messages give it, and what was found to say about it."""

    file: str
    options: ReadOptions = field(default_factory=ReadOptions)
    doubts: dict[Text, None] = field(default_factory=dict)
    notes: dict[Text, None] = field(default_factory=dict)
    # The last line, where it seems to have been cut short.
    cut_line: int = 0
    # A workbook whose serial dates count from 1904.
    from_1904: bool = False
    # Takes each bad row. Without it, the first is an error.
    set_aside: Callable[[Extract[Any], Fault], None] | None = None

    def doubt(self, message: Text | str, /, **values: object) -> None:
        """A warning for every command that reads this file. Start it with the file's name."""
        self.doubts[worded(message, values)] = None

    def note(self, message: Text | str, /, **values: object) -> None:
        """A remark that only `cnd check` shows."""
        self.notes[worded(message, values)] = None


def about(subject: object, message: Text) -> Text:
    return formula("{subject}: {message}", subject=subject, message=message)


def and_more(shown: Text, more: int) -> Text:
    return tr("{shown} and {more} more", shown=shown, more=more)


def damage(reason: object) -> Text:
    """Why a library refused a file. It says so in English alone, so Spanish says less."""
    words, plain = str(reason).partition("\n")[0][:120], tr("damaged or cut short")
    return Text.of(lambda language: plain.es if language == "es" else words)
