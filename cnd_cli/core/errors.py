"""The errors that a user can meet. Each carries the exit code of the program."""


class CndError(Exception):
    """A failure whose message lets the operator mend it."""

    exit_code = 1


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
