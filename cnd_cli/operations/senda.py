"""`senda propose`: the model, the proposal, and its files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, today
from cnd_cli.core.catalogue.study import FUELS, RESERVES
from cnd_cli.core.catalogue.weekly import SENDA, VOLUME_GWH
from cnd_cli.core.dataset import Dataset, Usage
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english, json_text
from cnd_cli.energy.options import Inflows, OnProgress, StudyOptions
from cnd_cli.energy.tables import read_tables
from cnd_cli.extracts.study.view import study_view
from cnd_cli.operations.output import Output
from cnd_cli.publish.archive.input_snapshot import tables_used
from cnd_cli.publish.archive.records import sha256
from cnd_cli.publish.documents.parts.senda_assumptions import SUBJECTS
from cnd_cli.publish.documents.senda import SendaReport
from cnd_cli.publish.kinds import FileFormat, Style
from cnd_cli.publish.render import render_all
from cnd_cli.publish.senda_record import RECORD_SUFFIX, SendaRecord, levels_of
from cnd_cli.publish.spreadsheets.editable import Rows, table_bytes
from cnd_cli.screening.screener import Screener
from cnd_cli.senda.choices import Choices, SendaModel
from cnd_cli.senda.from_study import STUDY_TABLES, has_rows, propose_from_study
from cnd_cli.senda.proposal import default_day, propose_senda
from cnd_cli.senda.result import SendaProposal
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted

# Above these, a choice is surely in another unit.
_MOST = {
    "inflow_pct": 500,
    "demand_gwh": 2000,
    "demand_growth_pct": 100,
    "other_gwh": 2000,
    "loss_pct": 100,
    "thermal_max_gwh": 1000,
    "floor_pct": 100,
}


@dataclass(frozen=True)
class ProposedSenda:
    proposal: SendaProposal
    # Those of senda.csv.
    rows: Rows
    written: list[Path]
    warnings: tuple[Text, ...]
    screened: Screened = field(default_factory=Screened)

    def as_json(self) -> dict[str, Any]:
        return self._with_own_keys(self.proposal.as_json())

    def summary_json(self) -> dict[str, Any]:
        return self._with_own_keys(self.proposal.summary_json())

    def _with_own_keys(self, payload: dict[str, Any]) -> dict[str, Any]:
        payload["warnings"] += english(self.warnings)
        payload["doubts"] = self.screened.as_json()
        return payload | ({"output": list(map(str, self.written))} if self.written else {})


class _Paths(NamedTuple):
    """No name or column of the others may pass for an extract's, as they may be put in DATA."""

    senda: Path
    summary: Path
    balance: Path
    pdf: Path
    html: Path
    workbook: Path
    record: Path

    @classmethod
    def of(cls, output: Output, day: date) -> "_Paths":
        target = output.path or Path(f"senda-propuesta-{day}")
        named = target.suffix.lower() in (".csv", ".xlsx") and not target.is_dir()
        path = target if named else target / "senda.csv"
        documents = (f"_soporte.{form}" for form in ("pdf", "html", "xlsx"))
        endings = (".json", f"_balance{path.suffix}", *documents, RECORD_SUFFIX)
        return cls(path, *(path.with_name(f"propuesta_{path.stem}{end}") for end in endings))


def study_options(
    weeks: int | None,
    series: int | None,
    seed: int | None,
    inflows: Inflows | None,
    jobs: int | None,
) -> StudyOptions | None:
    """None where the user gave none of them."""
    given = {"weeks": weeks, "series": series, "seed": seed, "inflows": inflows, "jobs": jobs}
    options: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    return StudyOptions(**options) if options else None


def cited_sources(given: Iterable[str]) -> dict[str, str]:
    """From each SUBJECT=TEXT of --source."""
    sources = {}
    for each in given:
        subject, _, text = (part.strip() for part in str(each).partition("="))
        if subject not in SUBJECTS or not text or subject in sources:
            raise UsageError(
                "--source is {value}. Write SUBJECT=TEXT, once for each of these that you cite: "
                "{subjects}.",
                value=quoted(each),
                subjects=", ".join(SUBJECTS),
            )
        sources[subject] = text
    return sources


