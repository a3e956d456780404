"""Each step of a day's maximum storage, for `--explain`."""

from cnd_cli.core.money import ZERO
from cnd_cli.core.trace import Step
from cnd_cli.energy.chains import MW_M3S_PER_GWH_MM3
from cnd_cli.storage.maximum.adjusted_price import AdjustedPrice
from cnd_cli.storage.maximum.reserves import HydroReserve
from cnd_cli.storage.maximum.result import ORDER_NOTE, MaximumStorage, ResourceStorage
from cnd_cli.storage.maximum.selection import Selection
from cnd_cli.translation.messages import Figure, formula, tr
from cnd_cli.translation.text import Text

_DEFINITIONS = "CREG 209/2020 art. 1"
_SECTION_4, _SECTION_5 = (tr("CREG 209/2020 annex 3, section {n}", n=n) for n in (4, 5))
_ORDERS = {
    "cheapest_first": tr("cheapest first"),
    "dearest_first": tr("dearest first"),
    "largest_reserve_first": tr("largest reserve first"),
}


def explain(result: MaximumStorage, order: str) -> Step:
    """`order` is the setting of storage.selection_order."""
    title = tr(
        "Cantidad Máxima a Embalsar for {day}: {gwh} GWh",
        day=result.day,
        gwh=Figure(result.max_storage_gwh),
    )
    selection = result.selection
    shares = [_equivalent(resource) for resource in result.resources if resource.stored_gwh]
    if sent := result.sent:
        label = tr(
            "Ordered on {day}, for a total of {total} GWh",
            day=sent.sent_on,
            total=Figure(sent.total_gwh),
        )
        return Step(title, [Step(label, shares, _SECTION_5, sent.source)])
    if selection is None:
        why = Step(tr("Programmed rationing: no storage is ordered"), (), "CREG 209/2020 art. 3")
        return Step(title, [why])
    base_gwh = Figure(selection.base.thermal_gwh)
    base = tr(
        "1. The ideal pre-dispatch gives {base} GWh of thermal, for a total of {total} GWh",
        base=base_gwh,
        total=Figure(result.total_gwh or ZERO),
    )
    remaining = tr("3. Remaining energy = max(0, volume - NEP - EVE not yet delivered)")
    selected = tr(
        "4. Selection, {order}, ties by the larger (volume - NEP) / CEN: k = {count}",
        order=_ORDERS[order],
        count=selection.chosen.count,
    )
    maximum = tr(
        "5. Maximum storage = the lesser of {thermal} - {base} and what the selected withhold = "
        "{gwh} GWh",
        thermal=Figure(selection.chosen.thermal_gwh),
        base=base_gwh,
        gwh=Figure(result.max_storage_gwh),
    )
    equivalent = tr(
        "6. Equivalent energy for the SIN = {equivalent} GWh",
        equivalent=Figure(result.equivalent_gwh),
    )
    steps = [
        Step(base, [Step(measure) for measure in result.measures]),
        _adjusted_price(result.adjusted),
        Step(remaining, list(map(_remaining, result.candidates + result.exhausted)), _DEFINITIONS),
        Step(selected, [Step(ORDER_NOTE), *_trials(result, selection)]),
        Step(maximum, [Step(_withheld(resource)) for resource in result.resources]),
        Step(equivalent, shares, _SECTION_5),
    ]
    return Step(title, steps, _SECTION_4)


def _adjusted_price(price: AdjustedPrice | None) -> Step:
    if price is None:
        return Step(tr("2. No thermal resource is available, so there is no adjusted offer price"))
    offer = price.offer
    label = tr(
        "2. Adjusted offer price = {offer} + {start_stop} / ({lowest} MW × {hours} h) = "
        "{price} COP/MWh",
        offer=Figure(offer.offer_cop_mwh, 0),
        start_stop=Figure(offer.start_stop_cop, 0),
        lowest=Figure(price.lowest_mw, 2),
        hours=price.hours,
        price=Figure(price.cop_mwh, 2),
    )
    highest = tr("{resource} has the highest available thermal offer", resource=offer.resource)
    return Step(label, [Step(highest, source=offer.source)], _DEFINITIONS)


