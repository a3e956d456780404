"""Text and bytes to and from disk, the same way on every system."""

import codecs
import errno
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import sleep

from cnd_cli.core.errors import InputError, ServiceError
from cnd_cli.core.os_errors import cause
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

# A folder that holds this file is an archive of publications, and never input.
ARCHIVE_MARKER = "cnd-archive.json"

# What `write_atomically` calls a file until it is whole.
_PARTIAL = re.compile(r"\.writing-[0-9a-f]{16}")
_WAITS_WHILE_HELD_S = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 3, 4)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_WESTERN = frozenset("áéíóúüñàâãçèêôõäöß¡¿«»“”–—…°ºª€•·²³®©±×\xa0\xb4\u2018\u2019")
# What the accented letters of DOS, Mac and Central European text turn into.
_NEVER_IN_WORDS = frozenset("¢£¤¥¦¨¯¹¼½¾ƒ„†‡‰\xb8\u201a\u02c6\u02dc")


def bundled(name: str) -> Path:
    """`config` or `fixtures`: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).parent.parent
    checkout = package.parent
    installed = package / "_bundled" / name
    return installed if installed.is_dir() else checkout / name


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, since a file pasted together from two may hold both encodings."""
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1


codecs.register_error("cnd_windows_1252", _as_windows_1252)


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    start = raw[:400]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def _other_code_page(raw: bytes, name: str) -> Text | None:
    """Any bytes read as Windows-1252, but those of another code page do not read as words."""
    for run in _NOT_ASCII.finditer(raw):
        start, end = run.span()
        with suppress(UnicodeError):
            # The start of a file may end inside a letter.
            codecs.getincrementaldecoder("utf-8")().decode(run[0], final=end < len(raw))
            continue
        shown = run[0].decode("utf-8", "cnd_windows_1252")
        letters = set(filter(str.isalpha, shown))
        is_in_word = raw[end : end + 1].isalpha()
        is_foreign = len(shown) > 1 and not set(shown.lower()) <= _WESTERN
        if is_foreign or len(letters) > 3 or (is_in_word and shown in _NEVER_IN_WORDS):
            return tr(
                "{where}: this is not UTF-8, and as Windows-1252 it gives {shown}. Its code page "
                "is another, such as Cyrillic, East Asian, DOS or Mac. Save it again as UTF-8 "
                "(in Excel, 'CSV UTF-8').",
                where=place(name, raw.count(b"\n", 0, start) + 1),
                shown=quoted(shown, 20),
            )
    return None


def decode(
    raw: bytes, name: str, whole: bool = True, misread: Callable[[Text], None] | None = None
) -> str:
    """UTF-8, UTF-16 or Windows-1252 as text. `whole` is false for the start of a file.

    `misread` is told of signs of another code page, and may raise.
    """
    with suppress(UnicodeError):
        decoder = codecs.getincrementaldecoder(_encoding(raw))("cnd_windows_1252")
        text = decoder.decode(raw, final=whole)
        if "\0" not in text:
            may_be_other = not text.isascii() and _encoding(raw).startswith("utf-8")
            if misread and may_be_other and (problem := _other_code_page(raw, name)):
                misread(problem)
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    raise InputError(
        "{file}: this is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.",
        file=name,
    )


def retry_while_held(change: Callable[[], object]) -> None:
    """Windows and its shares refuse to move or delete a file while a virus scanner has it open."""
    for wait_s in _WAITS_WHILE_HELD_S:
        try:
            change()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
            sleep(wait_s)
        else:
            return
    change()


def rename(source: Path, target: Path) -> None:
    retry_while_held(lambda: source.replace(target))


def is_partial_file(path: Path) -> bool:
    """Whether `write_atomically` is writing it, or was when it was killed."""
    return bool(_PARTIAL.fullmatch(path.name)) and path.is_file() and not path.is_symlink()


def clear_partial_files(folder: Path) -> None:
    """Call it only where no other cnd is writing. One that cannot go yet harms nothing."""
    for path in filter(is_partial_file, list(folder.glob(".writing-*"))):
        with suppress(OSError):
            path.unlink()


def write_atomically(path: Path, content: bytes) -> None:
    """Leave the old file or the whole new one, whatever happens midway."""
    # Not from tempfile, whose files are their owner's alone, and stay so after a rename.
    draft = path.with_name(f".writing-{os.urandom(8).hex()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as out:
            out.write(content)
            out.flush()
            os.fsync(out.fileno())
        rename(draft, path)
    except OSError as error:
        raise ServiceError(
            "Could not write {path}: {cause}. Check the free space and the permissions, and run "
            "again.",
            path=path,
            cause=cause(error),
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
