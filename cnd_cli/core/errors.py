"""The errors that a user can meet. Each carries the exit code of the program."""

from cnd_cli.translation.messages import worded


class CndError(Exception):
    """A failure whose message lets the operator mend it. As a string it is in English.

    It takes a `Text`, or a sentence of the catalogue with its values, as `tr` does.
    """

    exit_code = 1

    def __init__(self, message: object = "", /, *others: object, **values: object) -> None:
        self.text = worded(message, values)
        super().__init__(self.text.en, *others)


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
