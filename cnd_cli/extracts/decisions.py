"""Recognises decisiones.yaml. Reading it waits until a rule asks, since pydantic loads slowly."""

import re
from collections.abc import Iterable

from cnd_cli.core.catalogue.decisions import DECISIONS, Decision
from cnd_cli.core.text import fold
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, Reading, Supply

_AN_ENTRY = re.compile(r"""^[^#\n]*\btipo["']?\s*:""", re.IGNORECASE | re.MULTILINE)


def recognise(file: DataFile) -> Reading | None:
    # Notepad saves decisiones.yaml as decisiones.yaml.txt.
    if file.kind != "yaml" and not file.path.name.lower().endswith((".yaml.txt", ".yml.txt")):
        return None
    if not fold(file.path.stem).startswith(DECISIONS.name) and not _AN_ENTRY.search(file.head):
        return None

    def read(context: Context) -> Iterable[Decision]:
        from cnd_cli.extracts.decisions_file import read_decisions

        return read_decisions(file)

    return Reading(DECISIONS.name, [Supply(DECISIONS, read)])
