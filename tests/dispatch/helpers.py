"""Small market days, as objects and as folders, and a dispatch by brute force to judge them by."""

from datetime import date
from decimal import Decimal
from itertools import product

from hypothesis import strategies as st

from cnd_cli.dispatch.offers import MarketDay, Offer
from tests.extracts.helpers import save

DAY = date(2024, 3, 6)


def hourly(mw):
    """One figure for all periods, or the first periods' figures followed by zeros."""
    values = [*mw, *[0] * (24 - len(mw))] if isinstance(mw, list | tuple) else [mw] * 24
    return tuple(Decimal(str(value)) for value in values)


def hydro(name, price, mw, tie_rank=0):
    return Offer(name, Decimal(price), hourly(mw), tie_rank=tie_rank)


def thermal(name, price, mw, start=0, tie_rank=0):
    return Offer(name, Decimal(price), hourly(mw), True, Decimal(start), tie_rank)


def market(demand, *offers, unpriced=0):
    return MarketDay(DAY, offers, hourly(demand), hourly(unpriced))


def row(name, kind, mw):
    return f"{name} , {kind},  " + ",  ".join(map(str, hourly(mw)))


def ofei(*offers, day=DAY, extra=()):
    lines = [f"Ofertas Iniciales para: {day}", "", "", "AGENTE: UNO, S.A."]
    for offer in offers:
        lines.append(f"{offer.resource} , P,  {offer.offer_cop_mwh}")
        lines.append(row(f"{offer.resource}1", "D", offer.availability_mw))
        if offer.thermal:
            lines.append(f"{offer.resource} , PAP1, {offer.start_stop_cop}")
            lines.append(f"{offer.resource} , CONF,  1")
    return "\n".join([*lines, *extra, ""])


def demand_csv(mw, days=(DAY,)):
    rows = (f"{day},{n},{value}\n" for day in days for n, value in enumerate(hourly(mw), 1))
    return "Fecha,Periodo,Demanda_MW\n" + "".join(rows)


def day_folder(folder, demand, *offers, extra=(), files=None):
    own = {"OFEI0306.txt": ofei(*offers, extra=extra), "demanda_horaria.csv": demand_csv(demand)}
    return save(folder, own | (files or {}))


def brute_force_cop(day, periods):
    """The least cost over every on/off choice of every thermal resource in every period."""
    plants = [offer for offer in day.offers if offer.thermal]
    costs = []
    for states in product(product((0, 1), repeat=periods), repeat=len(plants)):
        on = dict(zip(plants, states, strict=True))
        cost = sum(
            plant.start_stop_cop
            for plant in plants
            for before, now in zip((0, *on[plant]), on[plant], strict=False)
            if now > before
        )
        short = 0
        for t in range(periods):
            left = day.demand_mw[t]
            for offer in sorted(day.offers, key=lambda offer: offer.offer_cop_mwh):
                mw = min(left, offer.availability_mw[t]) * (on[offer][t] if offer.thermal else 1)
                cost, left = cost + mw * offer.offer_cop_mwh, left - mw
            short += left
        costs.append((short, cost))
    return min(costs)[1]


@st.composite
def tiny_days(draw, periods=3, most_hydro=3, most_thermal=3):
    """Few distinct prices and sizes, so that ties are common."""
    hours = st.lists(st.sampled_from([0, 10, 20, 50]), min_size=periods, max_size=periods)
    prices, starts = st.sampled_from([10, 20, 30, 50, 80]), st.sampled_from([0, 100, 400, 3000])
    offers = [
        *(
            hydro(f"H{n}", draw(prices), draw(hours))
            for n in range(draw(st.integers(1, most_hydro)))
        ),
        *(
            thermal(f"T{n}", draw(prices), draw(hours), draw(starts))
            for n in range(draw(st.integers(1, most_thermal)))
        ),
    ]
    return market(draw(st.lists(st.integers(1, 110), min_size=periods, max_size=periods)), *offers)
