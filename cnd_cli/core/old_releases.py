"""Which release's arithmetic to use. Only the recomputation of an archive asks for an old one.

A change that moves a published figure keeps the old way under `released_before`, so that
`cnd verify --recompute` repeats each publication as it was made.
"""

import re
from dataclasses import replace
from datetime import date

from cnd_cli.core.rules import Rules
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

FIRST, SECOND = "0.1.0", "0.2.0"
# The second release obeyed it in any rule file, so its publications may have been made with it.
_SWITCH = "storage.first_release_arithmetic"


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)))


def rules_of_release(rules: Rules, version: str = FIRST) -> Rules:
    """These rules, computed as that version of cnd did."""
    other = rules.compare_with and replace(rules.compare_with, release=version)
    return replace(rules, release=version, compare_with=other)


def repeats_release_before(rules: Rules, version: str) -> bool:
    """Whether a publication of a release before `version`, such as "0.3", is being repeated."""
    return rules.release is not None and _numbers(rules.release) < _numbers(version)


def repeats_first_release(rules: Rules, day: date) -> bool:
    """Whether the first release's arithmetic applies."""
    return repeats_release_before(rules, "0.2") or (
        repeats_release_before(rules, "0.3") and rules.flag(_SWITCH, day)
    )


def ignored_switch(rules: Rules) -> list[Text]:
    """A warning, where a user's rules ask for the first release's arithmetic."""
    if not any(is_on for _, is_on in rules.parameters[_SWITCH].values):
        return []
    return [
        tr(
            "The rules turn on {name}, which is ignored: it serves only to verify old archives. "
            "Remove it from the rule file.",
            name=_SWITCH,
        )
    ]
