"""`outlook`, with the doubts about the days from which it starts."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.rules import Rules
from cnd_cli.outlook import forecast
from cnd_cli.outlook.history import SERIES
from cnd_cli.outlook.result import Outlook
from cnd_cli.screening.screener import Screener


@dataclass(frozen=True)
class ScreenedOutlook:
    outlook: Outlook
    screened: Screened

    def as_json(self) -> dict[str, Any]:
        return self.outlook.as_json() | {"doubts": self.screened.as_json()}


def outlook(data: Dataset, rules: Rules, day: date, weeks: int) -> ScreenedOutlook:
    """A forecast orders nothing, so only a doubt about the latest check can be decisive."""
    result, screener = forecast.outlook(data, rules, day, weeks), Screener(data, rules)
    recent = screener.of_days(SERIES, day - WEEK, day - DAY)
    return ScreenedOutlook(result, recent | screener.state(day))
