"""New values for the remaining days of a week that is off course (annex 3, section 4)."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text
from cnd_cli.storage.programme.assumptions import propose_days
from cnd_cli.storage.programme.observed import last_reservoir
from cnd_cli.storage.programme.plan import Plan, check_demand_is_met, least_thermal
from cnd_cli.storage.programme.simulation import pose
from cnd_cli.storage.programme.table import ThermalTable


def _solve_again(
    data: Dataset, rules: Rules, day: date, table: ThermalTable, settled_gwh: Mapping[date, Decimal]
) -> tuple[Plan, tuple[Text, ...]]:
    """Approved assumptions stay as approved; proposed ones are proposed again."""
    start = last_reservoir(data, rules, day)
    if table.assumptions.approved:
        rest = tuple(
            replace(row, thermal_gwh=settled_gwh.get(row.day, row.thermal_gwh))
            for row in table.assumptions.days
            if row.day > start.day
        )
        assumptions = replace(table.assumptions, days=rest, warnings=start.warnings)
    else:
        assumptions = propose_days(data, rules, day, start, day + DAY, settled_gwh)
    plan = least_thermal(pose(data, rules, start, assumptions, table.target))
    check_demand_is_met(plan, rules, day)
    return plan, assumptions.warnings


def remaining_days(
    data: Dataset, rules: Rules, day: date, table: ThermalTable, settled_gwh: Mapping[date, Decimal]
) -> tuple[Plan | None, tuple[Text, ...]]:
    """The table's rule again, from the latest volume, for the days after `day`.

    `settled_gwh` is the week's thermal up to `day`, whose dispatch is already made. The follow-up
    is due every day, so bad input here is a warning and does not stop it.
    """
    try:
        return _solve_again(data, rules, day, table, settled_gwh)
    except InputError as error:
        warning = tr("No values can be proposed for the remaining days. {error}", error=error.text)
        return None, (warning,)
