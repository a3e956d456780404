"""The thermal programme of a risk period: annex 3, sections 2 to 5."""

from cnd_cli.programme.assumptions import Assumptions
from cnd_cli.programme.cycle import (
    ProgrammedDay,
    programmed_day,
    propose_assumptions,
    thermal_table,
)
from cnd_cli.programme.table import ThermalTable
from cnd_cli.programme.tracking import track
from cnd_cli.programme.tracking_result import Tracking

__all__ = [
    "Assumptions",
    "ProgrammedDay",
    "ThermalTable",
    "Tracking",
    "programmed_day",
    "propose_assumptions",
    "thermal_table",
    "track",
]
