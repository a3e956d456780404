"""Commands for the operator to paste."""

import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import today
from cnd_cli.settings.cnd_yaml import SETTINGS_FILE, Settings

# As `cnd init` calls it.
_USUAL_ARCHIVE = Path("archivo")
_READING = ("--decimal", "--date-order")


def command_line(words: Sequence[str]) -> str:
    """Quoted for this system's shell."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _typed(path: Path) -> str:
    """So that it is not taken for an option."""
    return f".{os.sep}{path}" if str(path).startswith("-") else str(path)


@dataclass(frozen=True)
class Commands:
    """They repeat what the call gave, and leave out what cnd.yaml gives."""

    day: date
    folder: Path | None
    out: Path | None
    settings: Settings
    repeated: Sequence[str]

    def line(self, *words: str) -> list[str]:
        file, usual = self.settings.file, Path(SETTINGS_FILE)
        is_found = file == usual or not (file or os.path.lexists(usual))
        return [
            "cnd",
            *words,
            *([] if is_found else ["--config", _typed(file) if file else "none"]),
        ]

    def on_data(self, command: str, *more: str) -> list[str]:
        is_filed = self.folder and self.folder == self.settings.data
        data = [] if is_filed else [_typed(self.folder or Path("DATA"))]
        filed = self.settings
        left_out = {
            "--rules": filed.rules,
            "--decimal": filed.decimal,
            "--date-order": filed.date_order,
        }
        options = [
            word
            for flag, value in zip(self.repeated[::2], self.repeated[1::2], strict=True)
            if value != left_out.get(flag) and (command != "fetch" or flag in _READING)
            for word in (flag, value)
        ]
        return self.line(command, *data, *more, *options)

    def archive(self, *flag: str) -> list[str]:
        is_filed = self.out and self.out == self.settings.out
        return [] if is_filed else [*flag, _typed(self.out or _USUAL_ARCHIVE)]

    def dated(self, flag: str = "--date") -> list[str]:
        return [] if self.day == today() else [flag, str(self.day)]

    def run(self) -> list[str]:
        return self.on_data("run", *self.archive("--out"), *self.dated())

    def init_day(self, day: date) -> list[str]:
        """Unlike the others, it always names its folder, and takes no rules."""
        pairs = zip(self.repeated[::2], self.repeated[1::2], strict=True)
        reading = (word for pair in pairs if pair[0] in _READING for word in pair)
        return self.line("init", _typed(self.folder or Path("DATA")), "--day", str(day), *reading)

    def reprocess(self, first: date, last: date) -> list[str]:
        span = ("--from", str(first), "--to", str(last))
        return self.on_data("reprocess", *self.archive("--out"), *span)
