"""The commented, empty files of `cnd init`, from the catalogue."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.schema import Blank, Column, Extract, Kind
from cnd_cli.extracts.standard import SYSTEM_ID

_FORMS = {Kind.DATE: "a date", Kind.MONTH: "a month", Kind.FLAG: "si or no"}

_README = """\
Fill in the files that you need, under their headers, or drop XM's own downloads here.
Lines that start with "# " are comments. Then run:

    cnd check .

A weekly check needs VoluUtilDiarEner, CapaUtilDiarEner, senda, termicas, mantenimientos,
predespacho (or iMAR files), PrecEscaAct, AporEner and AporEnerMediHist.
The thermal table also needs generacion, or an approved supuestos.
While mantenimientos has no rows, it says that there is no maintenance.
"""

_DECISIONS = """\
# What CREG and the ministry decided. Each entry has fecha, tipo and referencia.
#   confirmacion_riesgo    the risk period opens the next Monday
#   fin_riesgo             ends it, on that date
#   inicio_racionamiento, fin_racionamiento
#   aprobacion_supuestos, aprobacion_tabla    for the week after, or for the `semana` given
#   ajuste_tabla           new values for the remaining days, in `termica_gwh`
#   dato_confirmado        a doubted value that you have checked: paste the lines that cnd gives
# For example, without the "# ":
# - fecha: 2026-07-23
#   tipo: confirmacion_riesgo
#   referencia: Circular 000
# - fecha: 2026-07-29
#   tipo: ajuste_tabla
#   referencia: Oficio 000
#   termica_gwh: {2026-07-31: 98.5, 2026-08-01: 92}
"""


def describe(column: Column) -> str:
    parts = (
        column.unit or _FORMS.get(column.kind, ""),
        column.meaning,
        " or ".join(column.choices),
        "optional" if column.blank is Blank.NONE else "",
    )
    return ", ".join(filter(None, parts))


def template_columns(extract: Extract[Any]) -> tuple[Column, ...]:
    """A system series keeps the order of XM's dumps: Id, Value, Date."""
    if extract.by_name and [column.header for column in extract.columns] == ["Date", "Value"]:
        return (SYSTEM_ID, *reversed(extract.columns))
    return extract.columns


def _template(extract: Extract[Any]) -> str:
    columns = template_columns(extract)
    comments = [
        f"{extract.meaning}.",
        *(f"  {column.header}: {describe(column)}" for column in columns if describe(column)),
        "Add rows under the header, such as:",
        *(f"  {row}" for row in extract.example),
    ]
    header = ",".join(column.header for column in columns)
    return "".join(f"# {comment}\n" for comment in comments) + header + "\n"


def templates() -> Iterator[tuple[str, str]]:
    """Each file's path in the folder, and its text."""
    yield "README.txt", _README
    yield "decisiones.yaml", _DECISIONS
    for extract in CATALOGUE.values():
        if extract.folder is not None:
            yield f"{extract.folder}/{extract.name}.csv".lstrip("/"), _template(extract)


def write_templates(folder: Path) -> dict[str, bool]:
    """For each file, whether it was written. One that exists is never touched."""
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file. Name a folder, new or existing.")
    written = {}
    for name, text in templates():
        written[name] = not (folder / name).exists()
        if written[name]:
            # Without the mark, Excel reads accents as Windows-1252.
            write_atomically(folder / name, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
    return written
