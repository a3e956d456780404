"""What a file is: the first layout that knows it, or why none does."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.weekly import PREDISPATCH
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Extract
from cnd_cli.extracts import daily_files, day_templates, decisions, oni, standard, xm
from cnd_cli.extracts.data_file import LOST_ACCENTS, LOST_LETTER, DataFile
from cnd_cli.extracts.layout import Layout, Reading, refusal
from cnd_cli.extracts.limits import HEAD_ROWS
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


def _case(file: DataFile) -> Reading | None:
    """It may be kept beside the data, and changes nothing until a command is given it."""
    is_case = file.kind == "yaml" and re.search(r"(?im)^cambios *:", file.head)
    return Reading(tr("a case, for --case or `cnd compare`")) if is_case else None


# XM's come before the catalogue's, whose columns some of them contain.
LAYOUTS: Sequence[Layout] = (
    *daily_files.LAYOUTS,
    day_templates.recognise,
    _case,
    decisions.recognise,
    *xm.LAYOUTS,
    standard.recognise,
    oni.recognise,
)


@dataclass(frozen=True)
class Recognised:
    file: DataFile
    # None where no layout knows the file.
    reading: Reading | None
    # Why a file that seems to be ours cannot be read.
    problem: Text | None = None


def recognise(file: DataFile) -> Recognised:
    """A broken file stops the commands that would need it; any other only gets a warning."""
    named = standard.named_like(file.path.stem) if file.kind != "other" else None
    if file.kind == "yaml" and named is not DECISIONS:
        named = None
    try:
        reading = next(filter(None, (layout(file) for layout in LAYOUTS)), None)
    except InputError as error:
        return _broken(file, named, error.text)
    if reading and named is PREDISPATCH and not reading.supplies:
        problem = tr(
            "{file}: named as the pre-dispatch, but it is: {label}.",
            file=file.name,
            label=reading.label,
        )
        if "spot" in str(reading.label).lower():
            problem = about(file.name, standard.SPOT_REFUSAL)
        return _broken(file, named, problem)
    return Recognised(file, reading) if reading else _unknown(file, named)


def yielding(files: Sequence[Recognised], others: Sequence[Recognised]) -> Iterator[Recognised]:
    """The files, less what they give or lend to a table that the others do."""

    def subject(piece: object) -> object:
        return getattr(piece, "extract", type(piece))

    readings = [found.reading for found in others if found.reading]
    tables = {supply.extract for reading in readings for supply in reading.supplies}
    lent = {subject(piece) for reading in readings for piece in reading.pieces}
    for found in files:
        if reading := found.reading:
            supplies = [supply for supply in reading.supplies if supply.extract not in tables]
            pieces = [piece for piece in reading.pieces if subject(piece) not in lent]
            found = replace(found, reading=Reading(reading.label, supplies, pieces))
        yield found


def _broken(file: DataFile, extract: Extract[Any] | None, problem: Text) -> Recognised:
    if extract is None:
        file.doubt("{problem} It was not read.", problem=problem)
        return Recognised(file, None, problem)
    return Recognised(file, Reading(extract.name, [refusal(extract, problem)]))


def _unknown(file: DataFile, named: Extract[Any] | None) -> Recognised:
    if named and named.columns:
        header = max(file.headers(), key=partial(standard.shared_columns, named), default=None)
        only_the_name = fold(file.path.stem).rstrip("0123456789") == fold(named.name)
        if only_the_name or (header and standard.shared_columns(named, header) > 1):
            return _broken(file, named, standard.wrong_columns(file, named, header))
    file.doubt(
        "{file}: not recognised, and not read. {advice}",
        file=file.name,
        advice=_advice(file, named),
    )
    return Recognised(file, None)


def _advice(file: DataFile, named: Extract[Any] | None) -> Text:
    if file.path.suffix.lower() in (".zip", ".gz", ".7z", ".rar"):
        return tr("If it holds data, unpack it.")
    if file.kind in ("other", "yaml") and named is not DECISIONS:
        return tr("If it holds data, save it as CSV, xlsx or Parquet.")
    if named is DECISIONS:
        return tr("Decisions go in decisiones.yaml, of which `cnd init` writes a template.")
    if file.kind == "text" and LOST_LETTER in file.head:
        return tr("It may be because {why}", why=LOST_ACCENTS)
    for extract, header in product(CATALOGUE.values(), file.headers()):
        if standard.shared_columns(extract, header) == len(extract.columns) - 1 > 2:
            columns = ", ".join(standard.lacking(extract, header))
            return tr("As {table} it lacks {columns}.", table=extract.name, columns=columns)
    if file.find("Value", "Date"):
        names = ", ".join(name for name, extract in CATALOGUE.items() if extract.by_name)
        return tr(
            "Its columns do not say what it holds. If it is one of {names}, start its name with "
            "that one. Any other series is not used, and must keep its name.",
            names=names,
        )
    return tr(
        "No known header is in its first {most} rows. `cnd init DIR --all` writes the layouts.",
        most=HEAD_ROWS,
    )