def _remaining(reserve: HydroReserve) -> Step:
    level, factors = reserve.level, reserve.conversion
    above = formula("{volume} - {nep}", volume=Figure(level.volume_gwh), nep=Figure(level.nep_gwh))
    if factors.own_mw_m3s and factors.chain_mw_m3s:
        own, chain = Figure(factors.own_mw_m3s), Figure(factors.chain_mw_m3s)
        above = formula("({}) × {} / {}", above, own, chain)
    undelivered, remaining = Figure(reserve.undelivered_gwh), Figure(reserve.remaining_gwh)
    label = formula("{}: max(0, {} - {}) = {} GWh", reserve.name, above, undelivered, remaining)
    room = tr("its reservoir has room for {room} GWh", room=Figure(reserve.storable_gwh))
    is_limited = reserve.storable_gwh < reserve.remaining_gwh
    return Step(label, [Step(room)] * is_limited, source=level.source)


def _trials(result: MaximumStorage, selection: Selection) -> list[Step]:
    solved = {trial.count: trial.thermal_gwh for trial in selection.trials}
    chosen, total_gwh = selection.chosen.count, result.total_gwh or ZERO

    def outcome(count: int) -> Text:
        if count > chosen:
            return tr("not needed") if result.reached else tr("would add no thermal")
        if count not in solved:
            return tr("not enough, even with every thermal resource on")
        gwh = Figure(solved[count])
        if solved[count] >= total_gwh:
            return tr("thermal {gwh} GWh, enough", gwh=gwh)
        if count == chosen:
            return tr("thermal {gwh} GWh, not enough, and the most that can be reached", gwh=gwh)
        return tr("thermal {gwh} GWh, not enough", gwh=gwh)

    return [
        Step(formula("k = 0: {outcome}", outcome=outcome(0))),
        *(
            Step(
                tr(
                    "k = {count}, adds {name} ({offer} COP/MWh, {hours} h of reserve): {outcome}",
                    count=count,
                    name=reserve.name,
                    offer=Figure(reserve.offer.offer_cop_mwh, 0),
                    hours=Figure(reserve.reserve_hours, 0),
                    outcome=outcome(count),
                )
            )
            for count, reserve in enumerate(result.candidates, 1)
        ),
    ]


def _withheld(resource: ResourceStorage) -> Text:
    name, gwh = resource.name, Figure(abs(resource.displaced_gwh or resource.withheld_gwh))
    if resource.displaced_gwh:
        return tr(
            "{name}, not selected, generates {gwh} GWh less and sells no EVE", name=name, gwh=gwh
        )
    if resource.withheld_gwh < 0:
        return tr("{name} generates {gwh} GWh more", name=name, gwh=gwh)
    limit = (
        tr(", all its remaining energy") if resource.withheld_gwh == resource.remaining_gwh else ""
    )
    return tr(
        "{name} withholds {gwh} GWh{limit}; its share is {stored} GWh",
        name=name,
        gwh=gwh,
        limit=limit,
        stored=Figure(resource.stored_gwh),
    )


def _equivalent(resource: ResourceStorage) -> Step:
    factors, water = resource.conversion, resource.water_mm3
    start = tr(
        "{name}, case {case}: {stored} GWh",
        name=resource.name,
        case=factors.case,
        stored=Figure(resource.stored_gwh),
    )
    if water is None or factors.own_mw_m3s is None or factors.chain_mw_m3s is None:
        return Step(tr("{start}, its own equivalent, since no table gives its factor", start=start))
    own, chain = (f / MW_M3S_PER_GWH_MM3 for f in (factors.own_mw_m3s, factors.chain_mw_m3s))
    figures = map(Figure, (own, water, chain, resource.equivalent_gwh))
    return Step(formula("{} / {} GWh/Mm³ = {} Mm³; × {} GWh/Mm³ = {} GWh", start, *figures))
