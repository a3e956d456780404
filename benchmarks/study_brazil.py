"""The study's solver on Brazil's four regions, whose optimum is published.

The data and the optimum are those of the MSPPy library, by Lingquan Ding (BSD 3-Clause).
"""

from pathlib import Path

import numpy as np

from benchmarks.common import markdown_table, real_data
from cnd_cli.energy.sddp import InflowStep, Policy, Problem, StoppingTest
from cnd_cli.energy.stage import Floats, Stage, StageBuilder, indices
from cnd_cli.energy.workers import Workers

PUBLISHED = 782_309.19
REGIONS, MONTHS = 4, 3
JANUARY_INFLOWS = (39_717.564, 6_632.5141, 15_897.183, 2_525.2938)
SPILL_COST, DISCOUNT = 0.001, 0.9906
TEST = StoppingTest(rise=1e-6, window=30, most_iterations=1000)


def _table(folder: Path, name: str, separator: str = ",") -> Floats:
    lines = (folder / f"{name}.csv").read_text(encoding="utf-8-sig").splitlines()
    return np.genfromtxt(lines[1:], delimiter=separator, ndmin=2)[:, 1:]


def _month(folder: Path, month: int) -> Stage:
    hydro, deficit = _table(folder, "hydro"), _table(folder, "deficit")
    limits, tolls = _table(folder, "exchange"), _table(folder, "exchange_cost")
    builder = StageBuilder()
    stored, generated = builder.columns(hydro[:REGIONS, 0]), builder.columns(hydro[-REGIONS:, 0])
    spilled = builder.columns(np.full(REGIONS, np.inf), SPILL_COST)
    sent = builder.columns(limits.ravel(), tolls.ravel()).reshape(limits.shape)
    for region in range(REGIONS):
        builder.row((1, [stored[region], generated[region], spilled[region]]), lower=0, upper=0)
    for region, demand in enumerate(_table(folder, "demand")[month]):
        least, most, cost = _table(folder, f"thermal_{region}").T
        thermal = builder.columns(most, cost, least)
        unserved = builder.columns(demand * deficit[:, 1], deficit[:, 0])
        supply = [generated[region], *thermal, *unserved, *sent[:, region]]
        builder.row((1, supply), (-1, sent[region]), lower=demand, upper=demand)
    builder.row((1, sent[:, REGIONS]), (-1, sent[REGIONS]), lower=0, upper=0)
    return builder.stage(stored, indices(REGIONS), DISCOUNT)


def trained(folder: Path, seed: int) -> Policy:
    history = np.stack([_table(folder, f"hist_{n}", ";") for n in range(REGIONS)], axis=2)
    whole_years = history[~np.isnan(history).any(axis=(1, 2))]
    inflows = [np.array([JANUARY_INFLOWS]), *(whole_years[:, n] for n in range(1, MONTHS))]
    problem = Problem(
        [_month(folder, month) for month in range(MONTHS)],
        [InflowStep.independent(rows[rows.sum(axis=1).argsort()]) for rows in inflows],
        start=_table(folder, "hydro")[:REGIONS, 1],
        memory=np.ones(1),
    )
    with Workers(1) as workers:
        policy = Policy(problem, workers)
        policy.train(TEST, np.random.SeedSequence(seed))
    return policy


def report() -> str:
    found = {seed: trained(real_data() / "brasil", seed).bounds for seed in range(3)}
    rows = [
        [seed, len(bounds), f"{bounds[-1]:,.2f}", f"{100 * (bounds[-1] / PUBLISHED - 1):+.5f} %"]
        for seed, bounds in found.items()
    ]
    return (
        markdown_table(("Seed", "Iterations", "Lower bound", "From the published optimum"), rows)
        + f"\n\nThree monthly stages and 82 openings, from Lingquan Ding's MSPPy, whose published "
        f"optimum is {PUBLISHED:,.2f}. The target is 0.01 %. The solver stops once its bound has "
        f"risen by at most {100 * TEST.rise:g} % in {TEST.window} iterations."
    )


if __name__ == "__main__":
    print(report())
