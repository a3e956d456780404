"""What is decided with data missing must hold however the data is completed."""

import random
from datetime import date, datetime, time
from decimal import Decimal

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Daily, Source
from cnd_cli.statute.timeline import Timeline

TUESDAY = date(2026, 7, 21)
SPAN = days(TUESDAY - 30 * DAY, TUESDAY + 13 * DAY)
HERE = Source("test")
FILLINGS = 6


def amount(rng, low, high):
    return Decimal(rng.randint(low * 10, high * 10)) / 10


def world(rng):
    """Every value, by what it is and its day, around every boundary."""
    inflow, price = rng.randint(150, 230), rng.randint(820, 980)
    ranges = {
        "volume": (6500, 7050),
        "capacity": (10000, 10000),
        "senda": (70, 70),
        "thermal": (10, 40),
        "cen": (2000, 2500),
        "outage": (0, 600),
        "inflow": (inflow - 20, inflow + 20),
        "mean": (190, 210),
        **dict.fromkeys((19, 20, 21), (price - 500, price + 500)),
    }
    return {(name, day): amount(rng, *span) for name, span in ranges.items() for day in SPAN}


def hide(rng, values):
    """The keys to leave out. Maintenance can only be missing as a whole file."""
    names = dict.fromkeys(name for name, _ in values)
    rates = {name: rng.choice((0, 0, 0, 0.05, 0.3)) for name in names}
    rates |= {"volume": 0.03, "capacity": 0.03, "senda": 0.03, "outage": rng.choice((0, 1))}
    return [key for key in values if rng.random() < rates[key[0]]]


def fill(rng, values, hidden):
    """From nothing at all to several times the true value."""
    scale = {name: rng.choice((0, 0.5, 1, 1, 4, 40)) for name, _ in hidden}
    filled = {key: values[key] * Decimal(scale[key[0]]) for key in hidden}
    positive = {
        key: max(v, Decimal(1)) for key, v in filled.items() if key[0] in ("capacity", "mean")
    }
    return values | filled | positive


def check_of(values, rules, day):
    def of(name):
        return [(d, values[name, d]) for d in SPAN if (name, d) in values]

    daily = {
        weekly.VOLUME_GWH: "volume",
        weekly.CAPACITY_GWH: "capacity",
        weekly.INFLOWS_GWH: "inflow",
        weekly.MEAN_INFLOWS_GWH: "mean",
    }
    tables = {table: [Daily(*row, HERE) for row in of(name)] for table, name in daily.items()}
    tables[weekly.ACTIVATION_PRICE_COP_KWH] = [Daily(TUESDAY, Decimal(900), HERE)]
    tables[weekly.SENDA] = [
        weekly.SendaDay(d, level, values.get(("thermal", d)), HERE) for d, level in of("senda")
    ]
    tables[weekly.PREDISPATCH] = sorted(
        weekly.HourlyPrice(d, period, v, HERE) for period in (19, 20, 21) for d, v in of(period)
    )
    tables[weekly.THERMAL_PLANTS] = [weekly.ThermalPlant("A", v, d, d, HERE) for d, v in of("cen")]
    if outages := [(datetime.combine(d, time()), mw) for d, mw in of("outage")]:
        tables[weekly.MAINTENANCE] = [
            weekly.Maintenance("A", start, start + DAY, mw, HERE) for start, mw in outages
        ]
    return Timeline(Dataset.of(tables), rules).check(day)


def test_every_filling_gives_a_possible_condition_within_the_bounds(rules):
    rng = random.Random(209)
    decided_by_x = decided_by_hsin = turned = 0
    for _ in range(150):
        values, day = world(rng), rng.choice((TUESDAY, TUESDAY + 3 * DAY))
        settings = rules.with_value("ne.inferior_counts_as_alert", rng.random() < 0.3)
        hidden = hide(rng, values)
        known = {key: values[key] for key in values.keys() - set(hidden)}
        partial = check_of(known, settings, day)
        assert bool(partial.missing) == (partial.condition is None)
        decided_by_x += partial.ne.raw.level == "inferior" and partial.ne.raw.x.x_pp is None
        decided_by_hsin += partial.hsin.pct is None and partial.hsin.is_low is not None
        for _ in range(FILLINGS):
            filled = fill(rng, values, hidden)
            whole = check_of(filled, settings, day)
            assert whole.condition in partial.possible
            assert partial.condition in (None, whole.condition)
            low, high = partial.ne.raw.x.range_pp
            assert low <= min(whole.ne.raw.x.x_pp, 100) <= high
            low, high = partial.hsin.range_pct
            assert low <= whole.hsin.pct <= (whole.hsin.pct if high is None else high)
            levels = {raw.day: raw for raw in (whole.ne.raw, whole.ne.previous) if raw}
            for turn in partial.turns:
                if raw := levels.get(turn.level_day):
                    turned += 1
                    side = turn.below if raw.x.x_pp < turn.x_pp else turn.at_or_above
                    assert whole.condition in side

            some = rng.sample(hidden, len(hidden) // 2)
            more = known | {key: filled[key] for key in some if key[0] != "outage"}
            assert check_of(more, settings, day).possible <= partial.possible
    # The draws must reach the cases that the bounds are for.
    assert min(decided_by_x, decided_by_hsin, turned) >= 5
