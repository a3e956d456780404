"""The errors that a user can meet. Each carries the exit code of the program."""

from cnd_cli.core.text import Text


class CndError(Exception):
    """A failure whose message lets the operator mend it. As a string it is in English."""

    exit_code = 1

    @property
    def text(self) -> Text:
        """The message, to be said in either language."""
        first = self.args[0] if self.args else ""
        return first if isinstance(first, Text) else Text(str(self), str(self))


class UsageError(CndError):
    """The call itself is wrong."""

    exit_code = 2


class InputError(CndError):
    """An input is bad."""

    exit_code = 3


class MissingDataError(InputError):
    """An input is absent, and the result depends on it."""


class MeasureDataError(MissingDataError):
    """A measure changes the day's offers, and lacks an input to do so."""


class ServiceError(CndError):
    """A service, the disk, a lock or the solver failed."""

    exit_code = 4
