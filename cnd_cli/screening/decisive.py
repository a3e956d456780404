"""Whether a result hangs on its doubts: it is computed again with likely values in their place."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from cnd_cli.core.doubt import Doubt
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, variants
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# Both outcomes in a sentence, where the result changes with these suspects swapped. Else None.
Trial = Callable[[frozenset[Suspect]], Text | None]


def outcomes(subject: Text, actual: Text, other: Text) -> Text:
    return tr(
        "As the data stands, {subject} {actual}; with what is likely instead, {other}.",
        subject=subject,
        actual=actual,
        other=other,
    )


def doubts_of(inputs: ScreeningInputs, suspects: Iterable[Suspect], trial: Trial) -> list[Doubt]:
    """Each suspect's doubt, marked as decisive or not, or as confirmed."""
    doubts = {suspect: inputs.with_confirmation(suspect.doubt) for suspect in suspects}
    decisive = _decisive([s for s, d in doubts.items() if s.swaps and not d.confirmed_by], trial)
    return [replace(d, decisive=s in decisive, outcomes=decisive.get(s)) for s, d in doubts.items()]


def _decisive(suspects: Sequence[Suspect], trial: Trial) -> dict[Suspect, Text]:
    """Those that change the result alone, then with the rest of their series, then all together.

    What is left changes nothing in any of these ways, so confirming the others ends the hold.
    """
    trial = cache(trial)
    found: dict[Suspect, Text] = {}
    groupings: tuple[Callable[[Suspect], object], ...] = (id, lambda s: s.doubt.series, type)
    for group_of in groupings:
        groups: dict[object, list[Suspect]] = {}
        for suspect in suspects:
            if suspect not in found:
                groups.setdefault(group_of(suspect), []).append(suspect)
        for group in groups.values():
            if changed := next(filter(None, map(trial, variants(group))), None):
                found |= dict.fromkeys(group, changed)
    return found
