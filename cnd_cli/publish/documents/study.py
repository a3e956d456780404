"""An energy study as a document: in brief, as a page, and as a workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from cnd_cli.cases.report import CaseReport
from cnd_cli.core.doubt import Screened
from cnd_cli.core.serialise import english
from cnd_cli.energy.options import Inflows
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.publish.blocks import Block, Bullets, KeyFigure, Paragraph, Section
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.parts import study_charts as charts
from cnd_cli.publish.documents.parts import study_tables as tables
from cnd_cli.publish.kinds import PlanningKind
from cnd_cli.translation.messages import Figure, joined, tr, trn
from cnd_cli.translation.text import Text, unique


@dataclass(frozen=True)
class StudyReport:
    """A study, with what is shown beside it."""

    study: EnergyStudy
    senda: charts.Senda = field(default_factory=dict)
    screened: Screened = field(default_factory=Screened)
    # Besides the study's own.
    other_warnings: tuple[Text, ...] = ()
    case: CaseReport | None = None

    @property
    def warnings(self) -> tuple[Text, ...]:
        of_case = self.case.all_warnings if self.case else ()
        return unique((*of_case, *self.study.warnings, *self.other_warnings))

    def weeks_json(self) -> list[dict[str, Any]]:
        weeks = zip(
            self.study.weeks_json(), charts.below_senda(self.study, self.senda), strict=True
        )
        return [
            week | {"path_pct": self.senda.get(week["last_day"]), "p_below_path": share}
            for week, share in weeks
        ]

    def as_json(self) -> dict[str, Any]:
        case = {"case": self.case.as_json()} if self.case else {}
        return (
            case
            | self.study.as_json()
            | {
                "weeks": self.weeks_json(),
                "doubts": self.screened.as_json(),
                "warnings": english(self.warnings),
            }
        )

    def csv_rows(self) -> Iterator[dict[str, Any]]:
        """A row for each week. The `mean` of `level_pct` is the column `level_pct_mean`."""
        for week in self.weeks_json():
            row: dict[str, Any] = {}
            for key, value in week.items():
                is_band = isinstance(value, dict)
                row |= {f"{key}_{k}": v for k, v in value.items()} if is_band else {key: value}
            yield row | ({"case": self.case.case.name} if self.case else {})

    def brief(self) -> Document:
        """The findings and the weeks, as a terminal shows them."""
        study, case = self.study, self.case
        return Document(
            PlanningKind.STUDY,
            study.day,
            joined([scope(study), case and case.title], ". "),
            None,
            _headline(study),
            joined(findings(study, self.senda)),
            tuple(key_figures(study)),
            (Section(None, (tables.weekly_table(study),)),),
            self.as_json(),
            list(self.csv_rows()),
            unique((*self.warnings, *self.screened.notes)),
            status=(*((case.title, *case.changes) if case else ()), study.policy.text),
        )

    def page(self) -> Document:
        study = self.study
        hydro, thermal = (tuple(charts.plant_charts(study, kind)) for kind in ("hydro", "thermal"))
        reservoirs = tuple(charts.reservoir_charts(study))
        return self._with_charts(
            Section(tr("Weeks"), (tables.weekly_table(study),), folded=True),
            Section(tr("Reservoirs"), (tables.reservoir_table(study),)),
            Section(tr("A chart of each reservoir"), reservoirs, side_by_side=True, folded=True),
            Section(tr("Plants"), (tables.plant_table(study),), folded=True),
            Section(tr("A chart of each hydro plant"), hydro, side_by_side=True, folded=True),
            Section(tr("A chart of each thermal plant"), thermal, side_by_side=True, folded=True),
        )

    def workbook(self) -> Document:
        """A sheet for each of a hundred charts would help nobody, so their data is in columns."""
        study = self.study
        blocks = (
            tables.full_weekly_table(study, self.senda),
            tables.daily_table(study, self.senda),
            tables.reservoir_table(study),
            tables.plant_table(study),
            *tables.weekly_detail_tables(study),
        )
        return self._with_charts(Section(None, blocks))

    def _with_charts(self, *details: Section) -> Document:
        study, brief = self.study, self.brief()
        told = [text for text in brief.warnings if text not in brief.status]
        operation: list[Block] = [*charts.operation_charts(study, self.senda)]
        operation.append(tables.cost_table(study))
        sections = (
            Section(None, (charts.level_chart(study, self.senda),)),
            Section(tr("Warnings"), (Bullets(tuple(told)),) if told else ()),
            Section(tr("Generation, cost and risk"), tuple(operation), side_by_side=True),
            *details,
            method_section(study),
        )
        doubted = [tr("Some inputs are doubtful: see Warnings.")] * bool(self.screened.doubts)
        return replace(
            brief,
            sections=tuple(section for section in sections if section.blocks),
            status=(*brief.status, *doubted),
        )


def scope(study: EnergyStudy) -> Text:
    count = len(study.series_names)
    inflows = {
        Inflows.MEAN: tr("the scenario's mean inflows"),
        Inflows.SYNTHETIC: trn(
            "{n} synthetic series of inflows", "{n} synthetic series of inflows", count
        ),
        Inflows.HISTORY: trn(
            "{n} recorded year of inflows", "{n} recorded years of inflows", count
        ),
    }
    return trn(
        "{n} week, to {last}, with {inflows}",
        "{n} weeks, to {last}, with {inflows}",
        len(study.weeks),
        last=study.weeks[-1].last_day,
        inflows=inflows[study.options.inflows],
    )


def _headline(study: EnergyStudy) -> Text:
    levels_pct = study.series.level_pct.mean(axis=0)
    lowest = tr(
        "The mean level is lowest on {day}, at {level}",
        day=study.weeks[int(levels_pct.argmin())].last_day,
        level=Figure(float(levels_pct.min()), 1, "%"),
    )
    return lowest if study.policy.converged else tr("Not converged. {lowest}", lowest=lowest)


def findings(study: EnergyStudy, senda: charts.Senda) -> Iterator[Text]:
    """Where the mean level starts and ends, and when it first falls under each reference."""
    levels_pct, days = study.series.level_pct.mean(axis=0).tolist(), charts.sundays(study)
    yield tr(
        "It starts from {start} on {day}, and ends at {end}.",
        start=Figure(study.start_level_pct, 1, "%"),
        day=study.start_day,
        end=Figure(levels_pct[-1], 1, "%"),
    )
    references: dict[Text, Sequence[Decimal | float | None]] = {
        tr("the senda"): [senda.get(day) for day in days],
        tr("the CAR"): [week.car_pct for week in study.weeks],
        tr("the necessary level"): [week.necessary_pct for week in study.weeks],
    }
    for name, limits_pct in references.items():
        margins_pp = {
            day: level_pct - float(limit_pct)
            for day, level_pct, limit_pct in zip(days, levels_pct, limits_pct, strict=True)
            if limit_pct is not None
        }
        # A level that the solver holds on the CAR is not under it.
        if under := [day for day, margin_pp in margins_pp.items() if round(margin_pp, 3) < 0]:
            yield tr("It is first under {reference} on {day}.", reference=name, day=under[0])
        elif len(margins_pp) == len(days):
            yield tr("It is never under {reference}.", reference=name)
        elif margins_pp:
            last = max(margins_pp)
            yield tr(
                "It is not under {reference}, which DATA gives up to {day}.",
                reference=name,
                day=last,
            )


def key_figures(study: EnergyStudy) -> Iterator[KeyFigure]:
    series, count = study.series, len(study.series_names)
    thermal_gwh = series.thermal_gwh.mean(axis=0)
    daily_gwh = charts.a_day(study, thermal_gwh)
    days = (study.weeks[-1].last_day - study.start_day).days
    yield KeyFigure(
        tr("Thermal generation"),
        Figure(float(thermal_gwh.sum()) / days, 1, "GWh"),
        tr(
            "a day on average, and {most} in the week to {day}",
            most=Figure(float(daily_gwh.max()), 1),
            day=study.weeks[int(daily_gwh.argmax())].last_day,
        ),
    )
    yield KeyFigure(
        tr("Expected cost"),
        Figure(study.cost_mcop["thermal"] + study.cost_mcop["deficit"], 0),
        tr("millions of COP, of thermal generation and rationing"),
    )
    deficit = Figure(float(series.deficit_gwh.sum(axis=1).mean()), 1, "GWh")
    if count == 1:
        yield KeyFigure(tr("Rationing"), deficit, tr("in the one series, which shows no risk"))
        return
    if study.weeks[0].car_pct is not None:
        below_pct = 100 * float(study.is_below_car.any(axis=1).mean())
        detail = tr("of the series, in at least one week")
        yield KeyFigure(
            tr("Under the CAR"), Figure(below_pct, tables.odds_places(study), "%"), detail
        )
    yield KeyFigure(
        tr("Rationing"),
        Figure(100 * float(series.is_rationed.any(axis=1).mean()), tables.odds_places(study), "%"),
        tr("of the series; {deficit} on average over all of them", deficit=deficit),
    )


def policy_text(study: EnergyStudy) -> Text:
    policy = study.policy
    low, high = (Figure(mcop, 0) for mcop in policy.interval_mcop)
    bounds = tr(
        "The method is stochastic dual dynamic programming (SDDP). Over the reported weeks and "
        "the tail, discounted, no policy can cost less than {bound} million COP. This one cost "
        "{cost} in simulation, with a 95 % interval from {low} to {high}.",
        bound=Figure(policy.lower_bound_mcop, 0),
        cost=Figure(policy.simulated_mcop, 0),
        low=low,
        high=high,
    )
    return policy.text if study.options.inflows == Inflows.MEAN else joined([bounds, policy.text])


def method_section(study: EnergyStudy) -> Section:
    blocks = (Paragraph(policy_text(study)), tables.assumption_table(study))
    return Section(tr("Method and assumptions"), blocks, small_print=True)
