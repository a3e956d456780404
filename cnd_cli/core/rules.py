"""Dated legal parameters. Their values live in config/, never in code."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import cast

from cnd_cli.translation.messages import deferred, tr
from cnd_cli.translation.text import Text

# How the reference of a value begins, where a user's file sets it and cites nothing.
SET_IN = "set in "
Value = Decimal | int | bool | str | date | tuple[int, ...] | None


def value_text(value: Value) -> str:
    """A value as a rule file writes it."""
    if isinstance(value, tuple):
        return str(list(value))
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return str(value)


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str
    description: str
    reference: str
    # Each value holds from its date until the next one's.
    values: tuple[tuple[date, Value], ...]
    unit: str = ""
    # The settings of a reading that the text leaves open. Text allows no others.
    switch: tuple[Value, ...] = ()
    low: Decimal | None = None
    high: Decimal | None = None

    @property
    def cited(self) -> Text:
        """The reference, for people. The catalogue has those of config/; a user's stays as is."""
        if self.reference.startswith(SET_IN):
            return tr(
                "[[set in {file}|set by the issuer]]", file=self.reference.removeprefix(SET_IN)
            )
        return deferred(self.reference, {})

    @property
    def unit_text(self) -> Text:
        return deferred(self.unit, {})

    def on(self, day: date) -> Value:
        """The value on `day`. Before the first date it is the first value, for what-ifs."""
        if len(self.values) == 1:
            return self.values[0][1]
        for start, value in reversed(self.values):
            if start <= day:
                return value
        return self.values[0][1]


@dataclass(frozen=True)
class Rules:
    """A named set of parameters. Types were checked when it was loaded."""

    name: str
    parameters: Mapping[str, Parameter]
    # Another set: a result that it would change carries a warning.
    compare_with: "Rules | None" = None
    # The version of cnd whose arithmetic repeats an old publication. None is today's.
    release: str | None = None

    def value(self, name: str, day: date) -> Value:
        return self.parameters[name].on(day)

    def decimal(self, name: str, day: date) -> Decimal:
        return cast(Decimal, self.value(name, day))

    def optional_decimal(self, name: str, day: date) -> Decimal | None:
        return cast("Decimal | None", self.value(name, day))

    def integer(self, name: str, day: date) -> int:
        return cast(int, self.value(name, day))

    def integers(self, name: str, day: date) -> tuple[int, ...]:
        return cast("tuple[int, ...]", self.value(name, day))

    def flag(self, name: str, day: date) -> bool:
        return cast(bool, self.value(name, day))

    def text(self, name: str, day: date) -> str:
        return cast(str, self.value(name, day))

    def day(self, name: str, day: date) -> date:
        return cast(date, self.value(name, day))

    def with_value(self, name: str, value: Value) -> "Rules":
        """These rules with one parameter fixed for all dates."""
        changed = replace(self.parameters[name], values=((date.min, value),))
        return Rules(self.name, {**self.parameters, name: changed}, release=self.release)
