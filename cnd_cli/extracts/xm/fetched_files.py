"""How the readers recognise a file that `cnd fetch` stored."""

from cnd_cli.core.errors import InputError
from cnd_cli.translation.text import quoted

FORMAT = 1
FOLDER = "xm-fetched"
# Two columns after XM's own: the last day on which XM gave the value, and FORMAT.
FETCHED, FORMAT_COLUMN = "Fetched", "CndFormat"


def is_stored(file: str) -> bool:
    """Whether a path relative to DATA lies in a folder of downloads."""
    return FOLDER in file.split("/")[:-1]


def check_format(file: str, found: object) -> None:
    if str(found) != str(FORMAT):
        raise InputError(
            "{file}: stored in format {value}, and this version of cnd reads format {version}. "
            "Upgrade cnd, or move the file out of DATA and fetch again.",
            file=file,
            value=quoted(found),
            version=FORMAT,
        )
