"""All that `thermal`, `track`, `storage` and `eve` give, with or without an archive.

`data` is today's extracts, and `bound` the same with an archive's rows laid over them. Where
`load_day` holds a what-if, `load_adopted` is the loader without it.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.money import ZERO
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.dispatch.result import measures_cell
from cnd_cli.operations.sent_comparison import Figures, SentComparison, compare_with_sent
from cnd_cli.programme import ThermalTable, Tracking, thermal_table
from cnd_cli.programme.cycle import standing_table
from cnd_cli.programme.explain import explain_table, explain_tracking
from cnd_cli.storage.eve import DailyStorage, EveStatement, daily_storage, eve_statement
from cnd_cli.storage.eve.daily import follow_up
from cnd_cli.storage.maximum.explain import explain as explain_storage
from cnd_cli.translation.text import Text, unique

T = TypeVar("T", ThermalTable, Tracking, DailyStorage, EveStatement)
# Added since the first release. They go last, as a script may read a CSV by position.
_LATER_COLUMNS = {"displaced_gwh", "overshoot_gwh", "origin"}
_LATER_COLUMNS |= {"predispatch_gwh", "predispatch_difference_gwh", "xm_predispatch_gwh"}


@dataclass(frozen=True)
class Answer(Generic[T]):
    result: T
    comparison: SentComparison
    steps: Step | None = None
    # The same with no what-if, where one was asked for.
    without: T | None = None
    # The JSON keys, and the cells of each CSV row, that go with the result's own.
    keys: Mapping[str, Any] = field(default_factory=dict)
    cells: Mapping[str, Any] = field(default_factory=dict)
    screened: Screened = field(default_factory=Screened)

    @property
    def warnings(self) -> tuple[Text, ...]:
        return unique([*self.result.warnings, *self.comparison.warnings])

    def as_json(self) -> dict[str, Any]:
        return {
            **self.result.as_json(),
            **self.keys,
            **self.comparison.as_json(),
            "warnings": english(self.warnings),
            "doubts": self.screened.as_json(),
            **({"explain": self.steps.as_json()} if self.steps else {}),
        }

    def csv_rows(self) -> list[dict[str, Any]]:
        rows = [{**row, **self.cells} for row in self.result.csv_rows()]
        header = sorted({key: None for row in rows for key in row}, key=_LATER_COLUMNS.__contains__)
        return [{key: row.get(key) for key in header} for row in rows]


def _comparison(
    bound: Dataset | None,
    sent: bool,
    figures: Callable[[T], Figures],
    result: T,
    today: Callable[[], T],
) -> SentComparison:
    """Where an archive binds `result`, its figures beside those that today's data gives."""
    return (
        compare_with_sent(sent, figures(result), lambda: figures(today()))
        if bound
        else SentComparison(archive=False)
    )


def _table_figures(table: ThermalTable) -> Figures:
    return {(row.day, "thermal_gwh"): row.thermal_gwh for row in table.days}


def thermal_answer(
    data: Dataset, rules: Rules, day: date, bound: Dataset | None = None, explain: bool = False
) -> Answer[ThermalTable]:
    table = standing_table(bound or data, rules, day)
    sent = table.sent is not None
    comparison = _comparison(
        bound, sent, _table_figures, table, lambda: thermal_table(data, rules, table.day)
    )
    return Answer(table, comparison, explain_table(table) if explain else None)


def _tracking_figures(tracking: Tracking) -> Figures:
    return {(row.day, "programmed_gwh"): row.programmed_gwh for row in tracking.days}


def track_answer(
    data: Dataset,
    rules: Rules,
    day: date,
    load_day: LoadDay,
    bound: Dataset | None = None,
    explain: bool = False,
) -> Answer[Tracking]:
    tracking = follow_up(bound or data, rules, day, load_day)
    sent = tracking.table.sent is not None
    comparison = _comparison(
        bound, sent, _tracking_figures, tracking, lambda: follow_up(data, rules, day, load_day)
    )
    return Answer(tracking, comparison, explain_tracking(tracking) if explain else None)


