"""`dispatch`, `storage` and `eve`: what rests on the day's offers."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.core.calendar import DAY, today
from cnd_cli.core.catalogue.market import HOURLY_DEMAND
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.dispatch.published import xm_thermal
from cnd_cli.dispatch.result import DispatchResult, compare_with_xm
from cnd_cli.measures.offer_steps import adjusted_market_day, what_if_names
from cnd_cli.screening import figures
from cnd_cli.translation.text import quoted

if TYPE_CHECKING:
    from cnd_cli.operations.answers import Answer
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
    from cnd_cli.operations.answers import storage_answer
    from cnd_cli.operations.programme import answered

    asked, adopted = _loaders(rules, what_if, seed)

    def answer(today: Dataset, bound: Dataset | None) -> "Answer[DailyStorage]":
        return storage_answer(today, rules, day, asked, thermal_gwh, bound, explain, adopted)

    def guarded(found: figures.Json) -> figures.Figures:
        return figures.order_figures(found) | figures.ledger_figures(found["net_stored"])

    return answered(data, rules, archive, day, answer, guarded, day - DAY)


def eve(
    data: Dataset,
    rules: Rules,
    day: date | None = None,
    what_if: Sequence[str] = (),
    seed: int = 0,
    explain: bool = False,
    archive: Path | None = None,
) -> "Answer[EveStatement]":
    from cnd_cli.operations.answers import eve_answer
    from cnd_cli.operations.programme import answered

    asked, adopted = _loaders(rules, what_if, seed)

    def answer(today: Dataset, bound: Dataset | None) -> "Answer[EveStatement]":
        return eve_answer(today, rules, day, asked, bound, explain, adopted)

    # With no date, the ledger runs to the last day that has a demand forecast.
    on = day or data.tolerant().last_day(HOURLY_DEMAND) or today()
    return answered(data, rules, archive, day, answer, figures.ledger_figures, on)
