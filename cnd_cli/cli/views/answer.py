"""How `thermal`, `track`, `storage` and `eve` end: on what the answer rests, and its tree."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from cnd_cli.cli.call import Call, Format, tell
from cnd_cli.operations.answers import Answer
from cnd_cli.translation.messages import Figure, tr

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen


def show_answer(call: Call, answer: Answer[Any], draw_result: Callable[["Screen"], None]) -> None:
    def draw(screen: "Screen") -> None:
        draw_result(screen)
        screen.line()
        screen.line(answer.comparison.note, "dim")
        if answer.comparison.differences:
            screen.heading(tr("Where today's data would give something else, in GWh"))
            screen.table(
                (tr("Date"), tr("Figure"), tr("As sent"), tr("Recomputed")),
                (
                    (row.day, row.label, Figure(row.sent_gwh), Figure(row.recomputed_gwh))
                    for row in answer.comparison.differences
                ),
            )
        if answer.steps:
            screen.line()
            screen.tree(answer.steps)

    call.emit(answer.as_json(), answer.csv_rows(), draw, screened=answer.screened)
    if call.format is not Format.TABLE and not answer.comparison.sent:
        tell(tr("note: {message}", message=answer.comparison.note))
