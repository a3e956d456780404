"""`--case` on `evaluate`, `replay`, `outlook`, `thermal` and `storage`.

Each function takes the command's own computation, and gives its result and what to say of the case.
With no case, it only computes.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, TypeVar

from cnd_cli.cases.changes import PlanningCase
from cnd_cli.cases.conditions import PairedCheck, paired
from cnd_cli.cases.report import CaseReport
from cnd_cli.cases.scope import Scope, Subject
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.operations.answers import Answer
    from cnd_cli.operations.answers import T as Figures
    from cnd_cli.operations.outlook import ScreenedOutlook
    from cnd_cli.operations.statute import Evaluation, ScreenedReplay
    from cnd_cli.programme import ThermalTable
    from cnd_cli.storage.eve import DailyStorage

T = TypeVar("T")
Compute = Callable[[Dataset, Rules], T]
UnderCase = tuple[T, CaseReport | None]


def _under(
    case: PlanningCase | None,
    data: Dataset,
    rules: Rules,
    scope: Scope,
    compute: Compute[T],
    beside: Callable[[T, T, CaseReport], CaseReport],
) -> UnderCase[T]:
    """`beside` takes the result and the base's, and adds to the report what it sees in them."""
    if case is None:
        return compute(data, rules), None
    from cnd_cli.cases.effects import computed_under

    result, base, report = computed_under(case, data, rules, scope, compute)
    if base is None:
        return result, replace(report, without=tr("Without the case there is no result."))
    return result, beside(result, base, report)


def _warning(report: CaseReport, text: Text | None) -> CaseReport:
    return replace(report, warnings=(*report.warnings, text)) if text else report


def evaluation(
    case: PlanningCase | None, data: Dataset, rules: Rules, compute: "Compute[Evaluation]"
) -> "UnderCase[Evaluation]":
    def beside(result: "Evaluation", base: "Evaluation", report: CaseReport) -> CaseReport:
        day, pair = result.check.day, PairedCheck(base.check.day, base.check, result.check)
        without = tr(
            "Without the case, the check of {day} is {outcome}.",
            day=pair.day,
            outcome=pair.outcomes[0],
        )
        # The latest check may be a Friday's on one side alone.
        why = PairedCheck(day, Timeline(data, rules).attempt(day), result.check).why_milder
        return _warning(replace(report, base=pair.base_json(), without=without), why)

    return _under(case, data, rules, Scope(Subject.CHECKS), compute, beside)


def replay(
    case: PlanningCase | None, data: Dataset, rules: Rules, compute: "Compute[ScreenedReplay]"
) -> "UnderCase[ScreenedReplay]":
    def beside(result: "ScreenedReplay", base: "ScreenedReplay", report: CaseReport) -> CaseReport:
        checks = paired(base.replay.checks, result.replay.checks)
        gone = [day for day, pair in checks.items() if pair.case is None]
        told = tr("These checks are due only without the case: {days}.", days=days_text(gone, 20))
        return _warning(replace(report, checks=checks), told if gone else None)

    return _under(case, data, rules, Scope(Subject.CHECKS), compute, beside)


def outlook(
    case: PlanningCase | None, data: Dataset, rules: Rules, compute: "Compute[ScreenedOutlook]"
) -> "UnderCase[ScreenedOutlook]":
    def beside(
        result: "ScreenedOutlook", base: "ScreenedOutlook", report: CaseReport
    ) -> CaseReport:
        weeks = list(zip(result.outlook.weeks, base.outlook.weeks, strict=True))
        eased = [
            own.day
            for (own, other), (before, other_before) in zip(weeks[1:], weeks, strict=False)
            if (own.p_inferior or 0) < (other.p_inferior or 0)
            and (before.x_pp or 0) < (other_before.x_pp or 0)
        ]
        why = tr(
            "On {days} the chance of inferior is lower than without the case, though the case is "
            "worse. A smaller X turns the week before from alerta to inferior, and by our reading "
            "of article 2.b only an alerta after another alerta counts as inferior.",
            days=days_text(eased),
        )
        without = tr("Without the case: {summary}", summary=base.outlook.sentence)
        return _warning(replace(report, without=without), why if eased else None)

    return _under(case, data, rules, Scope(Subject.OUTLOOK), compute, beside)


def table(
    case: PlanningCase | None,
    data: Dataset,
    rules: Rules,
    day: date,
    compute: "Compute[Answer[ThermalTable]]",
) -> "UnderCase[Answer[ThermalTable]]":
    def beside(
        _: "Answer[ThermalTable]", base: "Answer[ThermalTable]", report: CaseReport
    ) -> CaseReport:
        plan = base.result.plan
        without = tr(
            "Without the case, the week's total is {total} GWh and its shortfall {short} GWh.",
            total=Figure(plan.total_gwh),
            short=Figure(plan.shortfall_gwh),
        )
        figures = {"total_gwh": plan.total_gwh, "shortfall_gwh": plan.shortfall_gwh}
        return replace(report, base=figures, without=without)

    return _not_as_sent(*_under(case, data, rules, Scope(Subject.TABLE, day), compute, beside))


def order(
    case: PlanningCase | None,
    data: Dataset,
    rules: Rules,
    day: date,
    compute: "Compute[Answer[DailyStorage]]",
) -> "UnderCase[Answer[DailyStorage]]":
    def beside(
        _: "Answer[DailyStorage]", base: "Answer[DailyStorage]", report: CaseReport
    ) -> CaseReport:
        storage = base.result.storage
        without = tr(
            "Without the case, the maximum storage is {most} GWh, for {total} GWh of thermal.",
            most=Figure(storage.max_storage_gwh),
            total=Figure(storage.total_gwh),
        )
        figures = {
            "max_storage_gwh": storage.max_storage_gwh,
            "required_thermal_gwh": storage.total_gwh,
        }
        return replace(report, base=figures, without=without)

    return _not_as_sent(*_under(case, data, rules, Scope(Subject.ORDER, day), compute, beside))


def _not_as_sent(
    answer: "Answer[Figures]", report: CaseReport | None
) -> "UnderCase[Answer[Figures]]":
    """A case is no drift from what was sent, and calls for no correction."""
    sent = answer.comparison
    if report is None or not sent.archive:
        return answer, report
    # The first warning is the one that sums up the differences.
    sent = replace(sent, differences=(), warnings=sent.warnings[bool(sent.differences) :])
    aside = tr(
        "If this result was sent, it is set aside and computed again, with the case and without "
        "it. What was sent before it still binds."
    )
    return replace(answer, comparison=sent), _warning(report, aside)
