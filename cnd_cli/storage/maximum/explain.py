"""Each step of a day's maximum storage, for `--explain`."""

from cnd_cli.core.text import number
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.offers import ZERO
from cnd_cli.storage.maximum.adjusted_price import AdjustedPrice
from cnd_cli.storage.maximum.chains import MW_M3S_PER_GWH_MM3
from cnd_cli.storage.maximum.quantity import ORDER_NOTE, MaximumStorage, ResourceStorage
from cnd_cli.storage.maximum.reserves import Reserve
from cnd_cli.storage.maximum.selection import Selection

_DEFINITIONS, _ANNEX = "CREG 209/2020 art. 1", "CREG 209/2020 annex 3"


def explain(result: MaximumStorage, order: str) -> Step:
    """`order` is the setting of storage.selection_order."""
    title = f"Cantidad Máxima a Embalsar for {result.day}: {number(result.max_storage_gwh)} GWh"
    selection = result.selection
    if result.sent:
        shares = [_equivalent(resource) for resource in result.resources if resource.stored_gwh]
        label = (
            f"Ordered on {result.sent.sent_on}, for a total of {number(result.sent.total_gwh)} GWh"
        )
        return Step(title, [Step(label, shares, f"{_ANNEX}, section 5", result.sent.source)])
    if selection is None:
        why = Step("Programmed rationing: no storage is ordered", (), "CREG 209/2020 art. 3")
        return Step(title, [why])
    steps = [
        Step(
            f"1. The ideal pre-dispatch gives {number(selection.base.thermal_gwh)} GWh of thermal, "
            f"for a total of {number(result.total_gwh or ZERO)} GWh",
            [Step(measure.en) for measure in result.measures],
        ),
        _adjusted_price(result.adjusted),
        Step(
            "3. Remaining energy = max(0, volume - NEP - EVE not yet delivered)",
            [_remaining(reserve) for reserve in (*result.candidates, *result.exhausted)],
            _DEFINITIONS,
        ),
        Step(
            f"4. Selection, {order.replace('_', ' ')}, ties by the larger (volume - NEP) / CEN: "
            f"k = {selection.chosen.count}",
            [Step(ORDER_NOTE.en), *_trials(result, selection)],
        ),
        Step(
            f"5. Maximum storage = the lesser of {number(selection.chosen.thermal_gwh)} - "
            f"{number(selection.base.thermal_gwh)} and what the selected withhold = "
            f"{number(result.max_storage_gwh)} GWh",
            [_withheld(resource) for resource in result.resources],
        ),
        Step(
            f"6. Equivalent energy for the SIN = {number(result.equivalent_gwh)} GWh",
            [_equivalent(resource) for resource in result.resources if resource.stored_gwh],
            f"{_ANNEX}, section 5",
        ),
    ]
    return Step(title, steps, f"{_ANNEX}, section 4")


def _adjusted_price(price: AdjustedPrice | None) -> Step:
    if price is None:
        return Step("2. No thermal resource is available, so there is no adjusted offer price")
    offer = price.offer
    return Step(
        f"2. Adjusted offer price = {number(offer.offer_cop_mwh, 0)} + "
        f"{number(offer.start_stop_cop, 0)} / ({number(price.lowest_mw, 2)} MW × {price.hours} h) "
        f"= {number(price.cop_mwh, 2)} COP/MWh",
        [Step(f"{offer.resource} has the highest available thermal offer", source=offer.source)],
        _DEFINITIONS,
    )


def _remaining(reserve: Reserve) -> Step:
    level, factors = reserve.level, reserve.conversion
    above = f"{number(level.volume_gwh)} - {number(level.nep_gwh)}"
    if factors.own_mw_m3s and factors.chain_mw_m3s:
        above = f"({above}) × {number(factors.own_mw_m3s)} / {number(factors.chain_mw_m3s)}"
    return Step(
        f"{reserve.name}: max(0, {above} - "
        f"{number(reserve.undelivered_gwh)}) = {number(reserve.remaining_gwh)} GWh",
        source=level.source,
    )


def _trials(result: MaximumStorage, selection: Selection) -> list[Step]:
    solved = {trial.count: trial.thermal_gwh for trial in selection.trials}
    chosen, total_gwh = selection.chosen.count, result.total_gwh or ZERO

    def outcome(count: int) -> str:
        if count > chosen:
            return "not needed" if result.reached else "would add no thermal"
        if count not in solved:
            return "not enough, even with every thermal resource on"
        verdict = "enough" if solved[count] >= total_gwh else "not enough"
        most = (
            ", and the most that can be reached" if count == chosen and not result.reached else ""
        )
        return f"thermal {number(solved[count])} GWh, {verdict}{most}"

    return [
        Step(f"k = 0: {outcome(0)}"),
        *(
            Step(
                f"k = {count}, adds {reserve.name} ({number(reserve.offer.offer_cop_mwh, 0)} "
                f"COP/MWh, {number(reserve.reserve_hours, 0)} h of reserve): {outcome(count)}"
            )
            for count, reserve in enumerate(result.candidates, 1)
        ),
    ]


def _withheld(resource: ResourceStorage) -> Step:
    if resource.displaced_gwh:
        less = number(resource.displaced_gwh)
        return Step(f"{resource.name}, not selected, generates {less} GWh less and sells no EVE")
    if resource.withheld_gwh < 0:
        return Step(f"{resource.name} generates {number(-resource.withheld_gwh)} GWh more")
    limit = ", all its remaining energy" if resource.withheld_gwh == resource.remaining_gwh else ""
    return Step(
        f"{resource.name} withholds {number(resource.withheld_gwh)} GWh{limit}; "
        f"its share is {number(resource.stored_gwh)} GWh"
    )


def _equivalent(resource: ResourceStorage) -> Step:
    factors, water = resource.conversion, resource.water_mm3
    start = f"{resource.name}, case {factors.case}: {number(resource.stored_gwh)} GWh"
    if water is None or factors.own_mw_m3s is None or factors.chain_mw_m3s is None:
        return Step(f"{start}, its own equivalent, since no table gives its factor")
    own, chain = (f / MW_M3S_PER_GWH_MM3 for f in (factors.own_mw_m3s, factors.chain_mw_m3s))
    return Step(
        f"{start} / {number(own)} GWh/Mm³ = {number(water)} Mm³; × {number(chain)} GWh/Mm³ = "
        f"{number(resource.equivalent_gwh)} GWh"
    )
