"""`demo`: each kind of work, on invented data."""

import shutil
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from cnd_cli.core.calendar import FRIDAY, TUESDAY, weekday_of
from cnd_cli.core.catalogue.weekly import VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import CndError, UsageError
from cnd_cli.core.files import bundled, write_atomically
from cnd_cli.core.rules import Rules
from cnd_cli.energy.options import OnProgress, StudyOptions
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.extracts.folder import open_folder
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.operations.study import study
from cnd_cli.outlook.forecast import outlook
from cnd_cli.outlook.result import Outlook
from cnd_cli.programme import ThermalTable, thermal_table
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.writer import check_destination
from cnd_cli.publish.kinds import DEMO_ISSUER, DocumentKind, Style
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import Progress, publish_days
from cnd_cli.publish.study_files import STUDY_PAGE, study_files
from cnd_cli.screening.screener import Screener
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.replay import replay
from cnd_cli.storage.eve import eve_statement
from cnd_cli.storage.eve.net import NetStored
from cnd_cli.translation.text import Language

_SLIP_GWH = Decimal(1000)
_STUDY_DAY = date(2026, 4, 27)
# A shorter and rougher study than the usual one, so that it takes a few seconds.
_STUDY_OPTIONS = StudyOptions(weeks=52, series=40)
_STUDY_RULES = (
    *("study.tail_weeks=24", "study.openings=5"),
    *("study.stop_rise_pct=2", "study.stop_iterations=10"),
)


@dataclass(frozen=True)
class DemoResult:
    # The Tuesdays on which the condition or the risk period first differs from before.
    checks: list[Check]
    outlook: Outlook
    table: ThermalTable
    net: NetStored
    doubt: Doubt
    data: Path
    index: Path
    report: Path
    study: EnergyStudy
    study_page: Path


def _lay_data(out: Path) -> Path:
    """Laid before the archive starts, which then takes the folder for the user's own."""
    manifests = (publication.manifest for publication in Archive(out).publications)
    if any(manifest and manifest.style.issuer != DEMO_ISSUER for manifest in manifests):
        raise UsageError("{out} holds real publications. Give the demo another --out.", out=out)
    check_destination(out, None)
    folder, fixtures = out / "datos-demo", bundled("fixtures")
    # File by file, since a copy of the tree would be as read-only as the installation.
    for source, target in ((fixtures / "season", folder), (fixtures / "history", folder / "antes")):
        for file in (path for path in source.rglob("*") if path.is_file()):
            copy = target / file.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    return folder


def _slip(data: Dataset, rules: Rules, check: Check) -> Doubt:
    """What screening says if the check's volume is mistyped."""
    (row,) = data.on(VOLUME_GWH, check.period_end)
    mistyped = data.replacing({VOLUME_GWH: {row.day: [row._replace(value=row.value + _SLIP_GWH)]}})
    return Screener(mistyped, rules).check(check.day).decisive[0]


def _study(folder: Path, language: Language | None, progress: OnProgress | None) -> EnergyStudy:
    data, rules = open_folder(bundled("fixtures") / "study"), load_rules(changes=_STUDY_RULES)
    report = study(data, rules, _STUDY_DAY, _STUDY_OPTIONS, progress=progress).report
    for name, content in study_files(report, Style(language or "es", DEMO_ISSUER)).items():
        write_atomically(folder / name, content)
    return report.study


def run_demo(
    out: Path,
    language: Language | None,
    progress: Progress,
    study_progress: Callable[[], AbstractContextManager[OnProgress | None]] = nullcontext,
) -> DemoResult:
    folder, study_folder = _lay_data(out), out / "estudio-demo"
    # Before the archive starts too.
    with study_progress() as on_progress:
        energy_study = _study(study_folder, language, on_progress)
    data, rules = open_folder(folder), load_rules()
    tuesdays = [check for check in replay(data, rules).checks if check.day.weekday() == TUESDAY]
    checks = [
        check
        for before, check in pairwise(tuesdays)
        if (before.condition, before.risk_period) != (check.condition, check.risk_period)
    ]
    risk = next(check for check in checks if check.condition is Condition.RIESGO)
    friday = weekday_of(risk.day, FRIDAY)
    days, options = (
        [friday, *(check.day for check in checks)],
        PublishOptions(language, DEMO_ISSUER),
    )
    report = publish_days(data, rules, out, days, options, folder, progress)
    for problem in (problem for outcome in report.outcomes for problem in outcome.problems):
        raise CndError("The demo could not publish everything: {problem}", problem=problem)
    (shown,) = (o for o in report.outcomes if o.key == (friday, DocumentKind.FRIDAY))
    return DemoResult(
        checks,
        outlook(data, rules, checks[0].day),
        thermal_table(data, rules, friday),
        eve_statement(data, rules, adjusted_market_day).net,
        _slip(data, rules, risk),
        folder,
        report.index,
        next(path for path in shown.paths if path.suffix == ".html"),
        energy_study,
        study_folder / STUDY_PAGE,
    )
