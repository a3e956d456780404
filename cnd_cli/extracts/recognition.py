"""What a file is: the first layout that knows it, or why none does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.weekly import PREDISPATCH
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Extract
from cnd_cli.core.text import fold
from cnd_cli.extracts import daily_files, decisions, standard, xm
from cnd_cli.extracts.data_file import LOST_ACCENTS, LOST_LETTER, DataFile
from cnd_cli.extracts.layout import Layout, Reading, refusal
from cnd_cli.extracts.limits import HEAD_ROWS

# XM's come before the catalogue's, whose columns some of them contain.
LAYOUTS: Sequence[Layout] = (
    *daily_files.LAYOUTS,
    decisions.recognise,
    *xm.LAYOUTS,
    standard.recognise,
)


@dataclass(frozen=True)
class Recognised:
    file: DataFile
    # None where no layout knows the file.
    reading: Reading | None
    # Why a file that seems to be ours cannot be read.
    problem: str | None = None


def recognise(file: DataFile) -> Recognised:
    """A broken file stops the commands that would need it; any other only gets a warning."""
    named = standard.named_like(file.path.stem) if file.kind != "other" else None
    if file.kind == "yaml" and named is not DECISIONS:
        named = None
    try:
        reading = next(filter(None, (layout(file) for layout in LAYOUTS)), None)
    except InputError as error:
        return _broken(file, named, str(error))
    if reading and named is PREDISPATCH and not reading.supplies:
        problem = f"{file.name}: named as the pre-dispatch, but it is: {reading.label}."
        if "spot" in reading.label.lower():
            problem = f"{file.name}: {standard.SPOT_REFUSAL}"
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


def _broken(file: DataFile, extract: Extract[Any] | None, problem: str) -> Recognised:
    if extract is None:
        file.doubt(f"{problem} It was not read.")
        return Recognised(file, None, problem)
    return Recognised(file, Reading(extract.name, [refusal(extract, problem)]))


def _unknown(file: DataFile, named: Extract[Any] | None) -> Recognised:
    if named and named.columns:
        header = max(file.headers(), key=partial(standard.shared_columns, named), default=None)
        only_the_name = fold(file.path.stem).rstrip("0123456789") == fold(named.name)
        if only_the_name or (header and standard.shared_columns(named, header) > 1):
            return _broken(file, named, standard.wrong_columns(file, named, header))
    file.doubt(f"{file.name}: not recognised, and not read. {_advice(file, named)}")
    return Recognised(file, None)


def _advice(file: DataFile, named: Extract[Any] | None) -> str:
    if file.path.suffix.lower() in (".zip", ".gz", ".7z", ".rar"):
        return "If it holds data, unpack it."
    if file.kind in ("other", "yaml") and named is not DECISIONS:
        return "If it holds data, save it as CSV, xlsx or Parquet."
    if named is DECISIONS:
        return "Decisions go in decisiones.yaml, of which `cnd init` writes a template."
    if file.kind == "text" and LOST_LETTER in file.head:
        return f"It may be because {LOST_ACCENTS}"
    for extract, header in product(CATALOGUE.values(), file.headers()):
        if standard.shared_columns(extract, header) == len(extract.columns) - 1 > 2:
            return f"As {extract.name} it lacks {', '.join(standard.lacking(extract, header))}."
    if file.find("Value", "Date"):
        names = ", ".join(name for name, extract in CATALOGUE.items() if extract.by_name)
        return f"Its columns do not say what it holds: start its name with one of {names}."
    return f"No known header is in its first {HEAD_ROWS} rows. `cnd init` writes the layouts."
