"""The menu's Cargo por Confiabilidad (art. 3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures.menu import MonthlyOef
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_MWH
from cnd_cli.measures.results import figure
from cnd_cli.translation.messages import formula, joined, month_text, tr, trc


@dataclass(frozen=True)
class PaymentHorizon:
    """The payments of article 3, and the prices that all assignments share."""

    # OEF / (1 + ρ)^m for m = 1, 2, ...
    discounted_mwh: tuple[Decimal, ...]
    critical_months: int
    spot_share: Decimal
    lower_cop_kwh: Decimal
    trm_cop_usd: Decimal
    tolerance_usd: Decimal

    def usd_mwh(self, price_cop_kwh: Decimal) -> Decimal:
        return price_cop_kwh * KWH_PER_MWH / self.trm_cop_usd

    def is_critical(self, month: int) -> bool:
        """β."""
        return month > len(self.discounted_mwh) - self.critical_months


@dataclass(frozen=True)
class Charge:
    charge_usd_mwh: Decimal
    original_value_usd: Decimal
    menu_value_usd: Decimal
    step: Step


def horizon(
    rules: Rules, day: date, oef_mwh: Sequence[Decimal], lower_cop_kwh: Decimal, trm: Decimal
) -> PaymentHorizon:
    """The period's twelve months, repeated over the horizon."""
    if trm <= 0:
        raise InputError(
            "The TRM is {trm}, and must be above zero: prices are divided by it.", trm=trm
        )
    months = range(1, rules.integer("menu.horizon_months", day) + 1)
    growth = 1 + rules.decimal("menu.discount_rate_pct", day) / 100
    discounted = tuple(oef_mwh[(m - 1) % len(oef_mwh)] / growth**m for m in months)
    if not any(discounted):
        raise InputError("Every month's OEF_MWh is zero, so any charge gives the same value.")
    return PaymentHorizon(
        discounted,
        rules.integer("menu.critical_months", day),
        rules.decimal("menu.spot_share_pct", day) / 100,
        lower_cop_kwh,
        trm,
        rules.decimal("menu.tolerance_usd", day),
    )


def present_value_usd(
    terms: PaymentHorizon, charge_usd_mwh: Decimal, price_usd_mwh: Decimal
) -> Decimal:
    """VNA = Σ OEF × (CxC + PE × 0.15 × β) / (1 + ρ)^m."""
    return total(
        mwh * (charge_usd_mwh + price_usd_mwh * terms.spot_share * terms.is_critical(month))
        for month, mwh in enumerate(terms.discounted_mwh, 1)
    )


def menu_charge(
    terms: PaymentHorizon, charge_usd_mwh: Decimal, scarcity_cop_kwh: Decimal
) -> Charge:
    """The charge at which VNAn equals VNAi. The equation is linear, so it is solved exactly."""
    scarcity, lower = terms.usd_mwh(scarcity_cop_kwh), terms.usd_mwh(terms.lower_cop_kwh)
    whole = total(terms.discounted_mwh)
    critical = total(v for m, v in enumerate(terms.discounted_mwh, 1) if terms.is_critical(m))
    charge = charge_usd_mwh + (scarcity - lower) * terms.spot_share * critical / whole
    original = present_value_usd(terms, charge_usd_mwh, scarcity)
    chosen = present_value_usd(terms, charge, lower)
    apart = abs(original - chosen)
    if apart > terms.tolerance_usd:
        raise InputError(
            "The present values differ by {apart:.3g} USD, over the tolerance of {tolerance}. "
            "Check the size of the OEF, and menu.tolerance_usd.",
            apart=apart,
            tolerance=terms.tolerance_usd,
        )
    trm = figure(terms.trm_cop_usd)

    def in_usd(name: str, cop_kwh: Decimal, usd_mwh: Decimal) -> Step:
        figures = (figure(cop_kwh), KWH_PER_MWH, trm, figure(usd_mwh))
        return Step(formula("{} = {} × {:,} / {} = {} USD/MWh", name, *figures))

    figures = (charge_usd_mwh, scarcity, lower, terms.spot_share, critical, whole, charge)
    oef = tr(
        "discounted OEF: {whole} MWh in {count} months, {critical} in the last {critical_months}",
        whole=figure(whole),
        count=len(terms.discounted_mwh),
        critical=figure(critical),
        critical_months=terms.critical_months,
    )
    values = tr(
        "VNAi = {original} and VNAn = {chosen} USD, within {tolerance}",
        original=figure(original),
        chosen=figure(chosen),
        tolerance=terms.tolerance_usd,
    )
    prices = in_usd("PEi", scarcity_cop_kwh, scarcity), in_usd("PEI", terms.lower_cop_kwh, lower)
    says = formula("CxCn = {} + ({} - {}) × {} × {} / {} = {}", *map(figure, figures))
    return Charge(charge, original, chosen, Step(says, (*prices, Step(oef), Step(values))))


def monthly_oef_mwh(rows: Sequence[MonthlyOef], period: Sequence[date]) -> list[Decimal]:
    """The period's twelve months in order, each summed over its plants."""
    months = dict.fromkeys(period, ZERO)
    span = trc(
        "run", "{first} to {last}", first=month_text(min(months)), last=month_text(max(months))
    )
    for row in rows:
        if row.month not in months:
            raise InputError(
                "{source}: Mes is {month:%Y-%m}, outside the period whose OEF the menu uses "
                "({span}). Give those twelve months alone.",
                source=row.source,
                month=row.month,
                span=span,
            )
        if (row.resource is None) != (rows[0].resource is None):
            raise InputError(
                "{source}: some rows name a Recurso and some do not, so the OEF could count twice. "
                "Give either the totals or each plant's.",
                source=row.source,
            )
        months[row.month] += row.oef_mwh
    for plant in sorted({fold(row.resource or "") for row in rows}) or [""]:
        own = [row for row in rows if fold(row.resource or "") == plant]
        if missing := sorted(months.keys() - {row.month for row in own}):
            whose = (
                tr("the OEF of {resource}", resource=own[0].resource) if plant else tr("the OEF")
            )
            lacking = joined(map(month_text, missing), ", ")
            problem = tr(
                "{whose} lack {lacking}. Give each month from {span} (Mes,OEF_MWh), with 0 where "
                "there are none.",
                whose=whose,
                lacking=lacking,
                span=span,
            )
            raise MissingDataError(joined((own[0].source.file if own else None, problem), ": "))
    return list(months.values())
