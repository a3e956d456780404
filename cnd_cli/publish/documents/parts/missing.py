"""A part of a document that cannot be computed, and why."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from cnd_cli.core.errors import InputError
from cnd_cli.publish.documents.figures import capitalised
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

T = TypeVar("T")


@dataclass(frozen=True)
class Part(Generic[T]):
    """A result, or why there is none."""

    result: T | None
    error: InputError | None = None
    problems: tuple[Text, ...] = ()

    def required(self) -> T:
        """The result, for another part that rests on it."""
        if self.result is None:
            raise self.error or ValueError("this part is not due")
        return self.result


def attempt(name: Text, compute: Callable[[], T]) -> Part[T]:
    try:
        return Part(compute())
    except InputError as error:
        problem = tr("{part} cannot be computed. {error}", part=name, error=error)
        return Part(None, error, (capitalised(problem),))
