"""Single cells, whatever the file that they came from."""

import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

from cnd_cli.core.names import fold
from cnd_cli.extracts.limits import MAX_NAME_LETTERS
from cnd_cli.translation.messages import joined, tr, worded
from cnd_cli.translation.text import Text

# How spreadsheets, pandas and people write "no value".
_NO_VALUE = frozenset(
    {"", "-", "--", "–", "—", "na", "n/a", "#n/a", "#n/d", "n/d", "nd", "n.d.", "n.a.", "s/d"}
    | {"nan", "nat", "null", "none", "<na>", "\\n", "sin dato"}
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_YES, _NO = (
    {"si", "s", "yes", "y", "true", "verdadero", "1", "x"},
    {"no", "n", "false", "falso", "0"},
)
# What a workbook's reader puts in cells that have no value of their own.
MERGED, UNCALCULATED = "#MERGED!", "#UNCALCULATED!"
_ERRORS = (
    "#REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! "
    "#¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #¡NUM! #¡NULO!"
)
STAND_INS = {
    **dict.fromkeys(_ERRORS.split(), tr("which is a formula's error. Mend it, or type the value.")),
    MERGED: tr("a cell merged with another, whose value may be of each or of both. Unmerge them."),
    UNCALCULATED: tr("a formula with no stored result. Open the file in Excel, and save it again."),
}


class BadCellError(ValueError):
    """A cell that its column cannot hold. The table adds the file, the line and the column."""

    def __init__(self, cell: Any, problem: Text | str, /, **values: object) -> None:
        self.cell, self.problem = cell, worded(problem, values)
        super().__init__(self.problem)


class TooLowError(BadCellError):
    """A figure between zero and its column's least."""


# The cells of a column that cannot be used, and why.
Refused = dict[Any, BadCellError]


def converted(
    cells: Iterable[Any], convert: Callable[[Any], Any], refused: Refused
) -> dict[Any, Any]:
    values = {}
    for cell in cells:
        try:
            values[cell] = convert(cell)
        except BadCellError as error:
            refused[cell] = error.with_traceback(None)
    return values


def tidy(text: str) -> str:
    """Without outer spaces, invisible marks or Excel's `="..."` wrapper."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\xa0", " ")
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def has_no_value(cell: Any) -> bool:
    """For columns of numbers and dates. In a column of names, `NA` is a name."""
    return cell is None or (isinstance(cell, str) and tidy(cell).lower() in _NO_VALUE)


def as_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = "" if cell is None else tidy(str(cell))
    # The apostrophe that keeps a spreadsheet from running the text.
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def as_name(cell: Any) -> str:
    text = as_text(cell)
    if len(text) > MAX_NAME_LETTERS:
        raise BadCellError(
            cell,
            "{count:,} characters long, over the limit of {most}. Shorten it.",
            count=len(text),
            most=MAX_NAME_LETTERS,
        )
    return text


def as_flag(cell: Any) -> bool:
    word = fold(as_text(cell))
    if word not in _YES | _NO:
        raise BadCellError(cell, "and must be si or no.")
    return word in _YES


def as_choice(cell: Any, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if fold(choice) == fold(as_text(cell)):
            return choice
    listed = (
        tr("one of {names}", names=", ".join(choices))
        if choices[2:]
        else joined(choices, tr(" or "))
    )
    raise BadCellError(cell, "and must be {listed}.", listed=listed)
