"""What `thermal`, `track`, `storage` and `eve` share: `--archive`, and how an answer ends."""

import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnd_cli.cli.call import Call, Format
from cnd_cli.cli.settings import ArchiveOption as ArchiveOption
from cnd_cli.core.text import number

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.storage.answers import Answer


def bound_by(data: "Dataset", archive: Path | None, day: date | None) -> "Dataset | None":
    if archive is None:
        return None
    from cnd_cli.publish.archive.sent import with_archive

    return with_archive(data, archive, day)


def emit(call: Call, answer: "Answer[Any]", draw_result: Callable[["Screen"], None]) -> None:
    def draw(screen: "Screen") -> None:
        draw_result(screen)
        screen.line()
        screen.line(answer.basis.note.en, "dim")
        if answer.basis.differences:
            screen.heading("Where today's data would give something else, in GWh")
            screen.table(
                ("Date", "Figure", "As sent", "Recomputed"),
                (
                    (row.day, row.figure, number(row.sent_gwh), number(row.recomputed_gwh))
                    for row in answer.basis.differences
                ),
            )
        if answer.steps:
            screen.line()
            screen.tree(answer.steps)

    call.emit(answer.as_json(), answer.csv_rows(), draw)
    if call.format is not Format.TABLE and not answer.basis.sent:
        print(f"note: {answer.basis.note.en}", file=sys.stderr)