def compute_proposal(
    data: Dataset,
    rules: Rules,
    day: date,
    choices: Choices,
    options: StudyOptions | None,
    progress: OnProgress | None = None,
) -> SendaProposal:
    """With no `options`, by the balance model."""
    if options is None:
        return propose_senda(data, rules, day, choices)
    return propose_from_study(data, rules, day, choices, options, progress)


def propose(
    data: Dataset,
    rules: Rules,
    day: date | None,
    choices: Choices,
    first: date | None = None,
    last: date | None = None,
    output: Output | None = None,
    *,
    model: SendaModel | None = None,
    study_options: StudyOptions | None = None,
    style: Style | None = None,
    sources: Mapping[str, str] | None = None,
    progress: OnProgress | None = None,
) -> ProposedSenda:
    _check_units(choices)
    options, warnings = _options_of_model(data, day or today(), model, study_options)
    if day is None:
        day, dated = default_day(data, rules, today(), RESERVES if options else VOLUME_GWH)
        warnings += dated
    view = study_view(data, day) if options else data
    paths = _Paths.of(output, day) if output else None
    if options:
        # What would refuse the result must not wait for a minute of solving.
        horizon = read_tables(view.as_of(day), rules, day, options).horizon
        span = _span(horizon.start_day + DAY, horizon.last_reported_day, first, last)
        if output and paths:
            _check_place(paths.senda, span, output, data)
            output.refuse_existing(paths)

    def recorded(watched: Dataset) -> tuple[SendaProposal, Usage]:
        recording, usage = watched.recording()
        return compute_proposal(recording, rules, day, choices, options, progress), usage

    found = Screener(view, rules).study(day, recorded)
    proposal, usage = found.required()
    span = _span(proposal.days[0].day, proposal.days[-1].day, first, last)
    own_file = paths.senda if paths and output and output.is_in_data(paths.senda) else None
    proposal, unread = _beside_senda_in_force(proposal, data, own_file, output)
    warnings += (*unread, *_unused_growth(proposal, choices))
    result = ProposedSenda(proposal, proposal.senda_rows(*span), [], warnings, found.screened)
    if not (output and paths):
        return result
    in_data = _check_place(paths.senda, span, output, data)
    # A reader of the files has no terminal to tell them what was odd in DATA's.
    filed = replace(result, warnings=(*warnings, *_about_others(data, paths)))
    report = SendaReport(
        proposal,
        choices,
        rules,
        span if first or last else None,
        sources or {},
        found.screened,
        filed.warnings,
    )
    files = _files(filed, report, paths, output, style or Style())
    hashes = {path.name: sha256(content) for path, content in files.items()}
    kept = SendaRecord(
        day, choices, options, tables_used(usage), rules, levels_of(proposal), hashes
    )
    files[paths.record] = kept.as_bytes()
    output.write(files)
    return replace(result, written=list(files), warnings=(*warnings, *in_data))


def _files(
    result: ProposedSenda, report: SendaReport, paths: _Paths, output: Output, style: Style
) -> dict[Path, bytes]:
    by_day = [row.as_json() for row in result.proposal.days]
    pages = render_all(report.page(), (FileFormat.PDF, FileFormat.HTML), style, None)
    workbook = render_all(report.workbook(), (FileFormat.XLSX,), style, None)
    return {
        paths.senda: table_bytes(result.rows, paths.senda, "senda", output.mark),
        paths.summary: json_text(result.summary_json()).encode(errors="backslashreplace"),
        paths.balance: table_bytes(by_day, paths.balance, "balance", output.mark),
        paths.pdf: pages[FileFormat.PDF],
        paths.html: pages[FileFormat.HTML],
        paths.workbook: workbook[FileFormat.XLSX],
    }


