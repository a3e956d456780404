"""A case, and each kind of change that it may hold."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import FIRST_DAY, LAST_DAY
from cnd_cli.core.schema import Source
from cnd_cli.translation.messages import formula, joined, tr, trc
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class CaseChange:
    """It holds from `first_day` to `last_day`, both included."""

    source: Source
    first_day: date
    last_day: date

    def covers(self, first: date, last: date | None = None) -> bool:
        """Whether it holds on that day, or on some day of that span."""
        return self.first_day <= (last or first) and first <= self.last_day

    @property
    def what(self) -> Text:
        raise NotImplementedError

    @property
    def text(self) -> Text:
        first, last = self.first_day, self.last_day
        since = trc("span", "from {day}", day=first) if first > FIRST_DAY else None
        until = trc("span", "to {day}", day=last) if last < LAST_DAY else None
        when = joined([since, until]) if since or until else None
        return formula("{}.", joined([self.what, when], ", "))


@dataclass(frozen=True)
class Outage(CaseChange):
    resource: str
    # None is the whole plant.
    out_mw: Decimal | None

    @property
    def what(self) -> Text:
        if self.out_mw is None:
            return tr("{plant} is out", plant=self.resource)
        return tr("{plant} has {mw} MW out", plant=self.resource, mw=self.out_mw)


@dataclass(frozen=True)
class ScaledInflows(CaseChange):
    pct: Decimal

    @property
    def what(self) -> Text:
        return tr("Inflows are {pct} % of the forecast", pct=self.pct)


@dataclass(frozen=True)
class PastInflows(CaseChange):
    year: int

    @property
    def what(self) -> Text:
        return tr("Inflows are those of {year}", year=self.year)


@dataclass(frozen=True)
class ScaledDemand(CaseChange):
    pct: Decimal

    @property
    def what(self) -> Text:
        return tr("Demand is {pct} % of the forecast", pct=self.pct)


@dataclass(frozen=True)
class FuelChange(CaseChange):
    fuel: str
    # None leaves it as it is.
    max_gbtu_day: Decimal | None
    price_pct: Decimal | None

    @property
    def what(self) -> Text:
        limit = tr("is limited to {gbtu} GBTU a day", gbtu=self.max_gbtu_day)
        price = tr("costs {pct} % of its price", pct=self.price_pct)
        given = [limit] * (self.max_gbtu_day is not None) + [price] * (self.price_pct is not None)
        return joined([self.fuel, joined(given, tr(" and "))])


@dataclass(frozen=True)
class RuleChange(CaseChange):
    name: str
    # As the file has it. Its parameter gives it a type.
    value: Any

    @property
    def what(self) -> Text:
        value = (
            f"[{', '.join(map(str, self.value))}]" if isinstance(self.value, list) else self.value
        )
        return formula("{} = {}", self.name, "null" if value is None else value)


@dataclass(frozen=True)
class PlanningCase:
    name: str
    file: str
    changes: tuple[CaseChange, ...]
    # What is wrong with the file, by line. It is told with what is wrong for DATA, all at once.
    problems: tuple[tuple[int, Text], ...] = ()
    warnings: tuple[Text, ...] = ()
