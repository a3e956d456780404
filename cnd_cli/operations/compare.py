"""`compare`: the energy study of DATA and of each case, on the same random numbers."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.cases.apply import AppliedCase, apply_case
from cnd_cli.cases.changes import PlanningCase
from cnd_cli.cases.comparison import Comparison
from cnd_cli.cases.report import CaseReport
from cnd_cli.cases.scope import Scope, Subject
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import json_text
from cnd_cli.energy.checks import check_tables, table_warnings
from cnd_cli.energy.options import OnProgress, StudyOptions, StudyProgress
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.study import energy_study
from cnd_cli.energy.tables import StudyTables, read_tables
from cnd_cli.energy.workers import Workers
from cnd_cli.extracts.study.view import study_view
from cnd_cli.operations.output import Output
from cnd_cli.operations.study import beside_senda
from cnd_cli.publish.documents.comparison import comparison_page
from cnd_cli.publish.kinds import FileFormat, Style
from cnd_cli.publish.render import render_all
from cnd_cli.screening.screener import Screener
from cnd_cli.translation.messages import joined
from cnd_cli.translation.text import Language, unique

COMPARISON_FORMAT_VERSION = 1
COMPARISON_FILES = ("comparacion.html", "comparacion.json")


@dataclass(frozen=True)
class ComparisonOutcome:
    comparison: Comparison
    # The page comes first.
    written: tuple[Path, ...] = ()

    def as_json(self) -> dict[str, Any]:
        output = {"output": list(map(str, self.written))} if self.written else {}
        return self.comparison.as_json() | output


def compare(
    data: Dataset,
    rules: Rules,
    day: date,
    cases: Sequence[PlanningCase],
    options: StudyOptions,
    output: Output | None = None,
    language: Language = "es",
    progress: OnProgress | None = None,
) -> ComparisonOutcome:
    if not cases:
        raise UsageError("Give at least one case to compare with DATA.")
    folder = output.folder_for(COMPARISON_FILES) if output else None
    view = study_view(data, day)
    # Totals over other weeks could not be compared.
    options = replace(options, weeks=options.weeks or rules.integer("study.weeks", day))
    read = Screener(view, rules).study(day, lambda seen: _tables(seen, rules, day, options))
    has_minimums = any(plant.min_mw for plant in read.required().thermal)
    applied = _applied(cases, view, rules, Scope(Subject.STUDY, day, options))
    studies = _solved(
        [(view, rules), *((a.data, a.rules) for a in applied)], day, options, progress
    )
    base = beside_senda(studies[0], view)
    reports = [CaseReport(each.case, each.idle, each.warnings) for each in applied]
    found = Comparison.of(studies, reports, base.senda, read.screened, has_minimums)
    found = replace(found, other_warnings=base.other_warnings)
    if not (output and folder):
        return ComparisonOutcome(found)
    # A reader of the files has no terminal to tell them what was odd in DATA's.
    filed = replace(found, other_warnings=unique((*data.warnings, *found.other_warnings)))
    stored = {"format_version": COMPARISON_FORMAT_VERSION, "document": "comparacion"}
    contents = (
        *render_all(comparison_page(filed), [FileFormat.HTML], Style(language), None).values(),
        json_text(stored | filed.as_json()).encode(errors="backslashreplace"),
    )
    files = dict(zip((folder / name for name in COMPARISON_FILES), contents, strict=True))
    output.write(files)
    return ComparisonOutcome(found, tuple(files))


def _tables(data: Dataset, rules: Rules, day: date, options: StudyOptions) -> StudyTables:
    """All that a study reads. A Dataset loads when first asked, which two threads must not do."""
    tables = read_tables(data.as_of(day), rules, day, options)
    check_tables(tables, data, day, options.inflows)
    list(table_warnings(tables, data.as_of(day), day))
    return tables


def _applied(
    cases: Sequence[PlanningCase], data: Dataset, rules: Rules, scope: Scope
) -> list[AppliedCase]:
    """The errors of every case are told together, before the long work on any."""
    applied, errors = [], []
    for case in cases:
        try:
            applied.append(apply_case(case, data, rules, scope))
        except InputError as error:
            errors.append(error.text)
    if errors:
        raise InputError(joined(unique(errors), "\n"))
    return applied


def _solved(
    views: Sequence[tuple[Dataset, Rules]],
    day: date,
    options: StudyOptions,
    progress: OnProgress | None,
) -> list[EnergyStudy]:
    """A study draws from its seed alone, so neither its case nor its thread changes its numbers.

    `progress` hears of the earliest study still running, from that study's thread.
    """
    jobs = options.jobs or os.cpu_count() or 1
    each = replace(options, jobs=max(1, jobs // len(views)))
    running: set[int] = set()

    def solve(n: int) -> EnergyStudy:
        def tell(state: StudyProgress) -> None:
            workers.check()
            if progress and n == min(running.copy()):
                progress(replace(state, study=(n + 1, len(views))))

        running.add(n)
        try:
            return energy_study(*views[n], day, each, tell)
        finally:
            running.discard(n)

    with Workers(min(jobs, len(views))) as workers:
        return list(workers.map(solve, range(len(views))))
