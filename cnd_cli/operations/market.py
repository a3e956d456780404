"""`dispatch`, `storage` and `eve`: what rests on the day's offers."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import quoted
from cnd_cli.dispatch.comparison import compare_with_xm
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.dispatch.published import xm_thermal
from cnd_cli.dispatch.result import DispatchResult
from cnd_cli.measures.offer_steps import adjusted_market_day, what_if_names

if TYPE_CHECKING:
    from cnd_cli.storage.answers import Answer
    from cnd_cli.storage.eve import DailyStorage, EveStatement


def _loaders(rules: Rules, what_if: Sequence[str], seed: int) -> tuple[LoadDay, LoadDay | None]:
    """Offers under the measures asked for and, if any is, under the adopted ones alone."""
    # Checked here, since a recorded ledger or a day of rationing never loads an offer.
    names = what_if_names(rules)
    if unknown := [name for name in what_if if name not in names]:
        raise UsageError(
            "--what-if is {value}, and must be one of {names}.",
            value=quoted(unknown[0]),
            names=", ".join(names),
        )
    adopted = partial(adjusted_market_day, seed=seed)
    return partial(adopted, what_if=tuple(what_if)), adopted if what_if else None


def dispatch(
    data: Dataset, rules: Rules, day: date, what_if: Sequence[str] = (), seed: int = 0
) -> DispatchResult:
    asked, adopted = _loaders(rules, what_if, seed)
    result = predispatch(asked(data, rules, day))
    without = predispatch(adopted(data, rules, day)) if adopted else None
    compared = compare_with_xm(data, rules, without or result)
    return DispatchResult(result, without, compared, xm_thermal(data, day))


def storage(
    data: Dataset,
    rules: Rules,
    day: date,
    thermal_gwh: Decimal | None = None,
    what_if: Sequence[str] = (),
    seed: int = 0,
    explain: bool = False,
    archive: Path | None = None,
) -> "Answer[DailyStorage]":
    from cnd_cli.operations.programme import answered
    from cnd_cli.storage.answers import storage_answer

    asked, adopted = _loaders(rules, what_if, seed)
    answer = partial(storage_answer, data, rules, day, asked, thermal_gwh)
    return answered(data, archive, day, lambda bound: answer(bound, explain, adopted))


def eve(
    data: Dataset,
    rules: Rules,
    day: date | None = None,
    what_if: Sequence[str] = (),
    seed: int = 0,
    explain: bool = False,
    archive: Path | None = None,
) -> "Answer[EveStatement]":
    from cnd_cli.operations.programme import answered
    from cnd_cli.storage.answers import eve_answer

    asked, adopted = _loaders(rules, what_if, seed)
    answer = partial(eve_answer, data, rules, day, asked)
    return answered(data, archive, day, lambda bound: answer(bound, explain, adopted))
