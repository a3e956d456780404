"""A result under a case, beside the same without it, and without each of its changes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from cnd_cli.cases.apply import apply_case
from cnd_cli.cases.changes import PlanningCase
from cnd_cli.cases.report import CaseReport
from cnd_cli.cases.scope import Scope
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

T = TypeVar("T")
# Each change tried costs one more computation.
_MOST_TRIED = 8
_WORDS = {"warnings", "origins", "doubts", "explain", "assumptions", "differences"}


def _figures(found: Any) -> Any:
    """A result's JSON without its words, which name the changes whether or not they matter."""
    if isinstance(found, Mapping):
        return {key: _figures(value) for key, value in found.items() if key not in _WORDS}
    return list(map(_figures, found)) if isinstance(found, list) else found


def computed_under(
    case: PlanningCase,
    data: Dataset,
    rules: Rules,
    scope: Scope,
    compute: Callable[[Dataset, Rules], T],
) -> tuple[T, T | None, CaseReport]:
    """The result, the base's if it has one, and the changes that make no difference."""
    applied = apply_case(case, data, rules, scope)
    active = [n for n in range(len(case.changes)) if n not in applied.idle]

    def with_only(kept: list[int]) -> T | None:
        fewer = replace(case, changes=tuple(case.changes[n] for n in kept))
        try:
            other = apply_case(fewer, data, rules, scope)
            return compute(other.data, other.rules)
        except InputError:
            return None

    def figures(result: Any) -> Any:
        return result and _figures(result.as_json())

    try:
        result = compute(applied.data, applied.rules)
    except InputError as error:
        if not active or with_only([]) is None:
            raise
        kind = MissingDataError if isinstance(error, MissingDataError) else InputError
        name = quoted(case.name, 200)
        raise kind(tr("The case {name} has no result. {error}", name=name, error=error)) from None
    base, own = with_only([]) if active else result, figures(result)
    needless = active if figures(base) == own else []
    if not needless and 1 < len(active) <= _MOST_TRIED:
        needless = [n for n in active if figures(with_only([m for m in active if m != n])) == own]
    same = dict.fromkeys(needless, tr("The result is the same without it."))
    return result, base, CaseReport(case, {**applied.idle, **same}, applied.warnings)
