"""The files of DATA and its subfolders, less those that are never input."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.core.os_errors import cause
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# A folder that holds this file is a copy of the public documents, and never input.
EXPORT_MARKER = "cnd-export.json"
# Hidden files, Excel's locks, what systems leave in folders, our settings, a description, and
# the document and record that come with a proposed senda.
_PASSED_OVER = re.compile(
    r"\..*|~\$.*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|cnd\.yaml"
    r"|(README|LEEME)(\.md|\.txt)?|propuesta_.*_(soporte\.(pdf|html|xlsx)|registro\.zip)",
    re.IGNORECASE | re.DOTALL,
)


def data_files(folder: Path, doubt: Callable[[Text], None]) -> Iterator[tuple[Path, str]]:
    """Each file with its name relative to `folder`, in one order on every system."""
    if folder.is_file():
        yield folder, folder.name
    elif not folder.is_dir():
        raise InputError(
            "{folder}: there is no such folder. DATA is the folder of extracts; `cnd init DIR` "
            "starts one.",
            folder=folder,
        )
    elif (folder / ARCHIVE_MARKER).exists():
        raise InputError(
            "{folder} is an archive of publications. Give the folder of extracts.", folder=folder
        )
    else:
        yield from _walk(folder, "", {folder.resolve()}, doubt)


def _is_our_output(folder: Path) -> bool:
    return any((folder / marker).exists() for marker in (ARCHIVE_MARKER, EXPORT_MARKER))


def _walk(
    folder: Path, prefix: str, seen: set[Path], doubt: Callable[[Text], None]
) -> Iterator[tuple[Path, str]]:
    try:
        entries = sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise InputError(
            "{folder}: cannot be listed ({cause}). Check its permissions.",
            folder=folder,
            cause=cause(error),
        ) from error
    for path in entries:
        # A name that is not valid Unicode could not be written into a report.
        name = prefix + path.name.encode(errors="backslashreplace").decode()
        if _PASSED_OVER.fullmatch(path.name):
            continue
        if path.is_file():
            yield path, name
        elif not path.is_dir():
            doubt(tr("{name}: not a file (a broken link?), and not read.", name=name))
        elif path.resolve() not in seen and not _is_our_output(path):
            seen.add(path.resolve())
            yield from _walk(path, name + "/", seen, doubt)
