"""The files of DATA and its subfolders, less those that are never input."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from cnd_cli.core.errors import InputError
from cnd_cli.core.files import ARCHIVE_MARKER

# Hidden files, Excel's locks, what systems leave in folders, our settings, and a description.
_PASSED_OVER = re.compile(
    r"\..*|~\$.*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|cnd\.yaml"
    r"|(README|LEEME)(\.md|\.txt)?",
    re.IGNORECASE | re.DOTALL,
)


def data_files(folder: Path, doubt: Callable[[str], None]) -> Iterator[tuple[Path, str]]:
    """Each file with its name relative to `folder`, in one order on every system."""
    if folder.is_file():
        yield folder, folder.name
    elif not folder.is_dir():
        raise InputError(
            f"{folder}: there is no such folder. DATA is the folder of extracts; "
            "`cnd init DIR` starts one."
        )
    elif (folder / ARCHIVE_MARKER).exists():
        raise InputError(f"{folder} is an archive of publications. Give the folder of extracts.")
    else:
        yield from _walk(folder, "", {folder.resolve()}, doubt)


def _walk(
    folder: Path, prefix: str, seen: set[Path], doubt: Callable[[str], None]
) -> Iterator[tuple[Path, str]]:
    try:
        entries = sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be listed ({error.strerror}). Check its permissions."
        ) from error
    for path in entries:
        # A name that is not valid Unicode could not be written into a report.
        name = prefix + path.name.encode(errors="backslashreplace").decode()
        if _PASSED_OVER.fullmatch(path.name):
            continue
        if path.is_file():
            yield path, name
        elif not path.is_dir():
            doubt(f"{name}: not a file (a broken link?), and not read.")
        elif path.resolve() not in seen and not (path / ARCHIVE_MARKER).exists():
            seen.add(path.resolve())
            yield from _walk(path, name + "/", seen, doubt)
