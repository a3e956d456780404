"""What the user decides about a senda proposal."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class SendaModel(StrEnum):
    STUDY = "study"
    BALANCE = "balance"


class HydrologyChoice(StrEnum):
    """What the percentage is of: the historical mean, or a series of XM's study."""

    HISTORICAL = "historical"
    STUDY_MIN = "study-min"
    STUDY_MEAN = "study-mean"
    STUDY_MAX = "study-max"


@dataclass(frozen=True)
class Choices:
    """What the user fixes for all days. Each outranks the escenario file, and that the data."""

    # With None, the GWh of the escenario file, or else the historical mean.
    hydrology: HydrologyChoice | None = None
    inflow_pct: Decimal | None = None
    demand_gwh: Decimal | None = None
    demand_growth_pct: Decimal = Decimal(0)
    other_gwh: Decimal | None = None
    loss_pct: Decimal | None = None
    thermal_max_gwh: Decimal | None = None
    floor_pct: Decimal | None = None
