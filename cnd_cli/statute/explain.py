"""A check as a tree: from the condition down to each input, with its article and its file."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.core.text import number
from cnd_cli.core.trace import Step
from cnd_cli.statute.check import Check
from cnd_cli.statute.gaps import Gap
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import PriceLevel, ReservoirLevel
from cnd_cli.statute.margins import days_to_other_price_level, other_readings, reservoir_margins
from cnd_cli.statute.price_index import PeakDay, PriceIndex
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex
from cnd_cli.statute.threshold import Threshold, XSource


def _article(part: str) -> str:
    return f"CREG 209/2020 art. {part}"


def _shown(value: Decimal | None) -> str:
    return "?" if value is None else number(value)


def hsin_text(hsin: Hydrology) -> str | None:
    """HSIN, or the bound that settles its side of the threshold."""
    if hsin.pct is not None:
        return f"{number(hsin.pct)} %"
    if hsin.is_low is None:
        return None
    low, high = hsin.range_pct
    return f"at most {_shown(high)} %" if hsin.is_low else f"at least {number(low)} %"


def _missing(gaps: Sequence[Gap]) -> list[Step]:
    return [Step(f"Missing: {gap.en}") for gap in gaps]


def explain(check: Check, data: Dataset, rules: Rules) -> Step:
    cause = f"NE {check.ne.level or 'unknown'}, PBP {check.pbp.level or 'unknown'}"
    if ReservoirLevel.ALERTA in check.ne.possible:
        cause += f", HSIN {hsin_text(check.hsin) or 'unknown'}"
    if check.regime.rationing:
        cause = "the statute does not apply during programmed rationing"
    children = [
        _ne(check.ne),
        _pbp(check.pbp),
        _hsin(check.hsin),
        *_regime(check.regime),
        Step("Margins", list(_margins(check))),
        _readings(check, data, rules),
    ]
    label = f"Condition on {check.day}: {check.condition or 'none'} ({cause})"
    return Step(label, children, _article("3"))


def _ne(ne: ReservoirIndex) -> Step:
    label, children = f"NE: {ne.level or 'unknown'}", [_raw(ne.raw)]
    if ne.previous:
        before = f"the check of {ne.previous.check_day} was a raw {ne.previous.level or 'unknown'}"
        if ne.level is ReservoirLevel.INFERIOR:
            label += ", by the two-checks rule"
        children.append(Step(f"Two checks: {before}", [_raw(ne.previous)], _article("2.b.2")))
    return Step(label, children, _article("2.b"))


def _raw(raw: RawLevel) -> Step:
    real, senda = f"real {_shown(raw.volume_pct)}", f"senda {_shown(raw.path_pct)}"
    floor = f"senda - X {_shown(raw.floor_pct)}"
    if raw.x.is_narrowed and raw.path_pct is not None:
        low, high = raw.x.range_pp
        floor = f"senda - X ({number(raw.path_pct - high)} to {number(raw.path_pct - low)})"
    test = {
        ReservoirLevel.SUPERIOR: f"{real} > {senda}",
        ReservoirLevel.ALERTA: f"{floor} <= {real} <= {senda}",
        ReservoirLevel.INFERIOR: f"{real} < {floor}",
        None: f"{real}, {senda}, {floor}",
    }[raw.level]
    always = raw.always_superior_pct
    if always is not None and raw.volume_pct is not None and raw.volume_pct >= always:
        test = f"{real} >= {always}, which is superior whatever the senda"
    children = _missing(raw.own_gaps)
    if raw.volume and (capacity := raw.x.capacity):
        formula = f"{number(raw.volume.value)} / {number(capacity.value)} x 100"
        inputs = [_input("Useful volume", raw.volume), _input("Useful capacity", capacity)]
        children.append(Step(f"real = {formula} = {_shown(raw.volume_pct)} %", inputs))
    if raw.senda:
        children.append(Step(f"senda = {raw.senda.path_pct:f} %", source=raw.senda.source))
    label = f"Raw level on {raw.day}: {raw.level or 'unknown'}, as {test}"
    return Step(label, [*children, _x(raw.x)], _article("2.b"))


def _input(name: str, row: Daily) -> Step:
    return Step(f"{name} on {row.day} = {number(row.value)} GWh", source=row.source)


def _x(x: Threshold) -> Step:
    week = f"{x.week_start} to {x.week_start + WEEK - DAY}"
    senda_days = [
        Step(f"{r.day}: {_shown(r.thermal_gwh)} GWh", source=r.source) for r in x.senda_days
    ]
    children = [
        *_missing(x.gaps),
        _dsm(x, week),
        Step(f"GT_SR, {week} = {_shown(x.senda_thermal_gwh)} GWh", senda_days),
        *([_input("CEU", x.capacity)] if x.capacity else []),
    ]
    terms = f"({_shown(x.available_gwh)} - {_shown(x.senda_thermal_gwh)})"
    capacity = _shown(x.capacity.value if x.capacity else None)
    label = f"X = max(0, {terms} / {capacity} x 100) = {_shown(x.x_pp)} points"
    if x.source is XSource.PUBLISHED:
        label = f"X = {_shown(x.x_pp)} points, as published, since its terms are incomplete"
    elif x.is_narrowed:
        label += ", from {} to {} whatever is missing".format(*map(number, x.range_pp))
    if row := x.published:
        children.append(Step(f"Published X, {row.day} = {row.x_pp:f} points", source=row.source))
    return Step(label, children, _article("2, parágrafo"))


def _dsm(x: Threshold, week: str) -> Step:
    if x.available_gwh is None:
        return Step(f"DSM, {week} = ? GWh")
    plants = dict.fromkeys(plant for day in x.availability for plant in day.plants)
    entries = dict.fromkeys(entry for day in x.availability for entry in day.maintenance)
    installed = sum((day.energy_gwh + day.maintenance_gwh for day in x.availability), Decimal(0))
    lost = sum((day.maintenance_gwh for day in x.availability), Decimal(0))
    by_plant = [
        Step(
            f"{plant.resource}: {plant.cen_mw:f} MW x "
            f"{24 * sum(plant in day.plants for day in x.availability)} h",
            source=plant.source,
        )
        for plant in plants
    ]
    by_entry = [
        Step(
            f"{e.resource}: {e.out_mw:f} MW, {e.start:%Y-%m-%d %H:%M} to {e.end:%Y-%m-%d %H:%M}",
            source=e.source,
        )
        for e in entries
    ]
    return Step(
        f"DSM, {week} = {number(installed)} - {number(lost)} = {number(x.available_gwh)} GWh",
        [
            Step(f"CEN over the week = {number(installed)} GWh", by_plant),
            Step(
                f"Maintenance in the week, at most each plant's CEN = {number(lost)} GWh", by_entry
            ),
        ],
    )


def _pbp(pbp: PriceIndex) -> Step:
    unknown = f", {pbp.days_missing} unknown" if pbp.days_missing else ""
    label = (
        f"PBP: {pbp.level or 'unknown'}, with {pbp.known_below} of {len(pbp.days)} days below the "
        f"scarcity price{unknown} ({pbp.days_for_low} make it bajo); "
        f"mean {_shown(pbp.mean_cop_kwh)} COP/kWh"
    )
    months = {f"{day.day:%Y-%m}": day.scarcity for day in pbp.days if day.scarcity}
    prices = [
        Step(
            f"Scarcity price of {month} ({p.series}) = {p.price_cop_kwh:f} COP/kWh", source=p.source
        )
        for month, p in months.items()
    ]
    return Step(label, [*_missing(pbp.gaps), *prices, *map(_peak, pbp.days)], _article("2.a"))


def _peak(day: PeakDay) -> Step:
    periods = [
        Step(f"Period {row.period} = {row.price_cop_kwh:f} COP/kWh", source=row.source)
        for row in day.prices
    ]
    if day.pbp_cop_kwh is None:
        bound = f"at least {number(day.least_cop_kwh)}, not below"
        return Step(f"{day.day}: {'unknown' if day.below is None else bound}", periods)
    terms = " + ".join(f"{row.price_cop_kwh:f}" for row in day.prices)
    verdict = {True: "below", False: "not below", None: "no scarcity price"}[day.below]
    return Step(
        f"{day.day}: ({terms}) / {len(day.prices)} = {number(day.pbp_cop_kwh)}, {verdict}", periods
    )


def _hsin(hsin: Hydrology) -> Step:
    label = f"HSIN, {hsin.first_day} to {hsin.last_day}: {hsin_text(hsin) or 'unknown'}"
    if hsin.pct is not None:
        label = (
            f"HSIN, {hsin.first_day} to {hsin.last_day} = {number(hsin.inflows_gwh)} / "
            f"{number(hsin.mean_gwh)} x 100 = {number(hsin.pct)} %, "
            f"{'below' if hsin.is_low else 'not below'} {hsin.threshold_pct} "
            "(it counts only when NE is alerta)"
        )
    series = (("Inflows", hsin.inflows, hsin.inflows_gwh), ("Mean", hsin.means, hsin.mean_gwh))
    sums = [
        Step(f"{name} of {len(rows)} days = {number(total)} GWh", [_input(name, r) for r in rows])
        for name, rows, total in series
    ]
    return Step(label, [*_missing(hsin.gaps), *sums], _article("3"))


def _regime(regime: Regime) -> Iterator[Step]:
    if decision := regime.rationing:
        label = f"Rationing since {decision.day} {decision.reference}".strip()
        yield Step(label, article=_article("3, parágrafo"), source=decision.source)
    states = (
        (regime.running, "running since", "3"),
        (regime.pending, "starts on", "3"),
        (regime.ended, "ends today, having run since", "6"),
    )
    for period, state, part in states:
        if period:
            decision = period.confirmation
            label = f"Risk period: {state} {period.start}; confirmed on {decision.day}"
            label += f" by {decision.reference}" if decision.reference else ""
            yield Step(label, article=_article(part), source=decision.source)
    if (ending := regime.last_ending) and not (regime.confirmed or regime.ended):
        label = f"Risk period: the one of {ending.period.start} ended on {ending.day}"
        source = ending.decision.source if ending.decision else None
        yield Step(label, article=_article("6"), source=source)


def _margins(check: Check) -> Iterator[Step]:
    for margin in reservoir_margins(check.ne.raw):
        side = "above" if margin.is_below else "below"
        yield Step(
            f"NE: {number(margin.points)} points ({number(margin.energy_gwh)} GWh) {side} "
            f"the edge of a raw {margin.level}"
        )
    if (count := days_to_other_price_level(check.pbp)) is not None:
        change = "fewer" if check.pbp.level is PriceLevel.BAJO else "more"
        other = PriceLevel.ALTO if check.pbp.level is PriceLevel.BAJO else PriceLevel.BAJO
        yield Step(
            f"PBP: {count} {change} day{'s' * (count > 1)} below the scarcity price "
            f"would make it {other}"
        )


def _readings(check: Check, data: Dataset, rules: Rules) -> Step:
    others = other_readings(check, data, rules)
    if not others:
        return Step("Readings: no other setting of a switch would change the condition")
    children = [
        Step(
            f"With {other.parameter} = {other.setting}, "
            + (f"the condition would be {other.condition}" if other.condition else _UNTOLD),
            article=rules.reference(other.parameter),
        )
        for other in others
    ]
    if any(other.condition for other in others):
        return Step("Readings: another setting of a switch would change the condition", children)
    return Step("Readings: not every other setting of a switch could be tried", children)


_UNTOLD = "the data would not settle the condition"
