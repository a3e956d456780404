"""The arithmetic of the first release, by which its publications are recomputed exactly."""

from datetime import date

from cnd_cli.core.rules import Rules

_PARAMETER = "storage.first_release_arithmetic"


def as_released(rules: Rules) -> Rules:
    return rules.with_value(_PARAMETER, True)


def is_as_released(rules: Rules, day: date) -> bool:
    return rules.flag(_PARAMETER, day)
