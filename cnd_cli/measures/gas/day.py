"""One day under gas rationing: every article for which the data has rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.measures.gas import (
    FORCED_GENERATION,
    OUTAGE_EVENTS,
    RATIONED_GAS,
    UNCOVERED_DEMAND,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.cap import CappedOffer, cap_offers
from cnd_cli.measures.gas.forced import ForcedHour, forced_hours
from cnd_cli.measures.gas.ihf import IhfEvent, ihf_event
from cnd_cli.measures.gas.obligations import Obligations, PlantObligation, obligations
from cnd_cli.measures.gas.relief import AssignmentRelief, Egr, rationed_energy, rationing_ended
from cnd_cli.measures.gas.uncovered import UncoveredCost, uncovered_cost
from cnd_cli.measures.gas.version import Version, spans_text, version_for
from cnd_cli.measures.inputs import DEFAULT_SEED, declared_offers, need_table
from cnd_cli.measures.results import Measure, MeasureResult, figure, naming, outside_dates
from cnd_cli.measures.retailers import Share, commercial_demand_mwh, shares
from cnd_cli.translation.messages import days_text, formula, tr
from cnd_cli.translation.text import Text

_OWN_TABLES: tuple[Extract[Any], ...] = (
    RATIONED_GAS,
    FORCED_GENERATION,
    UNCOVERED_DEMAND,
    OUTAGE_EVENTS,
)


@dataclass(frozen=True)
class GasRationingDay(MeasureResult):
    measure: Measure
    date: date
    seed: int
    limit_cop_mwh: Decimal | None
    offers: tuple[CappedOffer, ...]
    egr: tuple[Egr, ...]
    obligations: tuple[PlantObligation, ...]
    scarcity_split: tuple[AssignmentRelief, ...]
    forced: tuple[ForcedHour, ...]
    refund_cop: Decimal | None
    refund_shares: tuple[Share, ...]
    uncovered_causes: tuple[Share, ...]
    uncovered_shares: tuple[Share, ...]
    ihf_events: tuple[IhfEvent, ...]
    # The parts left out because the day has no rows for them.
    not_computed: tuple[Text, ...]
    warnings: tuple[Text, ...]
    step: Step


def gas_rationing(
    data: Dataset,
    rules: Rules,
    day: date,
    what_if: bool = False,
    year: int | None = None,
    seed: int = DEFAULT_SEED,
) -> GasRationingDay:
    """The operation of `day`. `year` picks a version other than the day's, for a what-if."""
    version = version_for(rules, day, year)
    if not (version.in_force or what_if):
        title = (
            tr("the {year} version of gas rationing", year=year) if year else tr("gas rationing")
        )
        raise outside_dates(day, title, spans_text(rules))
    data = data.as_of(day)
    offers = declared_offers(data, day)
    _check_any_input(data, day, bool(offers))
    cap = cap_offers(data, version, offers, seed) if offers else None
    rationed, forced = rationed_energy(data, version), forced_hours(data, version)
    owed = Obligations((), (), ())
    if data.on(RATIONED_GAS, day) or forced:
        owed = obligations(data, version, rationed, forced)
    refund_cop = total(hour.refund_cop for hour in forced)
    refund_shares = shares(refund_cop, commercial_demand_mwh(data, day)) if refund_cop else ()
    uncovered = _uncovered(data, version, rationed)
    outages = sorted(data.on(OUTAGE_EVENTS, day), key=lambda row: (fold(row.resource), row.period))
    events = tuple(ihf_event(event, version) for event in outages)
    steps = [
        cap.step if cap else None,
        _group(tr("Daily obligations"), owed.plants, None),
        _group(
            tr("Discount by scarcity price"), owed.by_scarcity_price, version.article("1 par. 2")
        ),
        uncovered.step if uncovered else None,
        _group(
            tr("Refund of {refund} COP", refund=figure(refund_cop)), forced, version.article("2.c")
        ),
        _group(tr("Refund by commercial demand"), refund_shares, version.article("2.c")),
        _group("IHF", events, version.article(3) if version.has("excludes_ihf_events") else None),
    ]
    return GasRationingDay(
        version.measure,
        day,
        seed,
        cap.limit_cop_mwh if cap else None,
        cap.offers if cap else (),
        rationed,
        owed.plants,
        owed.by_scarcity_price,
        forced,
        refund_cop if forced else None,
        refund_shares,
        uncovered.by_cause if uncovered else (),
        uncovered.by_plant if uncovered else (),
        events,
        tuple(_not_computed(data, version, bool(offers))),
        (*(cap.warnings if cap else ()), *owed.warnings, *_doubtful_rows(data, version)),
        Step(formula("{}, {}", version.measure.label, day), [step for step in steps if step]),
    )


def _group(label: Text | str, rows: tuple[Any, ...], article: Text | None) -> Step | None:
    return Step(label, [row.step for row in rows], article) if rows else None


def _check_any_input(data: Dataset, day: date, has_offers: bool) -> None:
    if not has_offers and not any(data.on(table, day) for table in _OWN_TABLES):
        names = ", ".join(table.name for table in _OWN_TABLES)
        raise MissingDataError(
            "Nothing to compute on {day}: it has no offers, and no rows in {names}. "
            "`cnd init DIR --all` writes the templates.",
            day=day,
            names=names,
        )


def _uncovered(data: Dataset, version: Version, rationed: tuple[Egr, ...]) -> UncoveredCost | None:
    row = data.one(UNCOVERED_DEMAND, version.day)
    if row is None or not version.has("splits_uncovered_demand"):
        return None
    need_table(
        data,
        RATIONED_GAS,
        tr("{source}: the split of this cost", source=row.source),
        may_be_empty=True,
    )
    return uncovered_cost(data, version, row, total(plant.egr_mwh for plant in rationed))


def _not_computed(data: Dataset, version: Version, has_offers: bool) -> Iterator[Text]:
    if not has_offers:
        yield tr("offer cap: no offers")
    parts = (
        ("EGR", True),
        (tr("forced generation"), True),
        (tr("uncovered demand"), version.has("splits_uncovered_demand")),
        ("IHF", version.has("excludes_ihf_events")),
    )
    for (part, applies), table in zip(parts, _OWN_TABLES, strict=True):
        if applies and not data.on(table, version.day):
            yield tr("{part}: no rows in {table}", part=part, table=table.name)


def _doubtful_rows(data: Dataset, version: Version) -> Iterator[Text]:
    """Rows that have no effect or are absent, which a mistyped date would otherwise hide."""
    day = version.day
    if rationing_ended(version):
        yield from naming(
            "the ministry's rationing had ended (on {names}), so no EGR is discounted.",
            day,
            [version.date_of("rationing_last_day")],
        )
    if not version.has("splits_uncovered_demand"):
        yield from naming(
            "{names} is not used: this version does not split the cost of uncovered demand.",
            day,
            [row.source for row in data.on(UNCOVERED_DEMAND, day)],
        )
    elif data.on(UNCOVERED_DEMAND, day) and not data.on(RATIONED_GAS, day):
        yield from naming(
            "{names} has no rows, so none of the cost of uncovered demand falls on the EGR.",
            day,
            [RATIONED_GAS.name],
        )
    for table in _OWN_TABLES if version.in_force else ():
        stray = [r for r in data.rows(table) if not version_for(version.rules, r.day).in_force]
        if stray:
            when = days_text(row.day for row in stray)
            yield tr(
                "{source}: {table} has rows dated {when}, outside the measure ({spans}). They "
                "count only in a what-if.",
                source=stray[0].source,
                table=table.name,
                when=when,
                spans=spans_text(version.rules),
            )
