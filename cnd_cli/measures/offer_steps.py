"""The measures that adjust offers, as steps before the pre-dispatch and the storage mechanism."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MeasureDataError, MissingDataError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.dispatch.offers import MarketDay, Offer, market_day
from cnd_cli.measures.gas import version as gas
from cnd_cli.measures.inputs import DEFAULT_SEED
from cnd_cli.measures.spot import terms as spot
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text, quoted


def what_if_names(rules: Rules) -> list[str]:
    return [gas.NAME, *(f"{gas.NAME}-{year}" for year in gas.issue_dates(rules)), spot.NAME]


def adjusted_market_day(
    data: Dataset, rules: Rules, day: date, what_if: Iterable[str] = (), seed: int = DEFAULT_SEED
) -> MarketDay:
    """The day's market under the adopted measures that cover it, and those in `what_if`."""
    asked = set(what_if)
    version = _gas_version(rules, day, asked)
    try:
        market = market_day(data, rules, day)
        # The spot cap goes first, so that its steps cannot lift an offer past the gas limit.
        if spot.NAME in asked:
            market = _with_spot_cap(market, data.as_of(day), rules, seed)
        if version:
            market = _with_gas_cap(market, data.as_of(day), version, seed)
    except MissingDataError as error:
        raise (MeasureDataError(error.text) if version else error) from None
    return market


def _gas_version(rules: Rules, day: date, asked: set[str]) -> gas.Version | None:
    names = what_if_names(rules)
    if unknown := sorted(asked.difference(names)):
        raise UsageError(
            "[[--what-if {value} is not a measure that adjusts offers. Use {names}.]]",
            value=quoted(unknown[0]),
            names=", ".join(names),
        )
    years = [year for year in gas.issue_dates(rules) if f"{gas.NAME}-{year}" in asked]
    if len(years) > 1:
        raise UsageError("[[--what-if names two versions of gas rationing. Choose one.]]")
    version = gas.version_for(rules, day, years[0] if years else None)
    return version if version.in_force or years or gas.NAME in asked else None


def _with_gas_cap(market: MarketDay, data: Dataset, version: gas.Version, seed: int) -> MarketDay:
    # Imported here, so that a day with no measure does not pay for it.
    from cnd_cli.measures.gas.cap import cap_offers

    cap = cap_offers(data, version, market.offers, seed)
    offers = tuple(
        replace(
            offer,
            offer_cop_mwh=capped.offer_cop_mwh,
            start_stop_cop=capped.start_stop_cop,
            tie_rank=capped.tie_rank or offer.tie_rank,
        )
        for offer, capped in zip(market.offers, cap.offers, strict=True)
    )
    limit = tr("limit {limit} COP/MWh", limit=Figure(cap.limit_cop_mwh, 0))
    return _adjusted(market, offers, cap.warnings, version.measure.label, limit, seed)


def _with_spot_cap(market: MarketDay, data: Dataset, rules: Rules, seed: int) -> MarketDay:
    from cnd_cli.measures.spot.offers import adjust_offers

    cap = adjust_offers(data, rules, market.day, market.offers, seed)
    offers = tuple(
        replace(offer, offer_cop_mwh=held.offer_cop_mwh, tie_rank=held.merit_rank)
        for offer, held in zip(market.offers, cap.offers, strict=True)
    )
    how = tr("offers held to variable costs")
    return _adjusted(
        market, offers, cap.warnings, spot.spot_measure(rules, market.day).label, how, seed
    )


def _adjusted(
    market: MarketDay,
    offers: tuple[Offer, ...],
    warnings: tuple[Text, ...],
    label: Text,
    how: Text,
    seed: int,
) -> MarketDay:
    pairs = zip(market.offers, offers, strict=True)
    changed = sum(old.offer_cop_mwh != new.offer_cop_mwh for old, new in pairs)
    note = tr(
        "{label}; {how}; {changed} of {count} offers changed; seed {seed}.",
        label=label,
        how=how,
        changed=changed,
        count=len(offers),
        seed=seed,
    )
    return replace(
        market,
        offers=offers,
        warnings=market.warnings + warnings,
        measures=(*market.measures, note),
    )