def _about_others(data: Dataset, paths: _Paths) -> list[Text]:
    """Less what is said of an earlier run's own files, so that a second run writes the same."""
    names = (paths.summary.name, paths.balance.name)
    return [text for text in data.warnings if not any(name in text.en for name in names)]


def _check_units(choices: Choices) -> None:
    for name, most in _MOST.items():
        if (value := getattr(choices, name) or 0) > most:
            raise UsageError(
                "{flag} is {value}, and must be at most {most}. Check its unit.",
                flag="--" + name.replace("_", "-"),
                value=str(value),
                most=most,
            )


def _options_of_model(
    data: Dataset, day: date, model: SendaModel | None, given: StudyOptions | None
) -> tuple[StudyOptions | None, tuple[Text, ...]]:
    """The study's options, or None for the balance model. An option of the study asks for it."""
    if model is SendaModel.BALANCE and given:
        raise UsageError(
            "--weeks, --series, --seed, --inflows and --jobs belong to the study. Leave them out, "
            "or leave out --model balance."
        )
    if model is SendaModel.STUDY or given:
        return given or StudyOptions(), ()
    # No release before the study read fuel prices, so an older folder keeps its model.
    if model is SendaModel.BALANCE or not has_rows(data, FUELS):
        return None, ()
    view = study_view(data, day)
    if lacking := [extract.name for extract in STUDY_TABLES if not has_rows(view, extract)]:
        warning = tr(
            "The balance model is used, as DATA lacks these tables of the energy study: {tables}.",
            tables=joined(lacking, ", "),
        )
        return None, (warning,)
    return StudyOptions(), ()


def _unused_growth(proposal: SendaProposal, choices: Choices) -> tuple[Text, ...]:
    listed = {row.month for row in proposal.scenario if row.demand_gwh is not None}
    is_all_listed = all(row.day.replace(day=1) in listed for row in proposal.days)
    warning = tr(
        "--demand-growth-pct changes nothing, as escenario gives the demand of every month. To "
        "replace that demand, give --demand-gwh too."
    )
    is_unused = choices.demand_growth_pct and choices.demand_gwh is None and is_all_listed
    return (warning,) if is_unused else ()


def _span(start: date, end: date, first: date | None, last: date | None) -> tuple[date, date]:
    """The days of senda.csv."""
    span = max(start, first or start), min(end, last or end)
    if span[0] > span[1]:
        raise UsageError(
            "--from and --to leave no day of the proposal, which runs from {first} to {last}.",
            first=start,
            last=end,
        )
    return span


def _beside_senda_in_force(
    proposal: SendaProposal, data: Dataset, own_file: Path | None, output: Output | None
) -> tuple[SendaProposal, tuple[Text, ...]]:
    """It is only shown, so one that cannot be read does not cost the proposal."""
    try:
        rows = data.between(SENDA, proposal.days[0].day, proposal.days[-1].day)
    except InputError as error:
        return proposal, (tr("The senda is not shown. {why}", why=error),)
    if own_file and output and (folder := output.data_folder):
        rows = [row for row in rows if not _is_from(row, folder, own_file)]
    return proposal.beside(rows), ()


def _is_from(row: Any, folder: Path, path: Path) -> bool:
    return bool((folder / row.source.file).resolve() == path.resolve())


def _check_place(
    path: Path, span: tuple[date, date], output: Output, data: Dataset
) -> tuple[Text, ...]:
    """Inside DATA, two sendas for one day would stop every other command."""
    if not (output.data_folder and output.is_in_data(path)):
        return ()
    for row in data.between(SENDA, *span):
        if not _is_from(row, output.data_folder, path):
            raise UsageError(
                "{path} would be inside DATA, where {file} already gives the senda of {day}. "
                "Nothing was written. Give an --output outside DATA, or a later --from.",
                path=path,
                file=row.source.file,
                day=row.day,
            )
    return (
        tr("{path} is inside DATA, so the other commands now take it as the senda.", path=path),
    )
