"""Our checks of 2023-2024 beside what XM and CREG are reported to have said, for each X."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract, Source
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.statute.levels import Condition, either
from cnd_cli.statute.timeline import Timeline

SWITCHES = ("check.friday_after_vigilancia", "risk_period.ends_on_vigilancia")
X_TRIED_PP = [Decimal(tenths) / 10 for tenths in range(61)]
EL_NINO = date(2023, 12, 1), date(2024, 4, 30)
WATCH, REPORTED, EASED = date(2024, 9, 24), date(2024, 9, 27), date(2024, 11, 22)
_LAST = date(2024, 12, 31)
_READ: tuple[Extract[Any], ...] = (
    weekly.VOLUME_GWH,
    weekly.CAPACITY_GWH,
    weekly.INFLOWS_GWH,
    weekly.MEAN_INFLOWS_GWH,
    weekly.MARGINAL_SCARCITY_PRICE_COP_KWH,
    weekly.PREDISPATCH,
    weekly.SENDA,
    DECISIONS,
)
# Our result in words, and whether it agrees.
Verdict = tuple[str, bool]


def _el_nino(timeline: Timeline) -> Verdict:
    checks = timeline.between(*EL_NINO)
    normal = sum(check.condition is Condition.NORMAL for check in checks)
    return f"normal at {normal} of {len(checks)} checks", normal == len(checks)


def _watch_on(day: date) -> Callable[[Timeline], Verdict]:
    def verdict(timeline: Timeline) -> Verdict:
        check = timeline.latest(day)
        return either(check.possible).en, check.condition is Condition.VIGILANCIA

    return verdict


def _first_risk(timeline: Timeline) -> Verdict:
    checks = timeline.between(WATCH - 3 * WEEK, EASED)
    day = next((check.day for check in checks if check.condition is Condition.RIESGO), None)
    return f"first on {day:%m-%d}" if day else "never certain", day is not None and day <= REPORTED


def _end(timeline: Timeline) -> Verdict:
    ending = timeline.regime(_LAST).last_ending
    return (f"on {ending.day:%m-%d}", ending.day == EASED) if ending else ("never", False)


STATEMENTS: Mapping[str, Callable[[Timeline], Verdict]] = {
    "No risk period from December 2023 to April 2024": _el_nino,
    "`vigilancia` before the change (our check of 09-24)": _watch_on(WATCH),
    "`riesgo` reported by 09-27": _first_risk,
    "`vigilancia` on 11-22": _watch_on(EASED),
    "The mechanism ends on 11-22": _end,
}


def tables_of(data: Dataset) -> dict[Extract[Any], list[Any]]:
    return {table: data.between(table, EL_NINO[0] - 10 * WEEK, _LAST + WEEK) for table in _READ}


def with_switches(rules: Rules) -> Rules:
    for name in SWITCHES:
        rules = rules.with_value(name, True)
    return rules


def verdicts(
    tables: Mapping[Extract[Any], list[Any]], rules: Rules, x_pp: Decimal
) -> dict[str, Verdict]:
    """Each statement, had X been `x_pp` in every week."""
    sundays = [day for day in days(EL_NINO[0] - 3 * WEEK, _LAST + DAY) if day.weekday() == SUNDAY]
    published = [weekly.PublishedX(day, x_pp, Source("benchmark")) for day in sundays]
    data = Dataset.of({**tables, weekly.PUBLISHED_X: published})
    timeline = Timeline(data, Rules(rules.name, rules.parameters))
    return {statement: judge(timeline) for statement, judge in STATEMENTS.items()}


def _over_x(by_x: Mapping[Decimal, dict[str, Verdict]], statement: str) -> str:
    parts = []
    for (words, agrees), run in groupby(by_x, lambda x_pp: by_x[x_pp][statement]):
        tried = list(run)
        where = "any X" if len(tried) == len(by_x) else f"X {tried[0]:.1f} to {tried[-1]:.1f}"
        parts.append(f"{where}: {words} ({'agrees' if agrees else '**differs**'})")
    return "; ".join(parts)


def _all_agree(by_x: Mapping[Decimal, dict[str, Verdict]]) -> str:
    runs = groupby(by_x, lambda x_pp: all(agrees for _, agrees in by_x[x_pp].values()))
    found = [list(run) for agrees, run in runs if agrees]
    return "; ".join(f"X {run[0]:.1f} to {run[-1]:.1f}" for run in found) or "for no X"


def report() -> str:
    tables, issued = tables_of(open_folder(real_data() / "2010-2026")), load_rules()
    columns = [
        {x_pp: verdicts(tables, rules, x_pp) for x_pp in X_TRIED_PP}
        for rules in (issued, with_switches(issued))
    ]
    rows = [[name, *(_over_x(by_x, name) for by_x in columns)] for name in STATEMENTS]
    rows.append(["All five agree", *map(_all_agree, columns)])
    return (
        markdown_table(("Reported", "The 2020 text", "With both switches"), rows) + "\n\n"
        f"X is held the same in every week, from 0 to {X_TRIED_PP[-1]} points in steps of 0.1. "
        "Dates are of 2024. CREG's confirmation of 09-28 is an input. Pre-dispatch prices are in "
        "hand only from 09-10 to 10-16, so a later `inferior` is riesgo or no_aplica."
    )


if __name__ == "__main__":
    print(report())