def _storage_figures(result: DailyStorage) -> Figures:
    storage, net = result.storage, result.net
    return {
        (storage.day, "required_thermal_gwh"): storage.total_gwh or ZERO,
        (storage.day, "max_storage_gwh"): storage.max_storage_gwh,
        (storage.day, "equivalent_gwh"): storage.equivalent_gwh,
        **{(storage.day, f"stored_gwh ({r.name})"): r.stored_gwh for r in storage.resources},
        (net.through, "net_gwh"): net.net_gwh,
    }


def storage_answer(
    data: Dataset,
    rules: Rules,
    day: date,
    load_day: LoadDay,
    total_gwh: Decimal | None = None,
    bound: Dataset | None = None,
    explain: bool = False,
    load_adopted: LoadDay | None = None,
) -> Answer[DailyStorage]:
    def compute(source: Dataset, loader: LoadDay = load_day) -> DailyStorage:
        return daily_storage(source, rules, day, loader, total_gwh, load_adopted)

    result = compute(bound or data)
    storage = result.storage
    comparison = _comparison(
        bound, storage.sent is not None, _storage_figures, result, lambda: compute(data)
    )
    answer = Answer(
        result, comparison, keys={"without_what_if": None}, cells=measures_cell(storage.measures)
    )
    if explain:
        steps = explain_storage(storage, rules.text("storage.selection_order", day))
        answer = replace(answer, steps=steps.with_children(*result.inputs))
    if load_adopted is None:
        return answer
    without = compute(bound or data, load_adopted)
    other = without.storage
    totals = other.totals_json() | {"equivalent_gwh": other.equivalent_gwh} | other.base_json()
    return replace(
        answer,
        without=without,
        keys={"without_what_if": totals, **storage.base_json()},
        cells={"without_what_if_max_storage_gwh": other.max_storage_gwh, **answer.cells},
    )


def _ledger_figures(statement: EveStatement) -> Figures:
    figures: dict[tuple[date, str], Decimal] = defaultdict(Decimal)
    for commitment in statement.commitments:
        figures[commitment.day, f"stored_gwh ({commitment.resource})"] += commitment.stored_gwh
    net = statement.net
    return figures | {
        (net.through, "net_gwh"): net.net_gwh,
        (net.through, "equivalent_gwh"): net.equivalent_gwh,
    }


def eve_answer(
    data: Dataset,
    rules: Rules,
    day: date | None,
    load_day: LoadDay,
    bound: Dataset | None = None,
    explain: bool = False,
    load_adopted: LoadDay | None = None,
) -> Answer[EveStatement]:
    result = eve_statement(bound or data, rules, load_day, day, load_adopted)
    today = partial(eve_statement, data, rules, load_day, result.net.through + DAY, load_adopted)
    comparison = _comparison(bound, True, _ledger_figures, result, today)
    without = eve_statement(bound or data, rules, load_adopted, day) if load_adopted else None
    return Answer(
        result,
        comparison,
        result.explain() if explain else None,
        without,
        {"without_what_if": without.totals_json() if without else None},
        measures_cell(result.measures),
    )


def answer_under(
    data: Dataset, root: Path, day: date | None, answer: Callable[[Dataset], Answer[T]]
) -> Answer[T]:
    """The answer for the bound data. Damage is met as it is computed, so it is told after."""
    from cnd_cli.publish.archive.contents import Archive, existing_archive
    from cnd_cli.publish.archive.sent import Sent

    archive: Archive = existing_archive(root)
    found: Answer[T] = answer(Sent(archive).over(data, day or date.max))
    warnings = (*found.comparison.warnings, *archive.warnings())
    return replace(found, comparison=replace(found.comparison, warnings=warnings))
