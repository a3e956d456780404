"""The one place where HiGHS is set up."""

from collections.abc import Mapping

import highspy

SolverOptions = Mapping[str, bool | int | float | str]


def new_solver(options: SolverOptions) -> highspy.Highs:
    """A silent solver on one thread, so that its answer does not depend on the machine."""
    # HiGHS refuses a thread count other than that of an earlier run in this thread.
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def failure(highs: highspy.Highs) -> str | None:
    """How the last run ended, unless it proved an optimum."""
    status = highs.getModelStatus()
    is_optimal = status == highspy.HighsModelStatus.kOptimal
    return None if is_optimal else highs.modelStatusToString(status)
