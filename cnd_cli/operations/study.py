"""`study`: the energy study, the doubts about its tables, and its files."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.cases.apply import apply_case
from cnd_cli.cases.changes import PlanningCase
from cnd_cli.cases.report import CaseReport
from cnd_cli.cases.scope import Scope, Subject
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.energy.options import OnProgress, StudyOptions
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.study import energy_study
from cnd_cli.extracts.study.view import study_view
from cnd_cli.operations.output import Output
from cnd_cli.publish.blocks import Blocks, Heading, PathLine, Tone
from cnd_cli.publish.documents.study import StudyReport
from cnd_cli.publish.kinds import Style
from cnd_cli.publish.study_files import STUDY_FILES, study_files
from cnd_cli.screening.screener import Screener
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Language, unique


@dataclass(frozen=True)
class StudyOutcome:
    report: StudyReport
    # The page comes first.
    written: tuple[Path, ...] = ()

    def as_json(self) -> dict[str, Any]:
        output = {"output": list(map(str, self.written))} if self.written else {}
        return self.report.as_json() | output

    def blocks(self) -> Blocks:
        """The findings come last, where a long table leaves them in view."""
        brief = self.report.brief()
        yield Heading(tr("Energy study of {day}: {scope}", day=brief.day, scope=brief.subtitle))
        yield from brief.sections
        yield Heading(
            brief.headline, Tone.PLAIN if self.report.study.policy.converged else Tone.ALARM
        )
        yield from (brief.summary, *brief.status)
        yield from brief.key_figures
        yield from (PathLine(tr("Written:"), path) for path in self.written)


def study(
    data: Dataset,
    rules: Rules,
    day: date,
    options: StudyOptions,
    output: Output | None = None,
    language: Language = "es",
    progress: OnProgress | None = None,
    case: PlanningCase | None = None,
) -> StudyOutcome:
    folder = output.folder_for(STUDY_FILES) if output else None
    view, about_case = study_view(data, day), None
    if case:
        applied = apply_case(case, view, rules, Scope(Subject.STUDY, day, options))
        view, rules = applied.data, applied.rules
        about_case = CaseReport(case, applied.idle, applied.warnings)
    found = Screener(view, rules).study(
        day, lambda seen: beside_senda(energy_study(seen, rules, day, options, progress), seen)
    )
    report = replace(found.required(), screened=found.screened, case=about_case)
    if not (output and folder):
        return StudyOutcome(report)
    # A reader of the files has no terminal to tell them what was odd in DATA's.
    filed = replace(report, other_warnings=unique((*data.warnings, *report.other_warnings)))
    files = {folder / name: each for name, each in study_files(filed, Style(language)).items()}
    output.write(files)
    return StudyOutcome(report, tuple(files))


def beside_senda(found: EnergyStudy, data: Dataset) -> StudyReport:
    """The senda is only shown, so one that cannot be read does not cost the study."""
    try:
        rows = data.between(SENDA, found.weeks[0].first_day, found.weeks[-1].last_day)
    except InputError as error:
        return StudyReport(found, other_warnings=(tr("The senda is not shown. {why}", why=error),))
    return StudyReport(found, {row.day: row.path_pct for row in rows})
