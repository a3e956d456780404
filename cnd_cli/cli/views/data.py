"""What a folder holds, on a terminal."""

from collections import Counter

from cnd_cli.extracts.survey import Coverage, FileSurvey, Survey
from cnd_cli.extracts.tabular.names import unit_words
from cnd_cli.publish.blocks import (
    Blocks,
    Paragraph,
    Section,
    Tone,
)
from cnd_cli.translation.messages import days_text, formula, joined, tr, trc, trn
from cnd_cli.translation.text import Text


def _indented(*parts: object) -> Text:
    return formula("  {line}", line=joined(parts, ": "))


def _coverage(table: Coverage, with_unit: bool) -> Text:
    span = trc("days", "{first} to {last}", first=table.first_day, last=table.last_day)
    parts = (
        trn("{n:,} row", "{n:,} rows", table.rows),
        span if table.first_day else None,
        tr("missing {days}", days=days_text(table.gaps, 4)) if table.gaps else None,
    )
    units = joined(map(unit_words, table.units), ", ")
    unit = formula("({units})", units=units) if table.units and with_unit else None
    return _indented(joined((table.extract, unit)), joined(parts, ", "))


def _file(file: FileSurvey) -> Blocks:
    state = tr("(ERROR, see below)") if file.errors else None if file.used else tr("(not used)")
    verdict = joined((file.read_as, state)) if file.read_as else tr("not recognised")
    plain = [table.extract for table in file.tables] == [verdict.en]
    yield Paragraph(joined((file.file, None if plain else verdict), ": "), Tone.STRONG)
    for table in file.tables:
        yield _coverage(table, plain)
    for note in file.notes:
        yield Paragraph(_indented(note), Tone.NOTE)


def _blank_names(found: Survey) -> list[str]:
    """A subfolder that holds nothing but empty templates is named once."""
    folders = [(file, file.file.rpartition("/")[0]) for file in found.files]
    sizes = Counter(folder for _, folder in folders)
    blank = Counter(folder for file, folder in folders if file.is_blank)
    names = (
        f"{folder}/*" if folder and blank[folder] == sizes[folder] > 1 else file.file
        for file, folder in folders
        if file.is_blank
    )
    return list(dict.fromkeys(names))


def survey_blocks(found: Survey) -> Blocks:
    for file in found.files:
        if not file.is_blank:
            yield from _file(file)
    if blank := _blank_names(found):
        yield Paragraph(tr("With no rows"), Tone.STRONG)
        yield _indented(", ".join(blank))
    doubts, confirmed = found.screened.doubts, found.screened.confirmed
    for title, listed in (
        (tr("Doubts: possible, but unlikely"), doubts),
        (tr("Doubted, and confirmed in decisiones.yaml"), confirmed),
    ):
        if listed:
            yield Paragraph(title, Tone.STRONG)
        for doubt in listed:
            yield _indented(doubt.source, doubt.why)
    counts = (
        trn("{n} file", "{n} files", len(found.files)),
        trn("{n} error", "{n} errors", len(found.errors)),
        trn("{n} warning", "{n} warnings", len(found.warnings)),
        trn("{n} doubt", "{n} doubts", len(doubts)) if doubts else None,
    )
    yield Section(None, (Paragraph(formula("{}.", joined(counts, ", "))),))
