"""What the user decides about a study, and what they are told while it runs. Quick to import."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from cnd_cli.core.errors import UsageError

MOST_WEEKS = 520
MOST_SERIES = 5000


class Inflows(StrEnum):
    SYNTHETIC = "synthetic"
    HISTORY = "history"
    MEAN = "mean"


@dataclass(frozen=True)
class StudyOptions:
    # None takes study.weeks.
    weeks: int | None = None
    # Of synthetic inflows. `history` has one for each recorded year, and `mean` has one.
    series: int = 100
    seed: int = 0
    inflows: Inflows = Inflows.SYNTHETIC
    # Threads. None takes two. The result does not depend on it.
    jobs: int | None = None

    def __post_init__(self) -> None:
        limits = (
            ("--weeks", self.weeks, 1, MOST_WEEKS),
            ("--series", self.series, 1, MOST_SERIES),
            ("--seed", self.seed, 0, 2**63 - 1),
            ("--jobs", self.jobs, 1, 1024),
        )
        for option, value, low, high in limits:
            if value is not None and not low <= value <= high:
                raise UsageError(
                    "{option} is {value}. Give a whole number from {low} to {high}.",
                    option=option,
                    value=value,
                    low=low,
                    high=high,
                )


@dataclass(frozen=True)
class StudyProgress:
    """`done` of `total` iterations, series or weeks. The policy stops early if it converges."""

    step: Literal["policy", "simulation", "necessary"]
    done: int
    total: int
    lower_bound_mcop: float | None = None
    # What the stopping test looks at, once there are iterations enough to tell.
    rise_pct: float | None = None
    # Where several are compared: which study this is, from 1, and how many there are.
    study: tuple[int, int] | None = None


# Called in the caller's own thread. An exception that it raises stops the study.
OnProgress = Callable[[StudyProgress], None]
