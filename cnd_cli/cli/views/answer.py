"""How `thermal`, `track`, `storage` and `eve` end: on what the answer rests, and its tree."""

from itertools import chain
from typing import Any

from cnd_cli.cli.call import Call, Format, tell
from cnd_cli.operations.answers import Answer
from cnd_cli.publish.blocks import Blocks, Paragraph, Section, Table, Tone
from cnd_cli.translation.messages import Figure, tr


def _ending(answer: Answer[Any]) -> Blocks:
    yield Section(None, (Paragraph(answer.comparison.note, Tone.NOTE),))
    if answer.comparison.differences:
        yield Table.of(
            tr("Where today's data would give something else, in GWh"),
            (tr("Date"), tr("Figure"), tr("As sent"), tr("Recomputed")),
            (
                (row.day, row.label, Figure(row.sent_gwh), Figure(row.recomputed_gwh))
                for row in answer.comparison.differences
            ),
        )
    yield answer.steps


def show_answer(call: Call, answer: Answer[Any], blocks: Blocks) -> None:
    blocks = chain(blocks, _ending(answer))
    call.emit(answer.as_json(), answer.csv_rows(), blocks, screened=answer.screened)
    if call.format is not Format.TABLE and not answer.comparison.sent:
        tell(tr("note: {message}", message=answer.comparison.note))
