"""Recognises decisiones.yaml. Reading it waits until a rule asks, since pydantic loads slowly."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from cnd_cli.core.catalogue.decisions import (
    CONFIRMED_VALUES,
    DECISIONS,
    DOCUMENT_NOTES,
)
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading, Supply

# Other YAML files have a `tipo` too, so its value must start as one of ours does.
_AN_ENTRY = re.compile(
    r"""^[^#\n]*\btipo["']?\s*:\W*(confirma|fin[\W_]|inicio|aproba|ajuste|dato[\W_]c|nota[\W_]i)""",
    re.IGNORECASE | re.MULTILINE,
)


def recognise(file: DataFile) -> Reading | None:
    # Notepad saves decisiones.yaml as decisiones.yaml.txt.
    is_yaml = file.kind == "yaml" or file.path.name.lower().endswith((".yaml.txt", ".yml.txt"))
    if not (is_yaml or file.kind == "frame"):
        return None
    if not _AN_ENTRY.search(file.head) and not fold(file.path.stem).startswith(DECISIONS.name):
        return None

    @cache
    def entries() -> Mapping[Extract[Any], Sequence[Any]]:
        from cnd_cli.extracts.decisions_file import read_entries

        return read_entries(file)

    return Reading(
        DECISIONS.name,
        [
            Supply(DECISIONS, lambda _: entries()[DECISIONS]),
            Supply(CONFIRMED_VALUES, lambda _: entries()[CONFIRMED_VALUES]),
            Supply(DOCUMENT_NOTES, lambda _: entries()[DOCUMENT_NOTES]),
        ],
    )
