"""The commented, empty files of `cnd init`, from the catalogue."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import bundled, write_atomically
from cnd_cli.core.schema import Blank, Column, Extract, Kind
from cnd_cli.extracts.standard import SYSTEM_ID
from cnd_cli.extracts.tabular.names import unit_words
from cnd_cli.settings.cnd_yaml import SETTINGS_FILE, load_settings
from cnd_cli.settings.template import commented, settings_template
from cnd_cli.translation.messages import any_of, joined, shown, tr
from cnd_cli.translation.text import Language, Text

# What a weekly check reads.
WEEKLY = (
    "VoluUtilDiarEner",
    "CapaUtilDiarEner",
    "senda",
    "termicas",
    "mantenimientos",
    "predespacho",
    "PrecEscaAct",
    "AporEner",
    "AporEnerMediHist",
)
# What the energy study needs, and XM does not publish.
_STUDY = ("combustibles", "plantas_estudio", "escenario")
_DECISIONS_FILE = "decisiones.yaml"
_README_FILE = "README.txt"
_WEEKLY_FILES = (_DECISIONS_FILE, *(f"{name}.csv" for name in WEEKLY))
# The folders of fixtures/ in each example, and where they go in its DATA.
_EXAMPLES = {"season": {"season": "", "history": "antes"}, "study": {"study": ""}}
_PRACTICE_ISSUER = tr("Practice with synthetic data")
_FORMS = {Kind.DATE: tr("a date"), Kind.MONTH: tr("a month"), Kind.FLAG: tr("si or no")}

_README = tr(
    "Fill in the files that you need, under their headers, or drop XM's own downloads here.\n"
    'Lines that start with "# " are comments. Then run:\n\n'
    "    cnd check .\n\n"
    "A weekly check needs VoluUtilDiarEner, CapaUtilDiarEner, senda, termicas, mantenimientos,\n"
    "predespacho (or iMAR files), PrecEscaAct, AporEner and AporEnerMediHist.\n"
    "The thermal table also needs generacion, or an approved supuestos.\n"
    "While mantenimientos has no rows, it says that there is no maintenance.\n"
    "`cnd init . --all` adds the templates of every other table.\n"
)

_DECISIONS = tr(
    "What CREG and the ministry decided. Each entry has fecha, tipo and referencia.\n"
    "  confirmacion_riesgo    the risk period opens the next Monday\n"
    "  fin_riesgo             ends it, on that date\n"
    "  inicio_racionamiento, fin_racionamiento\n"
    "  aprobacion_supuestos, aprobacion_tabla    for the week after, or for the `semana` given\n"
    "  ajuste_tabla           new values for the remaining days, in `termica_gwh`\n"
    "  dato_confirmado        a doubted value that you have checked: paste the lines that cnd "
    "gives\n"
    "  nota_informe           `radicado`, `firma` or `texto` to print on `documento` of `dia`\n"
    'For example, without the "# ":'
)
_DECISIONS_EXAMPLE = """\
- fecha: 2026-07-23
  tipo: confirmacion_riesgo
  referencia: Circular 000
- fecha: 2026-07-29
  tipo: ajuste_tabla
  referencia: Oficio 000
  termica_gwh: {2026-07-31: 98.5, 2026-08-01: 92}
"""


def describe(column: Column) -> Text:
    parts = (
        unit_words(column.unit) if column.unit else _FORMS.get(column.kind),
        column.meaning,
        any_of(column.choices) if column.choices else None,
        tr("optional") if column.blank is Blank.NONE else None,
    )
    return joined(parts, ", ")


def template_columns(extract: Extract[Any]) -> tuple[Column, ...]:
    """A system series keeps the order of XM's dumps: Id, Value, Date."""
    if extract.by_name and [column.header for column in extract.columns] == ["Date", "Value"]:
        return (SYSTEM_ID, *reversed(extract.columns))
    return extract.columns


def _template(extract: Extract[Any], language: Language) -> str:
    columns = template_columns(extract)
    described = ((column.header, describe(column).say(language)) for column in columns)
    comments = [
        f"{shown(extract.meaning, language)}.",
        *(f"  {header}: {words}" for header, words in described if words),
        tr("Add rows under the header, such as:").say(language),
        *(f"  {row}" for row in extract.example),
    ]
    return commented("\n".join(comments)) + ",".join(column.header for column in columns) + "\n"


def templates(language: Language = "en") -> Iterator[tuple[str, str]]:
    """Each file's path in the folder, and its text."""
    yield _README_FILE, _README.say(language)
    yield _DECISIONS_FILE, commented(_DECISIONS.say(language)) + commented(_DECISIONS_EXAMPLE)
    for extract in CATALOGUE.values():
        if extract.folder is not None:
            yield f"{extract.folder}/{extract.name}.csv".lstrip("/"), _template(extract, language)


def write_templates(
    folder: Path, language: Language = "en", every: bool = False
) -> dict[str, bool]:
    """The weekly check's, or every one. Gives whether each was written: one that exists is kept."""
    names = {_README_FILE, *_WEEKLY_FILES}
    return _write(folder, (file for file in templates(language) if every or file[0] in names))


def write_study(folder: Path, language: Language = "en") -> dict[str, bool]:
    """Where `write_templates` would put them."""
    return _write(folder, (file for file in templates(language) if Path(file[0]).stem in _STUDY))


def write_weekly(folder: Path, language: Language = "en") -> tuple[Path, dict[str, bool]]:
    """cnd.yaml, and the weekly templates in its DATA. Gives that DATA, and what was written."""
    # Where the extracts are here already, a second, empty set would hide them.
    data = "." if any((folder / name).exists() for name in _WEEKLY_FILES) else "datos"
    written = _write(folder, [(SETTINGS_FILE, settings_template(data, language))])
    inner = load_settings(folder / SETTINGS_FILE).data or folder / data
    weekly = (file for file in templates(language) if file[0] in _WEEKLY_FILES)
    return inner, written | _write(inner, weekly)


def write_example(folder: Path, name: str, language: Language = "en") -> None:
    """cnd.yaml and synthetic DATA, with the decisions left for the user to record."""
    if folder.is_dir() and any(folder.iterdir()):
        raise UsageError(
            "{folder} is not empty, and invented data must not mix with yours. Name a new folder.",
            folder=folder,
        )
    settings = settings_template("datos", language, _PRACTICE_ISSUER.say(language))
    _write(folder, [(SETTINGS_FILE, settings)])
    _write(folder / "datos", (file for file in templates(language) if file[0] == _DECISIONS_FILE))
    for fixture, inner in _EXAMPLES[name].items():
        source = bundled("fixtures") / fixture
        for file in source.rglob("*"):
            if file.is_file() and file.name != _DECISIONS_FILE:
                copy = folder / "datos" / inner / file.relative_to(source)
                write_atomically(copy, file.read_bytes())


def _write(folder: Path, files: Iterable[tuple[str, str]]) -> dict[str, bool]:
    if folder.exists() and not folder.is_dir():
        raise UsageError("{folder} is a file. Name a folder, new or existing.", folder=folder)
    written = {}
    for name, text in files:
        written[name] = not (folder / name).exists()
        if written[name]:
            # Without the mark, Excel reads accents as Windows-1252.
            needs_mark = not text.isascii() and not name.endswith(".yaml")
            write_atomically(folder / name, text.encode("utf-8-sig" if needs_mark else "utf-8"))
    return written
