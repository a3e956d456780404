"""The file that a table came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from cnd_cli.core.fault import Fault
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.schema import Extract


@dataclass
class Origin:
    """Its name as messages give it, and what was found to say about it."""

    file: str
    options: ReadOptions = field(default_factory=ReadOptions)
    doubts: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    # The last line, where it seems to have been cut short.
    cut_line: int = 0
    # A workbook whose serial dates count from 1904.
    from_1904: bool = False
    # Takes each bad row. Without it, the first is an error.
    set_aside: Callable[[Extract[Any], Fault], None] | None = None

    def doubt(self, message: str) -> None:
        self.doubts[message] = None

    def note(self, message: str) -> None:
        self.notes[message] = None
