"""Commitments from `compromisos_eve`: their price where it is left out, and what is odd in them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import OFFER_PRICES, RESERVOIRS, RecordedCommitment
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MeasureDataError, MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, days_text, fold, number, quoted
from cnd_cli.dispatch.offers import ZERO, LoadDay
from cnd_cli.storage.maximum.reserves import latest_levels, level_conversions
from cnd_cli.storage.released import is_as_released


def own_offer_cop_mwh(
    data: Dataset, rules: Rules, load_day: LoadDay, row: RecordedCommitment
) -> Decimal:
    """The resource's offer as it entered the pre-dispatch: under any cap then in force."""
    key = fold(row.resource)
    declared = {fold(o.resource): o.offer_cop_mwh for o in data.on(OFFER_PRICES, row.day)}
    if key not in declared:
        raise MissingDataError(
            f"{row.source}: {quoted(row.resource)} has no price, and DATA has no offer of "
            f"its own for {row.day}. Fill in Precio_COP_MWh."
        )
    if is_as_released(rules, row.day):
        return declared[key]
    try:
        offers = load_day(data, rules, row.day).offers
    except MeasureDataError as error:
        raise MissingDataError(
            f"{row.source}: {quoted(row.resource)} has no price, and the offers of {row.day} were "
            f"under a cap that cannot be applied. Fill in Precio_COP_MWh, or mend this: {error}"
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
                Text(
                    f"{row.source}: {row.resource} commits {number(row.stored_gwh)} GWh on "
                    f"{row.day}, above its remaining energy of {number(remaining_gwh)} GWh in a "
                    f"reservoir of {number(level.volume_gwh)} ({level.source}). It is counted as "
                    "recorded; check the figure and its unit.",
                    f"{row.source.file}: {row.resource} compromete "
                    f"{number(row.stored_gwh, 3, 'es')} GWh el {row.day:%d/%m/%Y}, más que su "
                    f"energía remanente de {number(remaining_gwh, 3, 'es')} GWh. Se cuenta como "
                    "está registrado; verifique la cifra y su unidad.",
                )
            )
    return warnings


def outside_period(data: Dataset, days: Sequence[date]) -> list[Text]:
    """A folder with the books alone says nothing of risk periods, so it is not held to them."""
    if not days or not (data.has(DECISIONS) or data.has(RESERVOIRS)):
        return []
    when = days_text(days)
    return [
        Text(
            f"compromisos_eve records storage on {when.en}, outside any risk period or under "
            "rationing, when none can be ordered. It is counted as recorded; check the dates, "
            "and decisiones.yaml.",
            f"compromisos_eve registra energía embalsada en {when.es}, fuera de un período de "
            "riesgo o en racionamiento, cuando no puede ordenarse. Se cuenta como está "
            "registrada; verifique las fechas y decisiones.yaml.",
        )
    ]
