"""The study's solver beside Novomodelo's, on one case. NOVOMODELO_PYTHON names its interpreter."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import markdown_table, real_data
from benchmarks.novomodelo_case import THOUSANDS_PER_MCOP, write_case
from benchmarks.study_inflows import STUDY_DAY
from cnd_cli.energy.assembly import assemble, cascades_of
from cnd_cli.energy.inflows import InflowModel, Span
from cnd_cli.energy.model import week_model
from cnd_cli.energy.options import StudyOptions
from cnd_cli.energy.rivers import inflow_record
from cnd_cli.energy.sddp import InflowStep, Policy, Problem, StoppingTest
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.system import System
from cnd_cli.energy.tables import read_tables
from cnd_cli.energy.workers import Workers
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules

# The dry half of the study's first year, in which water is short even with no value at the end.
WEEKS = slice(26, 52)
OPENINGS, THREADS, PASSES_AT_ONCE = 10, 2, 2
TEST = StoppingTest(rise=0.001, window=100, most_iterations=3000)
NEAR = 0.005
CUT_SELECTIONS = {
    "no cut selection": None,
    "dynamic cut selection": {"method": "dynamic"},
    "level 1 cut selection": {"method": "level1"},
}
PEER = """
import json, sys, time, novomodelo
start, trace = time.perf_counter(), []
def note(event):
    trace.append((time.perf_counter() - start, event["lower_bound"]))
cpu = time.process_time()
novomodelo.run.run(sys.argv[1], sys.argv[1] + "/output", int(sys.argv[2]), on_iteration=note)
print(json.dumps([novomodelo.__version__, time.process_time() - cpu, trace]))
"""


class Run(NamedTuple):
    name: str
    cpu_seconds: float
    # The seconds and the bound in millions of pesos, after each round of passes.
    trace: list[tuple[float, float]]


def shared_case() -> tuple[System, Floats]:
    """The real plants as they are in one week, with no levels, and inflows with no memory."""
    rules, data = load_rules(), open_folder(real_data() / "estudio-2026").as_of(STUDY_DAY)
    tables = read_tables(data, rules, STUDY_DAY, StudyOptions())
    cascades = cascades_of(tables, rules, STUDY_DAY)
    record = inflow_record(tables, cascades)
    system = assemble(tables, rules, STUDY_DAY, cascades, record.mean_gwh)
    none = 0 * cascades.capacity_gwh
    levels = {"min_gwh": none, "alert_gwh": none, "max_gwh": cascades.capacity_gwh, "car_gwh": 0}
    own = ("first_day", "last_day", "demand_gwh", "inflows_gwh")
    weeks = tuple(
        replace(system.weeks[WEEKS.start], **levels, **{name: getattr(week, name) for name in own})
        for week in system.weeks[WEEKS]
    )
    spans = (Span(week.first_day, week.days, week.inflows_gwh) for week in weeks)
    steps = InflowModel(record).steps(spans, OPENINGS, np.random.SeedSequence(0))
    return replace(system, weeks=weeks), np.array([step.openings * step.scale for step in steps])


def ours(system: System, inflows_gwh: Floats) -> Run:
    start, cpu, trace = time.perf_counter(), time.process_time(), []
    stages = [week_model(system, week).stage for week in system.weeks]
    steps = list(map(InflowStep.independent, inflows_gwh))
    with Workers(THREADS) as workers:
        policy = Policy(Problem(stages, steps, system.cascades.start_gwh, np.ones(1)), workers)
        policy.train(
            TEST,
            np.random.SeedSequence(0),
            lambda: trace.append((time.perf_counter() - start, policy.bounds[-1])),
        )
    return Run("`cnd`", time.process_time() - cpu, trace)


def theirs(python: str, system: System, inflows_gwh: Floats, selection: str) -> Run:
    window, most = TEST.window // PASSES_AT_ONCE, TEST.most_iterations // PASSES_AT_ONCE
    training = {
        "selection": {"method": "sampled", "forward_passes": PASSES_AT_ONCE},
        "tree_seed": 0,
        "cut_selection": {"selection": CUT_SELECTIONS[selection]},
        "stopping_rules": [
            {"type": "bound_stalling", "iterations": window, "tolerance": TEST.rise},
            {"type": "iteration_limit", "limit": most},
        ],
    }
    with tempfile.TemporaryDirectory() as folder:
        write_case(Path(folder), system, inflows_gwh, training)
        printed = subprocess.check_output([python, "-c", PEER, folder, str(THREADS)], text=True)
    version, cpu_seconds, trace = json.loads(printed.splitlines()[-1])
    in_mcop = [(seconds, bound / THOUSANDS_PER_MCOP) for seconds, bound in trace]
    return Run(f"Novomodelo {version}, {selection}", cpu_seconds, in_mcop)


def report(python: str) -> str:
    case = shared_case()
    runs = [ours(*case), *(theirs(python, *case, selection) for selection in CUT_SELECTIONS)]
    best = max(run.trace[-1][1] for run in runs)

    def row(run: Run) -> list[object]:
        seconds, bound = run.trace[-1]
        near = next((f"{at:.1f}" for at, b in run.trace if b >= best * (1 - NEAR)), "never")
        return [
            run.name,
            PASSES_AT_ONCE * len(run.trace),
            f"{bound:,.0f}",
            f"{100 * (bound / runs[0].trace[-1][1] - 1):+.2f} %",
            f"{seconds:.1f}",
            f"{run.cpu_seconds:.1f}",
            near,
        ]

    headers = ("Solver", "Passes", "Lower bound", "From ours", "Seconds", "CPU seconds")
    ratio = runs[0].trace[-1][0] / min(run.trace[-1][0] for run in runs[1:])
    return (
        markdown_table(
            (*headers, f"Seconds to within {100 * NEAR:g} % of the best"), map(row, runs)
        )
        + f"\n\nOur time is {ratio:.2f} × Novomodelo's best. The targets are 2 ×, and bounds "
        f"within 0.5 %. "
        f"The case has the real cascades and thermal plants over {len(case[1])} weeks of "
        f"the dry season, with the same {OPENINGS} independent openings a week and no minimum "
        f"levels. Bounds are in millions of pesos. Each solver has {THREADS} threads, and stops "
        f"once its bound has risen by at most {100 * TEST.rise:g} % in {TEST.window} passes."
    )


if __name__ == "__main__":
    if peer := os.environ.get("NOVOMODELO_PYTHON"):
        print(report(peer))
    else:
        print("Skipped: set NOVOMODELO_PYTHON to a Python with novomodelo-python.", file=sys.stderr)
