"""cnd from Python. Results have the keys of `--format json`; errors derive from CndError."""

import json
from collections.abc import Sequence
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cnd_cli.core.calendar import parse_day, today
from cnd_cli.core.config import DEFAULT_RULES, load_rules
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, InputError, MissingDataError, ServiceError, UsageError
from cnd_cli.core.options import DateOrder, DecimalMark, ReadOptions
from cnd_cli.core.serial import english, json_text
from cnd_cli.core.text import quoted
from cnd_cli.extracts.folder import open_folder
from cnd_cli.operations import checks
from cnd_cli.publish.table_file import plain_columns

if TYPE_CHECKING:
    import pandas

__all__ = [
    "CndError",
    "InputError",
    "MissingDataError",
    "ServiceError",
    "UsageError",
    "dispatch",
    "evaluate",
    "load",
    "outlook",
    "replay",
    "thermal_table",
]

Day = date | str | None
RuleSet = str | Path
_DATE_COLUMNS = {
    "date",
    "period_end",
    "risk_period_start",
    "risk_period_ended",
    "hsin_from",
    "hsin_to",
}


def load(
    folder: str | PathLike[str], *, decimal: str | None = None, date_order: str | None = None
) -> Dataset:
    """A folder of extracts. Each file is read once, when it is first needed."""
    try:
        options = ReadOptions(
            DecimalMark(decimal) if decimal else None, DateOrder(date_order) if date_order else None
        )
    except ValueError:
        raise UsageError("decimal is 'point' or 'comma'; date_order is 'dmy' or 'mdy'.") from None
    return open_folder(Path(folder), options)


def evaluate(
    data: Dataset,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    assume_confirmed: bool = False,
) -> dict[str, Any]:
    """The latest check on or before `day`. Raises MissingDataError if it has no condition."""
    result = checks.evaluate(data, load_rules(rules), _day(day), assume_confirmed)
    return _plain(result.as_json(), data)


def replay(
    data: Dataset,
    first: Day = None,
    last: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    assume_confirmed: bool = False,
) -> "pandas.DataFrame":
    """A row for each check; `ne.level` is the column `ne_level`. Unknown values are missing.

    Warnings about the files, and the days that a default span leaves out, are in
    the frame's `attrs["warnings"]`.
    """
    import pandas

    start, end = (_day(day) if day else None for day in (first, last))
    if start and end and start > end:
        raise UsageError(f"first, {start}, is after last, {end}.")
    result = checks.replay(data, load_rules(rules), start, end, assume_confirmed)
    frame = pandas.DataFrame(plain_columns(list(result.rows())))
    for column in _DATE_COLUMNS & set(frame):
        frame[column] = pandas.to_datetime(frame[column])
    frame.attrs["warnings"] = english([*data.warnings, *result.replay.left_out])
    return frame


def outlook(
    data: Dataset, day: Day = None, weeks: int = 12, *, rules: RuleSet = DEFAULT_RULES
) -> dict[str, Any]:
    """The odds of each of the next `weeks` Tuesday checks."""
    from cnd_cli.outlook.forecast import outlook as odds

    return _plain(odds(data, load_rules(rules), _day(day), weeks).as_json(), data)


def thermal_table(
    data: Dataset, day: Day = None, *, rules: RuleSet = DEFAULT_RULES
) -> dict[str, Any]:
    """The thermal table for the week after `day`'s."""
    from cnd_cli.storage.answers import thermal_answer

    return _plain(thermal_answer(data, load_rules(rules), _day(day)).as_json(), data)


def dispatch(
    data: Dataset,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    what_if: Sequence[str] = (),
    seed: int = 0,
) -> dict[str, Any]:
    """The ideal pre-dispatch of `day`, under the measures in force and those in `what_if`."""
    from cnd_cli.dispatch.predispatch import predispatch
    from cnd_cli.measures.offer_steps import adjusted_market_day

    names = (what_if,) if isinstance(what_if, str) else tuple(what_if)
    market = adjusted_market_day(data, load_rules(rules), _day(day), what_if=names, seed=seed)
    return _plain(predispatch(market).as_json(), data)


def _day(day: Day) -> date:
    # A pandas Timestamp is a datetime.
    text = day.date() if isinstance(day, datetime) else day
    try:
        return parse_day(str(text)) if text else today()
    except ValueError as error:
        raise UsageError(f"{quoted(day)} is not a date: {error}.") from None


def _plain(payload: dict[str, Any], data: Dataset) -> dict[str, Any]:
    warnings = [*english(data.warnings), *payload["warnings"]]
    plain: dict[str, Any] = json.loads(json_text(payload | {"warnings": warnings}))
    return plain
