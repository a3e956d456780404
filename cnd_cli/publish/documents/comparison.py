"""A comparison of cases as a document: one table, and on a page each case's charts."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from cnd_cli.cases.comparison import ComparedCase, Comparison, FigureDifference
from cnd_cli.energy.options import Inflows
from cnd_cli.energy.stage import Floats
from cnd_cli.publish.blocks import (
    Bullets,
    Chart,
    ChartMark,
    ChartSeries,
    Row,
    Section,
    Table,
    Value,
)
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.parts import study_charts as charts
from cnd_cli.publish.documents.study import method_section, scope
from cnd_cli.publish.kinds import PlanningKind
from cnd_cli.translation.messages import Figure, as_text, formula, joined, tr, trc, trn
from cnd_cli.translation.text import Text, unique

_BASE = trc("case", "Base")
_NEVER = trc("first week", "none")
_DIFFERENCE = tr("difference")
_NOISE_MARK = "~"
# By JSON key: the label, the factor to its unit, and its decimals.
_AMOUNTS = {
    "cost_mcop": (tr("Cost, million COP"), 1, 0),
    "penalties_mcop": (tr("Penalties in that cost"), 1, 0),
    "thermal_gwh": (tr("Thermal, GWh"), 1, 0),
    "p_deficit": (tr("Odds of rationing, %"), 100, 1),
    "deficit_gwh": (tr("Rationing, GWh"), 1, 1),
    "lowest_level_pct": (tr("Lowest level, %"), 1, 1),
}
_FIRST_WEEKS = {
    "first_below_path": tr("First under the senda"),
    "first_below_car": tr("First under the CAR"),
}


def comparison_brief(comparison: Comparison) -> Document:
    """The cases and the table, as a terminal shows them."""
    study, cases = comparison.base.study, comparison.cases[1:]
    listed = [
        formula(
            "{}: {}. {}", _label(n), case.name, joined(case.report.changes if case.report else ())
        )
        for n, case in enumerate(cases, 1)
    ]
    return Document(
        PlanningKind.COMPARISON,
        study.day,
        scope(study),
        None,
        _headline(comparison),
        tr("These are what-ifs, and none can be published. The base is DATA as it stands."),
        (),
        (Section(None, (Bullets(tuple(listed)), _table(comparison))),),
        comparison.as_json(),
        comparison.csv_rows(),
        unique((*comparison.warnings, *comparison.screened.notes)),
    )


def comparison_page(comparison: Comparison) -> Document:
    brief = comparison_brief(comparison)
    of_cases = (
        Section(formula("{}: {}", _label(n), case.name), tuple(_charts(case)), side_by_side=True)
        for n, case in enumerate(comparison.cases[1:], 1)
    )
    warnings = [Section(tr("Warnings"), (Bullets(brief.warnings),))] * bool(brief.warnings)
    method = replace(
        method_section(comparison.base.study), heading=tr("The base's method"), folded=True
    )
    doubted = (tr("Some inputs are doubtful: see Warnings."),) * bool(comparison.screened.doubts)
    return replace(brief, sections=(*brief.sections, *of_cases, *warnings, method), status=doubted)


def _label(n: int) -> Text:
    return tr("Case {n}", n=n)


def _headline(comparison: Comparison) -> Text:
    more = [
        (found.value or 0, case)
        for case in comparison.cases[1:]
        if not (found := case.differences["cost_mcop"]).within_noise
    ]
    most_mcop, case = max(more, key=lambda each: each[0], default=(0, comparison.base))
    said = tr("No case is clearly dearer than the base")
    if most_mcop > 0:
        said = tr(
            "«{name}» adds the most cost: {more} million COP",
            name=case.name,
            more=Figure(most_mcop, 0),
        )
    is_converged = all(each.study.policy.converged for each in comparison.cases)
    return said if is_converged else tr("Not converged. {lowest}", lowest=said)


def _table(comparison: Comparison) -> Table:
    cases, rows = comparison.cases, []
    under = formula("\u00a0\u00a0{}", _DIFFERENCE)
    for key, (label, factor, places) in _AMOUNTS.items():
        # One series gives no odds.
        if key == "p_deficit" and len(comparison.base.study.series_names) == 1:
            continue
        amounts = (Figure(case.amount(key) * factor, places) for case in cases)
        moves = (_signed(case.differences[key], factor, places) for case in cases[1:])
        rows += [Row((label, *amounts), stressed=True), Row((under, "", *moves))]
    for key, label in _FIRST_WEEKS.items():
        if comparison.base.has_line(key):
            weeks: list[Value] = [case.first_week(key) or _NEVER for case in cases]
            moves = (
                _weeks_moved(case.differences[key], case.first_week(key)) for case in cases[1:]
            )
            rows += [Row((label, *weeks), stressed=True), Row((under, "", *moves))]
    if comparison.base.study.options.inflows == Inflows.MEAN:
        noise = tr(
            "The inflows are known in advance, so the differences are exact and show no risk."
        )
    else:
        noise = tr(
            "{mark} marks a difference within the noise: other series, or more iterations, could "
            "undo it.",
            mark=_NOISE_MARK,
        )
    meaning = tr(
        "Amounts are means over the series, for all the weeks. The odds are of rationing in any "
        "week. Levels and Sundays are those of the mean level."
    )
    headers = (as_text(""), _BASE, *map(_label, range(1, len(cases))))
    return Table(
        tr("Each case beside the base"),
        headers,
        tuple(rows),
        joined([noise, meaning, comparison.senda_caveat]),
        all_figures=True,
    )


def _marked(text: Text, found: FigureDifference) -> Text:
    return formula("{}{}", _NOISE_MARK, text) if found.within_noise else text


def _signed(found: FigureDifference, factor: int, places: int) -> Text:
    value = round((found.value or 0) * factor, places)
    return _marked(formula("{}{}", "+" * (value > 0), Figure(value, places)), found)


def _weeks_moved(found: FigureDifference, own: date | None) -> Text:
    if found.value is None:
        return _marked(trc("first week", "earlier") if own else trc("first week", "later"), found)
    weeks = int(found.value)
    count = trn("{n} week", "{n} weeks", abs(weeks))
    return (
        _marked(formula("{}{}", "+" if weeks > 0 else "-", count), found) if weeks else as_text("0")
    )


def _charts(case: ComparedCase) -> Iterator[Chart]:
    assert case.base is not None
    study, own, base = case.study, case.study.series, case.base.study.series
    days = charts.sundays(study)

    def beside_base(values: Floats, of_base: Floats) -> tuple[ChartSeries, ...]:
        mean, *band = charts.banded(values)
        other = ChartSeries(_BASE, ChartMark.FLOOR, charts.points(of_base.mean(axis=0)))
        return replace(mean, label=tr("This case")), *band, other

    def less_base(title: Text, unit: Text, values: Floats, of_base: Floats, caption: Text) -> Chart:
        moved = ChartSeries(
            tr("Case less base"), ChartMark.LINE, charts.points((values - of_base).mean(axis=0))
        )
        noise = case.noise(values, of_base)
        band = ChartSeries(
            tr("Noise"), ChartMark.ERROR_BAND, charts.points(-noise), charts.points(noise)
        )
        return Chart(title, unit, days, (moved, band) if noise.any() else (moved,), title, caption)

    senda = {day: pct for day, pct in zip(days, case.path_pct, strict=True) if not np.isnan(pct)}
    title = tr("Aggregate reservoir level")
    levels = (*beside_base(own.level_pct, base.level_pct), *charts.reference_levels(study, senda))
    yield Chart(
        title, charts.OF_CAPACITY, days, levels, title, tr("Each Sunday's level."), from_zero=False
    )
    title = tr("Thermal generation")
    thermal = beside_base(*(charts.a_day(study, each.thermal_gwh) for each in (own, base)))
    yield Chart(title, charts.GWH_A_DAY, days, thermal, title, tr("The mean of each week's days."))
    yield less_base(
        tr("Level, against the base"),
        tr("points"),
        own.level_pct,
        base.level_pct,
        tr(
            "Under zero, the case holds less water. The policy knows its case, so a worse one may "
            "hold more, to prepare."
        ),
    )
    yield less_base(
        tr("Cost, against the base"),
        tr("million COP"),
        own.cost_mcop.cumsum(axis=1),
        base.cost_mcop.cumsum(axis=1),
        tr("From the start to each Sunday, penalties included."),
    )
    if own.is_rationed.any() or base.is_rationed.any():
        title = tr("Odds of rationing")
        odds = beside_base(*(100 * each.is_rationed.mean(axis=0)[None] for each in (own, base)))
        caption = tr("Each week's share of the {count} series.", count=len(study.series_names))
        yield Chart(title, tr("% of the series"), days, odds, title, caption)
        title = tr("Rationing")
        deficit = beside_base(*(charts.a_day(study, each.deficit_gwh) for each in (own, base)))
        yield Chart(title, charts.GWH_A_DAY, days, deficit, title, tr("Demand that is not served."))
