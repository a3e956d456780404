"""The pre-dispatch against PyPSA, maximum storage against it, and the whole command."""

import logging
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import TypeVar

from benchmarks.common import markdown_table, real_data
from benchmarks.dispatch_accuracy import real_days
from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.market import RESERVOIRS, Reservoir
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Source
from cnd_cli.dispatch.merit import net_demand_mw
from cnd_cli.dispatch.offers import MarketDay, market_day
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.storage.maximum import maximum_storage
from cnd_cli.storage.maximum.selection import select

T = TypeVar("T")
# The most remaining energy that a resource is given, in GWh. Scarce reserves are the hard case.
RESERVES_GWH = {"ample": 2000, "scarce": 12}
RISES_GWH = (5, 15, 30, 60, 200)
LONG_FOLDER = (date(2022, 1, 1), date(2026, 12, 31))


def timed(work: Callable[[], T], repeats: int = 3) -> tuple[float, T]:
    """The shortest of some runs, in seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        select.cache_clear()
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def pypsa_cost_cop(market: MarketDay) -> float:
    """The same day as a PyPSA user would write it, with an on/off choice in each period."""
    import pandas as pd
    import pypsa

    offers = [offer for offer in market.offers if any(offer.availability_mw)]
    available = pd.DataFrame({o.resource: map(float, o.availability_mw) for o in offers})
    network = pypsa.Network()
    network.set_snapshots(available.index)
    network.add("Bus", "SIN")
    network.add("Load", "demand", bus="SIN", p_set=pd.Series(map(float, net_demand_mw(market))))
    network.add(
        "Generator",
        available.columns,
        bus="SIN",
        p_nom=available.max(),
        p_max_pu=available / available.max(),
        marginal_cost=[float(offer.offer_cop_mwh) for offer in offers],
        committable=[offer.thermal for offer in offers],
        start_up_cost=[float(offer.start_stop_cop) for offer in offers],
        up_time_before=0,
    )
    options = {"mip_rel_gap": 0, "threads": 1, "output_flag": False}
    _, condition = network.optimize(solver_name="highs", io_api="direct", solver_options=options)
    if condition != "optimal":
        raise SystemExit(f"PyPSA ended with {condition} on {market.day}.")
    return float(network.objective)


def against_pypsa(markets: Sequence[MarketDay]) -> str:
    if find_spec("pypsa") is None:
        return "PyPSA is not installed, so it was not measured: `pip install -e '.[bench]'`."
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    # Imports are not counted.
    pypsa_cost_cop(markets[0])
    ratios, gaps = [], []
    for market in markets:
        ours_s, cost_cop = timed(lambda market=market: predispatch(market).cost_cop)
        theirs_s, theirs_cop = timed(partial(pypsa_cost_cop, market), 2)
        ratios.append(theirs_s / ours_s)
        gaps.append(abs(theirs_cop / float(cost_cop) - 1))
    return (
        f"On {len(markets)} real days it is {min(ratios):.0f} to {max(ratios):.0f} times as fast "
        f"as PyPSA, and their costs differ by at most {max(gaps):.0e} of the total. "
        "Both go from offers in memory, on the same HiGHS with one thread and no MIP gap. "
        "PyPSA has an on/off choice for each period; cnd has one for the day, which is equivalent."
    )


def synthetic_reservoirs(market: MarketDay, most_gwh: int) -> Dataset:
    rng, source = random.Random(most_gwh), Source("synthetic")
    rows = [
        Reservoir(market.day - DAY, o.resource, volume_gwh, Decimal(0), Decimal(100), None, source)
        for o in market.offers
        if not o.thermal and (volume_gwh := Decimal(rng.randint(0, most_gwh * 10)) / 10)
    ]
    return Dataset.of({RESERVOIRS: rows})


def storage_against_dispatch(markets: Sequence[MarketDay]) -> str:
    rules, folder = load_rules(), real_data() / "dispatch"
    ratios: dict[str, list[tuple[float, float]]] = {label: [] for label in RESERVES_GWH}
    for market in markets:
        reading_s, _ = timed(lambda day=market.day: market_day(open_folder(folder), rules, day))
        dispatch_s, base = timed(partial(predispatch, market))
        for label, most_gwh in RESERVES_GWH.items():
            work = partial(maximum_storage, synthetic_reservoirs(market, most_gwh), rules, market)
            for rise_gwh in RISES_GWH:
                storage_s, _ = timed(partial(work, base.thermal_gwh + rise_gwh, {}), 2)
                from_files = (reading_s + storage_s) / (reading_s + dispatch_s)
                ratios[label].append((from_files, storage_s / dispatch_s))
    rows = [
        [
            f"{label}, up to {RESERVES_GWH[label]} GWh each",
            *(
                f"{pick(column):.1f}"
                for column in zip(*pairs, strict=True)
                for pick in (median, max)
            ),
        ]
        for label, pairs in ratios.items()
    ]
    headers = ["Reserves", "From files: median", "worst", "Solving alone: median", "worst"]
    return (
        f"{markdown_table(headers, rows)}\n\n"
        "A day's maximum storage, in dispatches' time: the real days with synthetic reserves, and "
        f"totals {', '.join(map(str, RISES_GWH))} GWh above the first pre-dispatch. From files, "
        "both sides include reading the day's offers."
    )


def fill_with_years(folder: Path) -> int:
    """The real days, and one of them copied under each date of some later years."""
    source = real_data() / "dispatch"
    for path in (path for path in source.rglob("*") if path.is_file()):
        target = folder / path.relative_to(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    body = max(source.rglob("OFEI*")).read_bytes().split(b"\n", 1)[1]
    prices = max(source.rglob("iMAR*")).read_bytes()
    for day in days(*LONG_FOLDER):
        month = folder / f"{day:%Y-%m}"
        month.mkdir(exist_ok=True)
        title = f"Ofertas Iniciales para: {day}\n".encode()
        (month / f"OFEI{day:%m%d}.txt").write_bytes(title + body)
        (month / f"iMAR{day:%m%d}.txt").write_bytes(prices)
    return sum(1 for _ in folder.rglob("OFEI*"))


def process_s(*arguments: object) -> float:
    command = [sys.executable, *map(str, arguments)]
    return timed(lambda: subprocess.run(command, check=True, capture_output=True), 5)[0]


def whole_command(markets: Sequence[MarketDay]) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folders = {len(markets): real_data() / "dispatch", fill_with_years(Path(scratch)): scratch}
        yardstick_s = process_s("-c", "import pandas, pyarrow")
        seconds = {
            count: process_s("-m", "cnd_cli", "dispatch", folder, "--date", markets[-1].day)
            for count, folder in folders.items()
        }
    rows = [[f"{count:,}", f"{s:.2f}", f"{s / yardstick_s:.2f}"] for count, s in seconds.items()]
    return (
        f"{markdown_table(['Days of OFEI and iMAR in DATA', 'Seconds', 'Ratio'], rows)}\n\n"
        "`cnd dispatch` on a real day as a whole process, best of 5, against "
        f'`python -c "import pandas, pyarrow"` ({yardstick_s:.2f} s).'
    )


def report() -> str:
    _, markets = real_days()
    parts = (against_pypsa, storage_against_dispatch, whole_command)
    return "\n\n".join(part(markets) for part in parts)


if __name__ == "__main__":
    # Under PyPSA, HiGHS writes its banner to the descriptor itself, which would enter the table.
    stdout = os.dup(1)
    os.dup2(2, 1)
    text = report()
    os.dup2(stdout, 1)
    print(text)
