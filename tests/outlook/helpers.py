"""A made-up system whose future is known: a yearly wave, and a random walk pulled back to it."""

import math
import random
from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Daily, Source

HERE = Source("made-up.csv")
FIRST, TUESDAY = date(2019, 1, 1), date(2024, 3, 5)
SUNDAY, MONDAY = TUESDAY - timedelta(2), TUESDAY - timedelta(1)
LAST = TUESDAY + timedelta(200)
CAPACITY_GWH = 10_000


def wave_pct(day):
    return 60 + 15 * math.sin(2 * math.pi * day.toordinal() / 365.25)


def levels(noise_pp=0.1, shape=wave_pct):
    rng, off, found = random.Random(1), 0, {}
    for day in days(FIRST, LAST):
        off = 0.98 * off + rng.gauss(0, noise_pp)
        found[day] = shape(day) + off
    return found


def daily(values):
    return [Daily(day, Decimal(f"{value:.4f}"), HERE) for day, value in sorted(values.items())]


def tables(level_pct, capacity_gwh=None):
    rng = random.Random(2)
    capacity = capacity_gwh or dict.fromkeys(days(FIRST, LAST), CAPACITY_GWH)
    return {
        weekly.VOLUME_GWH: daily({d: pct * CAPACITY_GWH / 100 for d, pct in level_pct.items()}),
        weekly.CAPACITY_GWH: daily(capacity),
        weekly.INFLOWS_GWH: daily({d: rng.uniform(150, 250) for d in days(FIRST, LAST)}),
    }


def system(level_pct, more=None):
    return Dataset.of(tables(level_pct) | (more or {}))


def senda(path_pct, x_pp=None):
    """`path_pct` gives each day's senda. With `x_pp`, that X is published for every week."""
    span = days(TUESDAY - timedelta(30), LAST)
    found = {
        weekly.SENDA: [weekly.SendaDay(d, Decimal(f"{path_pct(d):.4f}"), None, HERE) for d in span]
    }
    if x_pp is not None:
        found[weekly.PUBLISHED_X] = [weekly.PublishedX(d, Decimal(x_pp), HERE) for d in span]
    return found


def medians(outlook):
    return [float(week.p50_pct) for week in outlook.weeks]
