"""A check as a tree: from the condition down to each input, with its article and its file."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from cnd_cli.core.calendar import week_days
from cnd_cli.core.catalogue.weekly import Maintenance, ThermalPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import total
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.core.trace import Step
from cnd_cli.statute.check import Check
from cnd_cli.statute.gaps import Gap
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import UNKNOWN, PriceLevel, ReservoirLevel
from cnd_cli.statute.margins import days_to_other_price_level, other_readings, reservoir_margins
from cnd_cli.statute.price_index import PeakDay, PriceIndex
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex
from cnd_cli.statute.threshold import Threshold, XSource
from cnd_cli.translation.messages import (
    Figure,
    days_text,
    formula,
    joined,
    month_text,
    tr,
    trc,
    trn,
)
from cnd_cli.translation.text import Text

_VERDICTS = {True: trc("verdict", "below"), False: tr("not below"), None: tr("no scarcity price")}


def _article(part: str) -> str:
    return f"CREG 209/2020 art. {part}"


def or_unknown(value: Decimal | None) -> Figure | str:
    return "?" if value is None else Figure(value)


def hsin_text(hsin: Hydrology) -> Text | None:
    """HSIN, or the bound that settles its side of the threshold."""
    if hsin.pct is not None:
        return formula("{} %", Figure(hsin.pct))
    if hsin.is_low is None:
        return None
    low, high = hsin.range_pct
    return (
        tr("at most {high} %", high=or_unknown(high))
        if hsin.is_low
        else tr("at least {low} %", low=Figure(low))
    )


def _missing(gaps: Sequence[Gap]) -> list[Step]:
    return [Step(tr("Missing: {gap}", gap=gap.text)) for gap in gaps]


def explain(check: Check, data: Dataset, rules: Rules) -> Step:
    cause = formula("NE {}, PBP {}", check.ne.level or UNKNOWN, check.pbp.level or UNKNOWN)
    if ReservoirLevel.ALERTA in check.ne.possible:
        cause = formula("{}, HSIN {}", cause, hsin_text(check.hsin) or UNKNOWN)
    if check.regime.rationing:
        cause = tr("the statute does not apply during programmed rationing")
    children = [
        _ne(check.ne),
        _pbp(check.pbp),
        _hsin(check.hsin),
        *_regime(check.regime),
        Step(tr("Margins"), list(_margins(check))),
        _readings(check, data, rules),
    ]
    label = tr(
        "Condition on {day}: {condition} ({cause})",
        day=check.day,
        condition=check.condition or tr("none"),
        cause=cause,
    )
    return Step(label, children, _article("3"))


def _ne(ne: ReservoirIndex) -> Step:
    label, children = formula("NE: {}", ne.level or UNKNOWN), [_raw(ne.raw)]
    if ne.previous:
        day, level = ne.previous.check_day, ne.previous.level or UNKNOWN
        before = tr("Two checks: the check of {day} was a raw {level}", day=day, level=level)
        if ne.level is ReservoirLevel.INFERIOR:
            label = tr("NE: {level}, by the two-checks rule", level=ne.level)
        children.append(Step(before, [_raw(ne.previous)], _article("2.b.2")))
    return Step(label, children, _article("2.b"))


def _raw(raw: RawLevel) -> Step:
    real = tr("real {volume}", volume=or_unknown(raw.volume_pct))
    senda = formula("senda {}", or_unknown(raw.path_pct))
    floor = formula("senda - X {}", or_unknown(raw.floor_pct))
    if raw.x.is_narrowed and raw.path_pct is not None:
        high, low = (Figure(raw.path_pct - x_pp) for x_pp in raw.x.range_pp)
        floor = tr("senda - X ({low} to {high})", low=low, high=high)
    test = {
        ReservoirLevel.SUPERIOR: formula("{} > {}", real, senda),
        ReservoirLevel.ALERTA: formula("{} <= {} <= {}", floor, real, senda),
        ReservoirLevel.INFERIOR: formula("{} < {}", real, floor),
        None: formula("{}, {}, {}", real, senda, floor),
    }[raw.level]
    always = raw.always_superior_pct
    if always is not None and raw.volume_pct is not None and raw.volume_pct >= always:
        test = tr(
            "{real} >= {always}, which is superior whatever the senda", real=real, always=always
        )
    children = _missing(raw.own_gaps)
    if raw.volume and (capacity := raw.x.capacity):
        inputs = [_input(tr("Useful volume"), raw.volume), _input(tr("Useful capacity"), capacity)]
        says = tr(
            "real = {volume} / {capacity} x 100 = {real} %",
            volume=Figure(raw.volume.value),
            capacity=Figure(capacity.value),
            real=or_unknown(raw.volume_pct),
        )
        children.append(Step(says, inputs))
    if raw.senda:
        children.append(
            Step(formula("senda = {:f} %", raw.senda.path_pct), source=raw.senda.source)
        )
    label = tr(
        "Raw level on {day}: {level}, as {test}", day=raw.day, level=raw.level or UNKNOWN, test=test
    )
    return Step(label, [*children, _x(raw.x)], _article("2.b"))


def _input(name: Text | str, row: Daily) -> Step:
    return Step(
        tr("{name} on {day} = {value} GWh", name=name, day=row.day, value=Figure(row.value)),
        source=row.source,
    )


def _x(x: Threshold) -> Step:
    week = days_text(week_days(x.week_start))
    senda_days = [
        Step(formula("{}: {} GWh", r.day, or_unknown(r.thermal_gwh)), source=r.source)
        for r in x.senda_days
    ]
    children = [
        *_missing(x.gaps),
        _dsm(x, week),
        Step(formula("GT_SR, {} = {} GWh", week, or_unknown(x.senda_thermal_gwh)), senda_days),
        *([_input("CEU", x.capacity)] if x.capacity else []),
    ]
    terms = formula("({} - {})", or_unknown(x.available_gwh), or_unknown(x.senda_thermal_gwh))
    capacity = or_unknown(x.capacity.value if x.capacity else None)
    label = tr(
        "X = max(0, {terms} / {capacity} x 100) = {x} points",
        terms=terms,
        capacity=capacity,
        x=or_unknown(x.x_pp),
    )
    if x.source is XSource.PUBLISHED:
        label = tr(
            "X = {x} points, as published, since its terms are incomplete", x=or_unknown(x.x_pp)
        )
    elif x.is_narrowed:
        low, high = map(Figure, x.range_pp)
        label = tr(
            "{label}, from {low} to {high} whatever is missing", label=label, low=low, high=high
        )
    if row := x.published:
        published = tr("Published X, {day} = {x:f} points", day=row.day, x=row.x_pp)
        children.append(Step(published, source=row.source))
    return Step(label, children, _article("2, parágrafo"))


def _dsm(x: Threshold, week: Text) -> Step:
    if x.available_gwh is None:
        return Step(formula("DSM, {} = ? GWh", week))
    plants = dict.fromkeys(plant for day in x.availability for plant in day.plants)
    entries = dict.fromkeys(entry for day in x.availability for entry in day.maintenance)
    installed = Figure(total(day.energy_gwh + day.maintenance_gwh for day in x.availability))
    lost = Figure(total(day.maintenance_gwh for day in x.availability))

    def of_plant(plant: ThermalPlant) -> Step:
        hours = 24 * sum(plant in day.plants for day in x.availability)
        says = formula("{}: {:f} MW x {} h", plant.resource, plant.cen_mw, hours)
        return Step(says, source=plant.source)

    def of_entry(entry: Maintenance) -> Step:
        name, start, end, out_mw, source = entry
        says = tr(
            "{resource}: {out:f} MW, {start} to {end}",
            resource=name,
            out=out_mw,
            start=start,
            end=end,
        )
        return Step(says, source=source)

    cen = tr("CEN over the week = {installed} GWh", installed=installed)
    out = tr("Maintenance in the week, at most each plant's CEN = {lost} GWh", lost=lost)
    return Step(
        formula("DSM, {} = {} - {} = {} GWh", week, installed, lost, Figure(x.available_gwh)),
        [Step(cen, list(map(of_plant, plants))), Step(out, list(map(of_entry, entries)))],
    )


def _pbp(pbp: PriceIndex) -> Step:
    unknown = (
        tr(", {days_missing} unknown", days_missing=pbp.days_missing) if pbp.days_missing else ""
    )
    label = tr(
        "PBP: {level}, with {known_below} of {count} days below the scarcity price{unknown} "
        "({days_for_low} make it bajo); mean {mean} COP/kWh",
        level=pbp.level or UNKNOWN,
        known_below=pbp.known_below,
        count=len(pbp.days),
        unknown=unknown,
        days_for_low=pbp.days_for_low,
        mean=or_unknown(pbp.mean_cop_kwh),
    )
    months = {month_text(day.day): day.scarcity for day in pbp.days if day.scarcity}
    prices = [
        Step(
            tr(
                "Scarcity price of {month} ({series}) = {price:f} COP/kWh",
                month=month,
                series=p.series,
                price=p.price_cop_kwh,
            ),
            source=p.source,
        )
        for month, p in months.items()
    ]
    return Step(label, [*_missing(pbp.gaps), *prices, *map(_peak, pbp.days)], _article("2.a"))


def _peak(day: PeakDay) -> Step:
    periods = [
        Step(
            tr("Period {period} = {price:f} COP/kWh", period=row.period, price=row.price_cop_kwh),
            source=row.source,
        )
        for row in day.prices
    ]
    if day.pbp_cop_kwh is None:
        bound = tr("at least {least}, not below", least=Figure(day.least_cop_kwh))
        return Step(formula("{}: {}", day.day, UNKNOWN if day.below is None else bound), periods)
    terms = joined((formula("{:f}", row.price_cop_kwh) for row in day.prices), " + ")
    mean, verdict = Figure(day.pbp_cop_kwh), _VERDICTS[day.below]
    label = formula("{}: ({}) / {} = {}, {}", day.day, terms, len(day.prices), mean, verdict)
    return Step(label, periods)


def _hsin(hsin: Hydrology) -> Step:
    label = tr(
        "HSIN, {first_day} to {last_day}: {hsin}",
        first_day=hsin.first_day,
        last_day=hsin.last_day,
        hsin=hsin_text(hsin) or UNKNOWN,
    )
    if hsin.pct is not None:
        label = tr(
            "HSIN, {first_day} to {last_day} = {inflows} / {mean} x 100 = {pct} %, {verdict} "
            "{threshold} (it counts only when NE is alerta)",
            first_day=hsin.first_day,
            last_day=hsin.last_day,
            inflows=Figure(hsin.inflows_gwh),
            mean=Figure(hsin.mean_gwh),
            pct=Figure(hsin.pct),
            verdict=_VERDICTS[hsin.is_low],
            threshold=hsin.threshold_pct,
        )

    def summed(name: Text, rows: Sequence[Daily], gwh: Decimal) -> Step:
        says = tr(
            "{name} of {count} days = {total} GWh", name=name, count=len(rows), total=Figure(gwh)
        )
        return Step(says, [_input(name, row) for row in rows])

    inflows = summed(tr("Inflows"), hsin.inflows, hsin.inflows_gwh)
    means = summed(tr("Mean"), hsin.means, hsin.mean_gwh)
    return Step(label, [*_missing(hsin.gaps), inflows, means], _article("3"))


def _regime(regime: Regime) -> Iterator[Step]:
    if decision := regime.rationing:
        label = joined((tr("Rationing since {day}", day=decision.day), decision.reference))
        yield Step(label, article=_article("3, parágrafo"), source=decision.source)
    states = (
        (regime.running, tr("running since"), "3"),
        (regime.pending, tr("starts on"), "3"),
        (regime.ended, tr("ends today, having run since"), "6"),
    )
    for period, state, part in states:
        if period:
            decision = period.confirmation
            label = tr(
                "Risk period: {state} {start}; confirmed on {day}",
                state=state,
                start=period.start,
                day=decision.day,
            )
            if decision.reference:
                label = tr("{label} by {reference}", label=label, reference=decision.reference)
            yield Step(label, article=_article(part), source=decision.source)
    if (ending := regime.last_ending) and not (regime.confirmed or regime.ended):
        label = tr(
            "Risk period: the one of {start} ended on {day}",
            start=ending.period.start,
            day=ending.day,
        )
        source = ending.decision.source if ending.decision else None
        yield Step(label, article=_article("6"), source=source)


def _margins(check: Check) -> Iterator[Step]:
    for margin in reservoir_margins(check.ne.raw):
        side = trc("margin", "above") if margin.is_below else trc("margin", "below")
        yield Step(
            tr(
                "NE: {points} points ({energy} GWh) {side} the edge of a raw {level}",
                points=Figure(margin.points),
                energy=Figure(margin.energy_gwh),
                side=side,
                level=margin.level,
            )
        )
    if (count := days_to_other_price_level(check.pbp)) is not None:
        if check.pbp.level is PriceLevel.BAJO:
            says = trn(
                "PBP: {n} fewer day below the scarcity price would make it alto",
                "PBP: {n} fewer days below the scarcity price would make it alto",
                count,
            )
        else:
            says = trn(
                "PBP: {n} more day below the scarcity price would make it bajo",
                "PBP: {n} more days below the scarcity price would make it bajo",
                count,
            )
        yield Step(says)


def _readings(check: Check, data: Dataset, rules: Rules) -> Step:
    others = other_readings(check, data, rules)
    if not others:
        return Step(tr("Readings: no other setting of a switch would change the condition"))
    children = [
        Step(
            tr(
                "With {parameter} = {setting}, the condition would be {condition}",
                parameter=other.parameter,
                setting=other.setting,
                condition=other.condition,
            )
            if other.condition
            else tr(
                "With {parameter} = {setting}, the data would not settle the condition",
                parameter=other.parameter,
                setting=other.setting,
            ),
            article=rules.parameters[other.parameter].cited,
        )
        for other in others
    ]
    if any(other.condition for other in others):
        return Step(
            tr("Readings: another setting of a switch would change the condition"), children
        )
    return Step(tr("Readings: not every other setting of a switch could be tried"), children)
