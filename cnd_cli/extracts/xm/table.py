"""One of XM's tables, whether it came as JSON, CSV, Parquet or a workbook."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.extracts import limits
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.standard import leading_name
from cnd_cli.extracts.tabular import parquet
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.extracts.xm import fetched_files, replies
from cnd_cli.translation.messages import as_text, tr
from cnd_cli.translation.text import Text, quoted

# Each of XM's tables has one of these columns, which spares a close look at other rows.
_ANCHORS = frozenset(
    {"date", "fecha", "fechahora", "fechainicio", "codigosic", "codigoembalse"}
    | {"metricid", "valuescode", "codigovariable", "cdigosic", "ano", "ao", "codigoplanta"}
)
_SINERGOX = re.compile(r'"Items"\s*:')
_SIMEM = re.compile(r'"(success|idDataset|Fecha|FechaHora|FechaInicio)"\s*:')
_NAME = re.compile(r'"(?:Metric"\s*:\s*\{\s*"Id|idDataset)"\s*:\s*"(\w+)"')
_FIRST_OBJECT = re.compile(r'"(?:Items|records)"\s*:\s*\[\s*(?=\{)')
_NEXT_OBJECT = re.compile(r"\s*,\s*(?=\{)")
_FIRST_ROWS, _SAMPLE_ROWS = 10, 200


@dataclass(frozen=True)
class XmTable:
    file: DataFile
    header: Header
    # The MetricId or the dataset's id, which only a JSON reply states.
    stated: str = ""

    @cached_property
    def table(self) -> TypedTable:
        table = self.header.table()
        for found in set(table.cells(fetched_files.FORMAT_COLUMN)) - {None}:
            fetched_files.check_format(self.file.name, found)
        return table

    @property
    def is_stored(self) -> bool:
        return fetched_files.is_stored(self.file.name)

    def named(self, names: Collection[str]) -> str | None:
        """Which of `names` the reply states, or else starts the name of the file or its folder."""
        if self.stated:
            return next((name for name in names if fold(name) == fold(self.stated)), None)
        folder = "".join(self.file.name.split("/")[-2:-1])
        return leading_name(self.file.path.stem, names) or leading_name(folder, names)

    @cached_property
    def sample(self) -> str:
        """The first rows as text, to tell apart tables that have the same columns."""
        if self.file.kind == "workbook":
            return str(self.file.workbook.rows(self.header.sheet)[:_SAMPLE_ROWS])
        if self.file.kind != "parquet":
            return self.file.head
        with parquet.opened(self.file.path, self.file.name) as file:
            names = [field.name for field in file.schema_arrow if "string" in str(field.type)]
            first = next(file.iter_batches(_SAMPLE_ROWS, columns=names), None) if names else None
            return str(first.to_pydict()) if first else ""


def xm_tables(file: DataFile) -> Iterator[XmTable]:
    if file.kind == "json":
        if _SINERGOX.search(file.head) or _SIMEM.search(file.head):
            yield _reply(file)
        elif re.match(r'\s*\{\s*"Message"\s*:', file.head):
            raise _not_data(file, file.json(), tr("is an error"))
    elif file.kind != "other":
        for header in file.headers():
            if not header.keys.isdisjoint(_ANCHORS):
                yield XmTable(file, header)


def _reply(file: DataFile) -> XmTable:
    """A long reply is known by its first items, so that commands with no use for it are quick."""
    start = _start(file) if file.path.stat().st_size > limits.HEAD_BYTES else None
    flat = start or _flat(file, file.json())
    names = list(dict.fromkeys(name for row in flat.rows for name in row))

    def table() -> TypedTable:
        return TypedTable.of_objects(
            file.origin, (_flat(file, file.json()) if start else flat).rows
        )

    return XmTable(file, Header(names, table), flat.name)


def _start(file: DataFile) -> replies.Flat | None:
    name, first = _NAME.search(file.head), _FIRST_OBJECT.search(file.head)
    if not (name and first):
        return None
    rows: list[replies.Row] = []
    is_sinergox = _SINERGOX.search(file.head)
    # More than one, since a faulty item may lack a key. The head may end within any of them.
    with suppress(ValueError, RecursionError):
        while first and len(rows) < _FIRST_ROWS:
            item, end = json.JSONDecoder().raw_decode(file.head, first.end())
            rows += replies.sinergox_rows({"Items": [item]}).rows if is_sinergox else [item]
            first = _NEXT_OBJECT.match(file.head, end)
    return replies.Flat(name[1], rows) if rows else None


def _flat(file: DataFile, payload: Any) -> replies.Flat:
    flatten = replies.sinergox_rows if _SINERGOX.search(file.head) else replies.simem_rows
    try:
        return flatten(payload)
    except replies.ReplyError as error:
        raise _not_data(file, payload, as_text(error)) from None


def _not_data(file: DataFile, payload: Any, problem: Text) -> InputError:
    message = isinstance(payload, dict) and (payload.get("Message") or payload.get("message"))
    said = tr(" (XM says {message})", message=quoted(message, 200)) if message else ""
    return InputError(
        "{file}: this reply {problem}{said}. Download it again.",
        file=file.name,
        problem=problem,
        said=said,
    )
