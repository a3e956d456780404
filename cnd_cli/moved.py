"""Keeps the import paths of earlier releases working, after a module or a name has moved.

An old path gives the very same module, class or function as the new one. cnd itself uses none.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# Within cnd_cli: what a release had, and the module or `module:name` that it is today.
MOVED = {
    "api.given": "api.arguments",
    "api.given.Result": "api.arguments:HasJson",
    "cli.views.basis": "cli.views.answer",
    "core.config": "settings.rule_sets",
    "core.messages": "translation.messages",
    "core.options": "core.read_options",
    "core.serial": "core.serialise",
    "core.settings": "settings.cnd_yaml",
    "core.text": "translation.text",
    "core.text.days_text": "translation.messages:days_text",
    "core.text.fold": "core.names:fold",
    "core.text.name_key": "core.names:name_key",
    "core.text.runs_text": "translation.messages:runs_text",
    "core.tls": "tls",
    "core.translations": "translation.spanish",
    "core.yaml_file": "settings.yaml_file",
    "dispatch.comparison": "dispatch.result",
    "dispatch.comparison.Comparison": "dispatch.result:PriceComparison",
    "extracts.daily_files.imar.Row": "extracts.daily_files.imar:ImarRow",
    "extracts.fetch": "fetch",
    "extracts.fetch.client": "fetch.client",
    "extracts.fetch.client.Reply": "fetch.client:HttpReply",
    "extracts.fetch.connection": "fetch.client",
    "extracts.fetch.daily": "fetch.daily",
    "extracts.fetch.daily.Found": "fetch.daily:FoundFile",
    "extracts.fetch.downloads": "fetch.downloads",
    "extracts.fetch.outcome": "fetch.outcome",
    "extracts.fetch.outcome.Outcome": "fetch.outcome:SeriesOutcome",
    "extracts.fetch.plan": "fetch.plan",
    "extracts.fetch.plan.Span": "fetch.plan:FetchSpan",
    "extracts.fetch.portal": "fetch.portal",
    "extracts.fetch.portal.Entry": "fetch.portal:PortalEntry",
    "extracts.fetch.run": "fetch.run",
    "extracts.fetch.run.Report": "fetch.run:FetchReport",
    "extracts.fetch.sendas": "fetch.sendas",
    "extracts.fetch.sendas.Found": "fetch.sendas:FoundSenda",
    "extracts.fetch.series": "fetch.series",
    "extracts.fetch.series.Series": "fetch.series:XmSeries",
    "extracts.fetch.settings": "fetch.settings",
    "extracts.fetch.settings.Settings": "fetch.settings:FetchSettings",
    "extracts.fetch.store": "fetch.store",
    "extracts.fetch.store.Change": "fetch.store:StoreChange",
    "extracts.fetch.tables": "fetch.tables",
    "extracts.fetch.tables.Answer": "fetch.tables:ServiceAnswer",
    "extracts.settings_template": "settings.template",
    "extracts.sifting": "extracts.folder",
    "extracts.sifting.sifted": "extracts.folder:rows_and_faults",
    "extracts.tabular.origin.Origin": "extracts.tabular.origin:TableOrigin",
    "extracts.tabular.spans": "extracts.tabular.typed",
    "extracts.tabular.styles": "extracts.tabular.typed",
    "extracts.tabular.table.Table": "extracts.tabular.table:TypedTable",
    "extracts.tabular.workbook.Workbook": "extracts.tabular.workbook:InputWorkbook",
    "extracts.xm.download": "extracts.xm.table",
    "extracts.xm.download.Download": "extracts.xm.table:XmTable",
    "extracts.xm.download.downloads": "extracts.xm.table:xm_tables",
    "extracts.xm.plants.capacity_spans.Fleet": "extracts.xm.plants.capacity_spans:DailyFleet",
    "extracts.xm.plants.generation.Fleet": "extracts.xm.plants.generation:GenerationFiles",
    "extracts.xm.plants.generation.PlantDay": "extracts.xm.plants.generation:GeneratedDay",
    "extracts.xm.plants.values.Cells": "extracts.xm.plants.values:DayValues",
    "extracts.xm.reservoirs": "extracts.xm",
    "extracts.xm.reservoirs.paratec": "extracts.xm.paratec",
    "extracts.xm.stored": "extracts.xm.fetched_files",
    "extracts.xm.system.layouts.Measure": "extracts.xm.system.layouts:SystemSeries",
    "extracts.xm.system.sums.Part": "extracts.xm.system.sums:SeriesPart",
    "extracts.xm.system.sums.Parts": "extracts.xm.system.sums:SeriesParts",
    "mail.post": "mail.sender",
    "mail.post.Post": "mail.sender:Sender",
    "mail.record.Delivery": "mail.record:MailDelivery",
    "mail.record.Record": "mail.record:MailRecord",
    "mail.record.Status": "mail.record:MailStatus",
    "measures.menu.charge.Horizon": "measures.menu.charge:PaymentHorizon",
    "measures.menu.election.Status": "measures.menu.election:ReplyStatus",
    "measures.menu.periods.Span": "measures.menu.periods:AssignmentSpan",
    "measures.results.Result": "measures.results:MeasureResult",
    "measures.spot.declared": "measures.spot.costs",
    "measures.spot.settlement": "measures.spot.day",
    "measures.spot.settlement.Settlement": "measures.spot.day:SpotSettlement",
    "operations.checks": "operations.statute",
    "operations.cycle": "operations.run",
    "operations.cycle.Cycle": "operations.run:RunResult",
    "operations.demo.Tour": "operations.demo:DemoResult",
    "operations.demo.tour": "operations.demo:run_demo",
    "operations.menu.Lone": "operations.menu:SingleAssignment",
    "operations.parameters.InForce": "operations.parameters:RulesInForce",
    "outlook.history.History": "outlook.history:OutlookHistory",
    "outlook.odds": "outlook.forecast",
    "publish.archive.kept": "publish.archive.input_snapshot",
    "publish.archive.marks": "publish.archive.check_history",
    "publish.archive.marks.Mark": "publish.archive.check_history:ArchivedCheck",
    "publish.archive.marks.headline": "publish.archive.check_history:latest_check",
    "publish.archive.marks.marks": "publish.archive.check_history:archived_checks",
    "publish.archive.records.CheckMark": "publish.archive.records:CheckState",
    "publish.archive.records.Entry": "publish.archive.records:JournalEntry",
    "publish.archive.records.Span": "publish.archive.records:RunSpan",
    "publish.archive.result.Result": "publish.archive.result:StoredResult",
    "publish.archive.sent.answer_under": "operations.answers:answer_under",
    "publish.archive.verify.Finding": "publish.archive.verify:ArchiveFinding",
    "publish.catch_up": "publish.run.catch_up",
    "publish.changes": "publish.archive.changes",
    "publish.commands": "publish.run.suggested_commands",
    "publish.desk": "publish.run.day",
    "publish.desk.Desk": "publish.run.day:DayPublisher",
    "publish.documents.figures.Value": "publish.blocks:Value",
    "publish.documents.model.Bullets": "publish.blocks:Bullets",
    "publish.documents.model.Chart": "publish.blocks:Chart",
    "publish.documents.model.ChartMark": "publish.blocks:ChartMark",
    "publish.documents.model.ChartSeries": "publish.blocks:ChartSeries",
    "publish.documents.model.Mark": "publish.blocks:ChartMark",
    "publish.documents.model.Paragraph": "publish.blocks:Paragraph",
    "publish.documents.model.Row": "publish.blocks:Row",
    "publish.documents.model.Series": "publish.blocks:ChartSeries",
    "publish.documents.model.Table": "publish.blocks:Table",
    "publish.documents.parts.context.Context": "publish.documents.parts.context:SystemState",
    "publish.documents.parts.daily_results.Parts": "publish.documents.parts.daily_results:DayParts",
    "publish.documents.parts.figures": "publish.documents.figures",
    "publish.documents.parts.names": "publish.documents.names",
    "publish.documents.thermal_tables": "publish.documents.parts.thermal_tables",
    "publish.doubts": "publish.documents.doubts",
    "publish.draft": "publish.revision.draft",
    "publish.drift": "publish.run.drift",
    "publish.drift.Comparer": "publish.run.drift:DriftFinder",
    "publish.drift.Comparison": "publish.run.drift:DriftComparison",
    "publish.drift.mark_of": "publish.run.drift:check_state",
    "publish.editable": "publish.spreadsheets.editable",
    "publish.edition": "publish.revision.pending",
    "publish.edition.Drawn": "publish.revision.pending:RenderedRevision",
    "publish.edition.Edition": "publish.revision.pending:PendingRevision",
    "publish.edition.draw": "publish.revision.pending:render_revision",
    "publish.holds": "publish.revision.holds",
    "publish.notices": "publish.run.notices",
    "publish.press": "publish.revision.builder",
    "publish.press.Options": "publish.revision.builder:PublishOptions",
    "publish.press.Press": "publish.revision.builder:RevisionBuilder",
    "publish.press.Worth": "publish.revision.builder:ShouldReplace",
    "publish.render.edition": "publish.render.localised",
    "publish.render.edition.Edition": "publish.render.localised:LocalisedDocument",
    "publish.render.edition.Notice": "publish.render.localised:NoticeBox",
    "publish.report.Report": "publish.report:PublishReport",
    "publish.report.RunReport": "publish.run.report:RunReport",
    "publish.review": "publish.run.drift_check",
    "publish.review.Review": "publish.run.drift_check:DriftCheck",
    "publish.review.review": "publish.run.drift_check:check_drift",
    "publish.table_file": "publish.spreadsheets.table_file",
    "publish.workbook": "publish.spreadsheets.workbook",
    "publish.workers": "publish.processes",
    "screening.balance": "screening.detectors.balance",
    "screening.balance.Step": "screening.detectors.balance:BalanceStep",
    "screening.checks.Checks": "screening.checks:CheckScreener",
    "screening.decisions": "screening.detectors.decisions",
    "screening.decisions.Decisions": "screening.detectors.decisions:DecisionDetector",
    "screening.energy": "screening.detectors.energy",
    "screening.energy.Energy": "screening.detectors.energy:EnergyDetector",
    "screening.files": "screening.detectors.files",
    "screening.fleet": "screening.detectors.fleet",
    "screening.fleet.Spell": "screening.detectors.fleet:FleetSuspect",
    "screening.fleet.fleet_spells": "screening.detectors.fleet:fleet_suspects",
    "screening.judges": "screening.detectors.by_table",
    "screening.judges.Judges": "screening.detectors.by_table:Detectors",
    "screening.market": "screening.detectors.market",
    "screening.outages": "screening.detectors.outages",
    "screening.outages.outage_spells": "screening.detectors.outages:outage_suspects",
    "screening.past": "screening.inputs",
    "screening.past.Past": "screening.inputs:ScreeningInputs",
    "screening.past.Series": "screening.inputs:DailySeries",
    "screening.plans": "screening.detectors.plans",
    "screening.plans.Plans": "screening.detectors.plans:PlanDetector",
    "screening.prices": "screening.detectors.prices",
    "screening.prices.Prices": "screening.detectors.prices:PriceDetector",
    "screening.screen": "screening.screener",
    "screening.screen.Screen": "screening.screener:Screener",
    "screening.usual": "screening.detectors.usual",
    "screening.verdict": "screening.decisive",
    "screening.verdict.judged": "screening.decisive:doubts_of",
    "screening.water": "screening.detectors.water",
    "screening.water.Water": "screening.detectors.water:WaterDetector",
    "storage.answers": "operations.answers",
    "storage.basis": "operations.sent_comparison",
    "storage.basis.Basis": "operations.sent_comparison:SentComparison",
    "storage.basis.compared": "operations.sent_comparison:compare_with_sent",
    "storage.maximum.reserves.Reserve": "storage.maximum.reserves:HydroReserve",
    "storage.programme": "programme",
    "storage.programme.adjustments": "programme.adjustments",
    "storage.programme.adjustments.InForce": "programme.adjustments:TableInForce",
    "storage.programme.approved": "programme.approved",
    "storage.programme.as_sent": "programme.as_sent",
    "storage.programme.assumptions": "programme.assumptions",
    "storage.programme.assumptions.Origin": "programme.assumptions:ColumnOrigin",
    "storage.programme.balance": "programme.balance",
    "storage.programme.cycle": "programme.cycle",
    "storage.programme.demand": "forecast.demand",
    "storage.programme.explain": "programme.explain",
    "storage.programme.forecast": "forecast.result",
    "storage.programme.inflows": "forecast.inflows",
    "storage.programme.losses": "forecast.losses",
    "storage.programme.observed": "forecast.observed",
    "storage.programme.observed.Reservoir": "forecast.observed:ReservoirState",
    "storage.programme.orders": "statute.order_days",
    "storage.programme.plan": "programme.plan",
    "storage.programme.plan.Problem": "programme.plan:ThermalProblem",
    "storage.programme.remaining": "programme.tracking",
    "storage.programme.simulation": "programme.simulation",
    "storage.programme.table": "programme.table",
    "storage.programme.tracked": "programme.tracking_result",
    "storage.programme.tracking": "programme.tracking",
    "storage.released": "core.old_releases",
    "storage.released.as_released": "core.old_releases:rules_of_release",
    "storage.released.is_as_released": "core.old_releases:repeats_first_release",
    "storage.senda": "senda",
    "storage.senda.choices": "senda.choices",
    "storage.senda.choices.Hydrology": "senda.choices:HydrologyChoice",
    "storage.senda.deadlines": "senda.deadlines",
    "storage.senda.hydrology": "senda.assumptions",
    "storage.senda.model": "senda.model",
    "storage.senda.proposal": "senda.proposal",
    "storage.senda.seasons": "senda.seasons",
    "storage.senda.study": "senda.assumptions",
    "storage.senda.study.Study": "senda.assumptions:SendaAssumptions",
    "storage.senda.study.StudyDay": "senda.assumptions:SendaAssumedDay",
    "storage.senda.study.assemble_study": "senda.assumptions:assemble_assumptions",
    "storage.sent": "core.sent",
}

_PREFIX = "cnd_cli."


def _by_module() -> dict[str, dict[str, str]]:
    """For each of today's modules, the names that it used to have, and where they went."""
    found: dict[str, dict[str, str]] = {}
    for old, new in MOVED.items():
        parent, _, name = old.rpartition(".")
        found.setdefault(MOVED.get(parent, parent), {})[name] = new
    return found


_OLD_NAMES = _by_module()


def _resolve(place: str) -> object:
    module, _, name = place.partition(":")
    found = import_module(_PREFIX + module)
    return getattr(found, name) if name else found


def _old_name(module: str, name: str) -> object:
    if place := _OLD_NAMES[module.removeprefix(_PREFIX)].get(name):
        return _resolve(place)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _OldPathLoader(SourceFileLoader):
    """Puts today's module, which `path` names, in the place of the old one."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = import_module(self.path)


class _OldNamesLoader(SourceFileLoader):
    """Loads a module as usual, and lets it answer to the names that it has lost."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_old_name, self.name)


class _Finder:
    @staticmethod
    def find_spec(
        fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not fullname.startswith(_PREFIX):
            return None
        name = fullname.removeprefix(_PREFIX)
        if name in MOVED and ":" not in MOVED[name]:
            return ModuleSpec(fullname, _OldPathLoader(fullname, _PREFIX + MOVED[name]))
        spec = PathFinder.find_spec(fullname, path) if name in _OLD_NAMES else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _OldNamesLoader(fullname, spec.loader.path)
        return spec


def install() -> None:
    # First, or Python would load a moved package's modules a second time, under their old names.
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
