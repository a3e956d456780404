"""Commitments from `compromisos_eve`: their price where it is left out, and what is odd in them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import OFFER_PRICES, RESERVOIRS, RecordedCommitment
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MeasureDataError, MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.old_releases import repeats_first_release
from cnd_cli.core.rules import Rules
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.storage.maximum.reserves import latest_levels, level_conversions
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text, quoted


def own_offer_cop_mwh(
    data: Dataset, rules: Rules, load_day: LoadDay, row: RecordedCommitment
) -> Decimal:
    """The resource's offer as it entered the pre-dispatch: under any cap then in force."""
    key = fold(row.resource)
    declared = {fold(o.resource): o.offer_cop_mwh for o in data.on(OFFER_PRICES, row.day)}
    if key not in declared:
        raise MissingDataError(
            "{source}: {resource} has no price, and [[DATA has no offer of its own|no offer of "
            "its own is known]] for {day}.[[ Fill in Precio_COP_MWh.]]",
            source=row.source,
            resource=quoted(row.resource),
            day=row.day,
        )
    if repeats_first_release(rules, row.day):
        return declared[key]
    try:
        offers = load_day(data, rules, row.day).offers
    except MeasureDataError as error:
        raise MissingDataError(
            "{source}: {resource} has no price, and the offers of {day} were under a cap that "
            "cannot be applied.[[ Fill in Precio_COP_MWh, or mend this:]] {error}",
            source=row.source,
            resource=quoted(row.resource),
            day=row.day,
            error=error,
        ) from None
    except MissingDataError:
        return declared[key]
    return next(offer.offer_cop_mwh for offer in offers if fold(offer.resource) == key)


def above_reserves(
    data: Dataset, rows: Sequence[RecordedCommitment], undelivered_gwh: Mapping[str, Decimal]
) -> list[Text]:
    """One day's rows that commit more than their resource's remaining energy."""
    try:
        levels = latest_levels(data, rows[0].day)
        listed = [(row, level) for row in rows if (level := levels.get(fold(row.resource)))]
        factors, _ = level_conversions(data, [level for _, level in listed])
    except InputError:
        return []
    warnings = []
    for row, level in listed:
        above_gwh = factors[level.resource].at_plant_gwh(level.volume_gwh - level.nep_gwh)
        remaining_gwh = max(ZERO, above_gwh - undelivered_gwh.get(fold(row.resource), ZERO))
        if row.stored_gwh > remaining_gwh:
            warnings.append(
                tr(
                    "{source}: {resource} commits {stored} GWh on {day}, above its remaining "
                    "energy of {remaining} GWh in a reservoir of {volume}[[ ({row})]]. It is "
                    "counted as recorded[[; check the figure and its unit]].",
                    source=row.source,
                    resource=row.resource,
                    stored=Figure(row.stored_gwh),
                    day=row.day,
                    remaining=Figure(remaining_gwh),
                    volume=Figure(level.volume_gwh),
                    row=level.source,
                )
            )
    return warnings


def outside_period(data: Dataset, days: Sequence[date]) -> list[Text]:
    """A folder with the books alone says nothing of risk periods, so it is not held to them."""
    if not days or not (data.has(DECISIONS) or data.has(RESERVOIRS)):
        return []
    return [
        tr(
            "[[compromisos_eve records storage|Storage is recorded]] on {when}, outside any risk "
            "period or under rationing, when none can be ordered. It is counted as recorded[[; "
            "check the dates, and decisiones.yaml]].",
            when=days_text(days),
        )
    ]
