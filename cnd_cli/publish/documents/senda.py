"""The support document of a proposed senda (art. 5.a and 5.e).

It is read at CREG, so it names no command, option, table or file. It prints the reader's words of
each warning about the calculation, and only counts those about the files that were read.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.doubt import Screened
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.publish.blocks import Block, Bullets, KeyFigure, Paragraph, Section
from cnd_cli.publish.documents.figures import gwh, pct, span
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.parts import senda_assumptions as assumed
from cnd_cli.publish.documents.parts import senda_results as results
from cnd_cli.publish.documents.parts import study_tables
from cnd_cli.publish.documents.parts.study_inputs import input_tables
from cnd_cli.publish.documents.study import policy_text
from cnd_cli.publish.kinds import PlanningKind
from cnd_cli.senda.choices import Choices
from cnd_cli.senda.proposal import months_after
from cnd_cli.senda.result import (
    FROM_STUDY,
    SCREENING,
    ProposedDay,
    SendaProposal,
    as_published,
)
from cnd_cli.senda.seasons import season_of, senda_calendar
from cnd_cli.translation.messages import Figure, joined, tr, trc, trn
from cnd_cli.translation.text import Text, unique

_NOT_APPROVED = tr("It is a proposal: neither XM nor CREG has approved it or its model.")
_KEPT = tr(
    "The input data, the parameters and any random seed are kept with this proposal, so that it "
    "can be computed again."
)


@dataclass(frozen=True)
class SendaReport:
    proposal: SendaProposal
    choices: Choices
    rules: Rules
    # The days that were asked for. With None, those of the coming season (art. 5.b).
    asked: tuple[date, date] | None = None
    # By subject, the source that the proposer cites.
    sources: Mapping[str, str] = field(default_factory=dict)
    screened: Screened = field(default_factory=Screened)
    # Of the call and its files. They are in the operator's words alone.
    other_warnings: tuple[Text, ...] = ()

    @cached_property
    def days(self) -> Sequence[ProposedDay]:
        """Those that the document proposes. The rest of the horizon is context."""
        coming = senda_calendar(self.rules, self.proposal.day).next_season
        first, last = self.asked or (coming.first_day, coming.last_day)
        return [row for row in self.proposal.days if first <= row.day <= last] or self.proposal.days

    def page(self) -> Document:
        daily = results.daily_table(self.proposal, self.days)
        return self._document(Section(tr("Daily levels"), (daily,), small_print=True, folded=True))

    def workbook(self) -> Document:
        """With what is too long for a page."""
        proposal, study = self.proposal, self.proposal.study
        blocks: list[Block] = [results.daily_table(proposal, self.days)]
        blocks.append(results.balance_table(proposal))
        if study and proposal.tables:
            blocks += input_tables(proposal.tables)
            blocks += (study_tables.plant_table(study), *study_tables.weekly_detail_tables(study))
        return self._document(Section(None, tuple(blocks)))

    def _document(self, annex: Section) -> Document:
        proposal, days, study = self.proposal, self.days, self.proposal.study
        basis = assumed.SendaBasis(proposal, self.choices, self.rules, self.sources)
        warnings = unique(self._warnings())
        later = [results.horizon_chart(proposal)] if len(days) < len(proposal.days) else []
        thermal: tuple[Block, ...] = (
            results.thermal_chart(days),
            *results.fuel_tables(study, days),
        )
        stated: tuple[Block, ...] = (*basis.blocks(), *results.inflow_charts(study))
        method = (*map(Paragraph, self._method()), Paragraph(_KEPT))
        sections = (
            Section(None, (results.level_chart(proposal, days),)),
            Section(tr("Warnings"), (Bullets(warnings),) if warnings else ()),
            Section(tr("The senda, month by month"), (results.month_table(proposal, days), *later)),
            Section(tr("Thermal generation"), thermal),
            Section(tr("Assumptions (article 5, paragraph 1)"), stated),
            Section(tr("What the model leaves out"), (Bullets(tuple(basis.left_out())),)),
            Section(tr("Method"), method),
            annex,
        )
        first, last = days[0], days[-1]
        return Document(
            PlanningKind.SENDA,
            proposal.day,
            tr("Support document for {period}", period=self._period()),
            None,
            tr(
                "The senda goes from {start} on {first} to {end} on {last}",
                start=pct(as_published(first.path_pct)),
                first=first.day,
                end=pct(as_published(last.path_pct)),
                last=last.day,
            ),
            joined(self._summary()),
            tuple(self._key_figures()),
            tuple(section for section in sections if section.blocks),
            proposal.summary_json(),
            proposal.senda_rows(first.day, last.day),
            warnings,
            status=(joined([assumed.model_name(proposal), _NOT_APPROVED]),),
            addressee=tr("Energy and Gas Regulatory Commission (CREG)"),
        )

    def _period(self) -> Text:
        first, last = self.days[0].day, self.days[-1].day
        season = season_of(self.rules, first)
        if (season.first_day, season.last_day) != (first, last):
            return span(first, last)
        return joined([season.label, span(first, last)], ", ")

    def _summary(self) -> Iterator[Text]:
        days = self.days
        yield tr(
            "The senda is the daily level of the country's reservoirs, as a share of their useful "
            "capacity, against which the risk of shortage is judged. Following this one takes "
            "{thermal} of thermal generation a day, on average.",
            thermal=gwh(mean([row.balance.thermal_gwh for row in days]), 1),
        )
        margins_pp = [row.margin_pp for row in days if row.margin_pp is not None]
        if under := sum(margin_pp < 0 for margin_pp in margins_pp):
            yield trn(
                "On {n} day it is under the level necessary to serve demand to the end of the "
                "summer: see the warnings.",
                "On {n} days it is under the level necessary to serve demand to the end of the "
                "summer: see the warnings.",
                under,
            )
        elif margins_pp:
            yield tr(
                "It stays above the level necessary to serve demand to the end of the summer with "
                "{inflows}.",
                inflows=results.driest_inflows(self.proposal),
            )
        yield from self._beside_senda_in_force()

    def _beside_senda_in_force(self) -> Iterator[Text]:
        days = self.days
        gaps_pp = {
            r.day: as_published(r.path_pct) - r.in_force.path_pct for r in days if r.in_force
        }
        if not gaps_pp:
            yield _handover([row for row in self.proposal.days if row.day < days[0].day])
            return
        widest = max(gaps_pp, key=lambda day: abs(gaps_pp[day]))
        mean_pp = mean(gaps_pp.values())
        yield tr(
            "On average it is {mean} points {side} the senda in force, over the {count} days that "
            "both cover. They differ most on {day}, by {widest} points.",
            mean=Figure(abs(mean_pp), 2),
            side=trc("a senda", "below") if mean_pp < 0 else trc("a senda", "above"),
            count=len(gaps_pp),
            widest=Figure(abs(gaps_pp[widest]), 2),
            day=widest,
        )
        theirs_gwh = [r.in_force and r.in_force.thermal_gwh for r in days]
        if len(known_gwh := [each for each in theirs_gwh if each is not None]) == len(days):
            yield tr(
                "The senda in force has {thermal} of thermal generation a day.",
                thermal=gwh(mean(known_gwh), 1),
            )

    def _key_figures(self) -> Iterator[KeyFigure]:
        start, days = self.proposal.start, self.days
        real = tr("real, on {day}", day=start.day)
        yield KeyFigure(tr("Starting level"), pct(start.pct(start.volume_gwh)), real)
        low = min(days, key=lambda row: row.path_pct)
        when = tr("on {day}", day=low.day)
        yield KeyFigure(tr("Lowest level of the senda"), pct(as_published(low.path_pct)), when)
        needs = {row.day: row.necessary_pct for row in days if row.necessary_pct is not None}
        if needs:
            day = max(needs, key=needs.__getitem__)
            when = tr("on {day}", day=day) if needs[day] else tr("inflows and plants are enough")
            yield KeyFigure(tr("Highest necessary level"), pct(needs[day]), when)
        thermal_gwh = [row.balance.thermal_gwh for row in days]
        most = tr("a day on average, and {most} at most", most=Figure(max(thermal_gwh), 1))
        yield KeyFigure(tr("Thermal generation"), gwh(mean(thermal_gwh), 1), most)

    def _warnings(self) -> Iterator[Text]:
        proposal, study = self.proposal, self.proposal.study
        # The summary already says whose model it is.
        yield from (text for text in proposal.warnings if text not in (FROM_STUDY, SCREENING))
        yield from _study_warnings(study) if study else ()
        months = self.rules.integer("senda.horizon_months", proposal.day)
        # Whole weeks may end a little short of the months.
        if proposal.days[-1].day + WEEK < months_after(proposal.day, months) - DAY:
            yield tr(
                "The analysis ends on {last}, short of the {months} months that paragraph 1.v "
                "asks for.",
                last=proposal.days[-1].day,
                months=months,
            )
        yield from self.screened.notes
        if remarks := len(self.other_warnings):
            yield trn(
                "There is {n} further remark, on how the input data was read. It is kept with "
                "this proposal.",
                "There are {n} further remarks, on how the input data was read. They are kept "
                "with this proposal.",
                remarks,
            )

    def _method(self) -> Iterator[Text]:
        if self.proposal.study:
            yield from _study_method(self.proposal.study)
            return
        yield tr(
            "All reservoirs are taken as one. Each day its volume gains the inflows, and loses the "
            "losses and the demand that thermal and other plants do not serve. The senda is the "
            "path with the least and steadiest thermal generation that stays above the floor. It "
            "is the exact optimum of one quadratic programme, so there is no convergence to test."
        )
        yield tr(
            "The necessary level is the least from which demand can be served to the end of the "
            "next summer, with the assumed inflows and all the thermal generation possible. Drier "
            "inflows lower the senda, but raise this level. It is not given where that summer ends "
            "after the horizon."
        )


def _handover(earlier: Sequence[ProposedDay]) -> Text:
    """A proposal is usually for a season that the senda in force does not reach."""
    for row in reversed(earlier):
        if row.in_force:
            return tr(
                "The senda in force ends on {day} at {theirs}, when this calculation gives {ours}.",
                day=row.day,
                theirs=pct(row.in_force.path_pct),
                ours=pct(as_published(row.path_pct)),
            )
    return tr("No senda in force was available to compare with these days.")


def _study_warnings(study: EnergyStudy) -> Iterator[Text]:
    if study.policy.converged and study.policy.gap_pct:
        yield tr("The operating policy is not shown to be the best one: see the method.")
    if rationed := int(study.series.is_rationed.any(axis=1).sum()):
        yield tr(
            "There is rationing within the horizon in {rationed} of the {count} series of "
            "inflows: {deficit} on average over all of them.",
            rationed=rationed,
            count=len(study.series_names),
            deficit=Figure(float(study.series.deficit_gwh.sum(axis=1).mean()), 1, "GWh"),
        )


def _study_method(study: EnergyStudy) -> Iterator[Text]:
    yield tr(
        "The study finds, week by week, the operation of every reservoir and plant with the least "
        "expected cost of thermal generation, rationing and penalties for low levels. The senda is "
        "the mean of the aggregate level on each Sunday, with straight lines between Sundays."
    )
    yield policy_text(study)
    yield joined(
        [
            *(each.text for each in study.assumptions if each.name == "necessary"),
            tr(
                "A drought lowers a mean level, but raises this one. It is our reading of the "
                "level that secures supply, in article 1, and not an official figure."
            ),
        ]
    )
