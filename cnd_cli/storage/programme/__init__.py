"""The thermal programme of a risk period: annex 3, sections 2 to 5."""

from cnd_cli.storage.programme.assumptions import Assumptions
from cnd_cli.storage.programme.cycle import (
    ProgrammedDay,
    programmed_day,
    propose_assumptions,
    thermal_table,
)
from cnd_cli.storage.programme.table import ThermalTable
from cnd_cli.storage.programme.tracked import Tracking
from cnd_cli.storage.programme.tracking import track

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
