"""The least and steadiest thermal generation that keeps one reservoir above a floor.

Variables, for each day: thermal generation, and the volume at its end. Spills are the slack of
the balance. The objective is the sum of the squares of thermal generation, which has a single
answer. With one lossless store, that answer also has the least total and the lowest peak.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.solver import failure, new_solver


@dataclass(frozen=True)
class ModelDay:
    change_without_thermal_gwh: float
    thermal_min_gwh: float
    thermal_max_gwh: float
    floor_gwh: float


def _add_thermal(highs: highspy.Highs, days: Sequence[ModelDay]) -> None:
    lower = np.array([day.thermal_min_gwh for day in days])
    highs.addVars(len(days), lower, np.array([day.thermal_max_gwh for day in days]))


def _add_volumes(highs: highspy.Highs, days: Sequence[ModelDay], capacity_gwh: float) -> None:
    floors = np.array([day.floor_gwh for day in days])
    highs.addVars(len(days), floors, np.full(len(days), capacity_gwh))


def _add_balance(highs: highspy.Highs, days: Sequence[ModelDay], volume_gwh: float) -> None:
    """volume(d) − volume(d−1) − thermal(d) ≤ inflows − losses − demand + other."""
    count = len(days)
    for n, day in enumerate(days):
        columns = [count + n, n, count + n - 1][: 3 if n else 2]
        limit_gwh = day.change_without_thermal_gwh + (0 if n else volume_gwh)
        weights = np.array([1.0, -1.0, -1.0][: len(columns)])
        highs.addRow(-highspy.kHighsInf, limit_gwh, len(columns), np.array(columns), weights)


def _minimise_squares(highs: highspy.Highs, count: int) -> list[float]:
    starts = np.minimum(np.arange(2 * count + 1), count)
    highs.passHessian(2 * count, count, 1, starts, np.arange(count), np.ones(count))
    highs.run()
    if status := failure(highs):
        raise ServiceError("HiGHS found no senda: {status}. Check the assumptions.", status=status)
    return list(highs.getSolution().col_value[:count])


def steadiest_thermal(
    volume_gwh: float, capacity_gwh: float, days: Sequence[ModelDay]
) -> list[float]:
    """Each day's thermal GWh. The caller makes sure that the floors can be met."""
    highs = new_solver({"qp_regularization_value": 0.0, "time_limit": 20.0})
    _add_thermal(highs, days)
    _add_volumes(highs, days, capacity_gwh)
    _add_balance(highs, days, volume_gwh)
    return _minimise_squares(highs, len(days))
