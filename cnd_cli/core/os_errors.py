"""Why the system refused a file or a connection. Python gives the cause in English alone."""

import errno

from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text

_CAUSES = {
    errno.EACCES: tr("Permission denied"),
    errno.EPERM: tr("Operation not permitted"),
    errno.ENOENT: tr("No such file or directory"),
    errno.EEXIST: tr("File exists"),
    errno.EISDIR: tr("Is a directory"),
    errno.ENOTDIR: tr("Not a directory"),
    errno.ENOTEMPTY: tr("Directory not empty"),
    errno.ENAMETOOLONG: tr("File name too long"),
    errno.ELOOP: tr("Too many levels of symbolic links"),
    errno.ENOSPC: tr("No space left on device"),
    errno.EDQUOT: tr("Disk quota exceeded"),
    errno.EFBIG: tr("File too large"),
    errno.EROFS: tr("Read-only file system"),
    errno.EBUSY: tr("Device or resource busy"),
    errno.EMFILE: tr("Too many open files"),
    errno.EIO: tr("Input/output error"),
    errno.ESTALE: tr("Stale file handle"),
    errno.ECONNREFUSED: tr("Connection refused"),
    errno.ECONNRESET: tr("Connection reset by peer"),
    errno.ETIMEDOUT: tr("Connection timed out"),
    errno.ENETUNREACH: tr("Network is unreachable"),
    errno.EHOSTUNREACH: tr("No route to host"),
}


def foreign(words: str, known: Text | None) -> Text:
    """The system's own words, which a rare cause keeps in Spanish too."""
    return Text.of(lambda language: known.es if known and language == "es" else words)


def cause(error: OSError) -> Text:
    return foreign(error.strerror or str(error), _CAUSES.get(error.errno or 0))


def cause_and_file(error: OSError) -> Text:
    return foreign(str(error), joined((cause(error), error.filename), ": "))
