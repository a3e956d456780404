import itertools
import threading

import highspy
import numpy as np
import pytest
from pytest import approx

from benchmarks import study_brazil
from cnd_cli.core.serialise import json_text
from cnd_cli.energy.sddp import InflowStep, Policy, Problem, StoppingTest
from cnd_cli.energy.stage import StageBuilder, indices
from cnd_cli.energy.workers import Workers
from cnd_cli.extracts.folder import open_folder
from tests.conftest import ROOT
from tests.energy.helpers import study

NOISE = (0.2, 0.6, 1.0, 1.2, 2.0)
DEMANDS = (12, 14, 18, 16)


@pytest.fixture(scope="module")
def data():
    return open_folder(ROOT / "fixtures" / "study")


def lake_stage(demand):
    """A store of 15, five units of thermal at 10, and a deficit at 100."""
    builder = StageBuilder()
    columns = builder.columns([15, np.inf, np.inf, 5, np.inf], [0, 0, 0, 10, 100])
    builder.row((1, columns[:3]), lower=0, upper=0)
    builder.row((1, columns[[1, 3, 4]]), lower=demand, upper=demand)
    return builder.stage(columns[:1], indices(1), 0.9)


def whole_tree():
    """Every path as one linear programme. Wetness is noise × (0.4 + 0.6 × the last wetness)."""
    lp = highspy.Highs()
    lp.silent()
    nodes, costs = [(8, 1.0)], []
    for n, demand in enumerate(DEMANDS):
        parents, nodes = nodes, []
        for (stored, last), noise in itertools.product(parents, NOISE):
            wetness = noise * (0.4 + 0.6 * last)
            left, thermal, deficit = (lp.addVariable(ub=most) for most in (15, 5, demand))
            lp.addConstr(left - thermal - deficit - stored <= 10 * wetness - demand)
            costs.append((0.9**n / len(NOISE) ** (n + 1)) * (10 * thermal + 100 * deficit))
            nodes.append((left, wetness))
    lp.minimize(lp.qsum(costs))
    return lp.getObjectiveValue()


def test_with_a_lag_the_bound_and_the_policy_reach_the_whole_trees_optimum():
    step = InflowStep(
        scale=np.array([10.0]),
        expect=np.array([[0.4, 0.6]]),
        keep=np.diag([1.0, 0.0]),
        absorb=np.array([[0.0], [1.0]]),
        openings=np.array(NOISE)[:, None],
    )
    stages = list(map(lake_stage, DEMANDS))
    draws = np.array(list(itertools.product(NOISE, repeat=len(stages))))
    for n in range(1, len(stages)):
        draws[:, n] *= 0.4 + 0.6 * draws[:, n - 1]
    with Workers(1) as workers:
        policy = Policy(Problem(stages, [step] * 4, np.array([8.0]), np.ones(2)), workers)
        policy.train(StoppingTest(1e-7, 150, 600), np.random.SeedSequence(0))
        spent = sum(
            0.9**n * (result.values @ stages[n].cost).sum()
            for _, results in policy.simulate(draws[:, :, None])
            for n, result in enumerate(results)
        )
    optimum = whole_tree()
    assert policy.bounds[-1] <= optimum * (1 + 1e-9)
    assert (policy.bounds[-1], spent / len(draws)) == approx((optimum, optimum), rel=1e-3)


def test_brazils_published_optimum(real_data):
    policy = study_brazil.trained(real_data / "brasil", seed=0)
    assert (policy.converged, policy.bounds[-1]) == (True, approx(782_309.19, rel=1e-4))


def test_the_result_does_not_depend_on_the_jobs(data):
    def run(jobs):
        values = {"tail_weeks": 30, "max_iterations": 8}
        found = study(data, 3, "synthetic", values=values, series=60, jobs=jobs)
        return json_text(found.as_json()), found.series.stored_gwh.tobytes()

    assert run(1) == run(2) == run(5)


def test_it_says_whether_it_converged(data):
    told = []
    stopped = study(data, 4, "synthetic", progress=told.append, values={"max_iterations": 5})
    assert (stopped.policy.converged, stopped.policy.iterations) == (False, 5)
    assert "has not converged: it stopped at the limit of 5" in stopped.warnings[0].en
    assert [(each.step, each.done) for each in told] == [
        *(("policy", done) for done in (2, 4, 5)),
        *(("simulation", done) for done in (50, 100)),
        ("necessary", 4),
    ]
    done = study(data, 4, "synthetic", series=10)
    assert (done.policy.converged, done.warnings) == (True, ())
    assert done.policy.rise_pct <= 1


def test_a_bound_that_lies_flat_at_first_has_not_converged():
    no_inflows = InflowStep.independent(np.zeros((1, 1)))
    problem = Problem([lake_stage(12)] * 2, [no_inflows] * 2, np.array([15.0]), np.ones(1))
    with Workers(1) as workers:
        policy = Policy(problem, workers)
        policy.train(StoppingTest(0.01, 1, 50), np.random.SeedSequence(0))
    # The first cut values water as a deficit, and asks for 4.5 of thermal. The optimum has 4 + 5.
    assert (policy.bounds[:2], policy.bounds[-1]) == (approx([45, 45]), approx(40 + 0.9 * 50))


def test_recorded_years_run_under_the_same_policy(data):
    values = {"max_iterations": 4}
    synthetic, past = (study(data, 3, k, values=values, series=5) for k in ("synthetic", "history"))
    assert past.policy == synthetic.policy
    assert past.series_names == tuple(range(2018, 2026))


@pytest.mark.parametrize("step", ["policy", "simulation"])
def test_an_interruption_leaves_no_thread_behind(data, step):
    def interrupt(progress):
        if progress.step == step:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(data, 3, "synthetic", progress=interrupt, values={"max_iterations": 4}, series=500)
    assert [thread for thread in threading.enumerate() if thread.name.startswith("study")] == []
