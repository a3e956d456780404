"""The day of a file that has no date inside: `YYYY-MM/NAMEmmdd.txt`."""

import re
from datetime import date

from cnd_cli.core.calendar import parse_day
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_FOLDER = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)")


def name_pattern(prefix: str) -> re.Pattern[str]:
    """Matches the start of a name. `abroad` marks a run that includes other countries' demand."""
    return re.compile(
        rf"{prefix}(?P<month>\d\d)(?P<day>\d\d)(?!\d)(?P<abroad>_INT|_TIE)?", re.IGNORECASE
    )


def is_text(file: DataFile) -> bool:
    return file.path.suffix.lower() in (".txt", ".csv")


def day_of(file: DataFile, named: re.Match[str], kind: Text) -> date:
    """`kind` is the file as a sentence calls it, such as "an iMAR"."""
    month = named["month"]
    # DATA itself may be the month's folder, and may be given as ".".
    folder = _FOLDER.fullmatch(file.path.parent.name or file.path.absolute().parent.name)
    if folder is None or folder["month"] != month:
        problem = (
            tr("its folder is {month}", month=folder[0])
            if folder
            else tr("it is in no YYYY-MM folder")
        )
        raise InputError(
            "{file}: {kind}'s year comes from its folder and is never guessed, but {problem}. "
            "Move it into YYYY-{month}, with its year for YYYY.",
            file=file.name,
            kind=kind,
            problem=problem,
            month=month,
        )
    try:
        return parse_day(f"{folder['year']}-{month}-{named['day']}")
    except ValueError as error:
        raise InputError(
            "{file}: its folder and name give no date: {error}.", file=file.name, error=error
        ) from None
