"""The version of the mechanism that governs a day."""

from dataclasses import dataclass
from datetime import date

from cnd_cli.core.errors import UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.measures.results import Measure, measure
from cnd_cli.translation.messages import joined, runs_text, tr
from cnd_cli.translation.text import Text

NAME = "gas-rationing"
_TITLE = tr("Gas rationing")


@dataclass(frozen=True)
class Version:
    """One resolution's parameters, as applied to `day`."""

    rules: Rules
    day: date
    # The date on which the parameters are read: `day`, unless a what-if picks a version.
    read_on: date

    def has(self, feature: str) -> bool:
        return self.rules.flag(f"gas_rationing.{feature}", self.read_on)

    def integer(self, name: str) -> int:
        return self.rules.integer(f"gas_rationing.{name}", self.read_on)

    def date_of(self, name: str) -> date:
        return self.rules.day(f"gas_rationing.{name}", self.read_on)

    @property
    def in_force(self) -> bool:
        return self.date_of("first_day") <= self.day <= self.date_of("last_day")

    @property
    def measure(self) -> Measure:
        resolution = self.rules.text("gas_rationing.resolution", self.read_on)
        return measure(NAME, _TITLE, resolution, draft=False, outside=not self.in_force)

    def article(self, which: str | int) -> Text:
        return self.measure.article(which)


def issue_dates(rules: Rules) -> dict[int, date]:
    """The date of each version, by its year."""
    return {day.year: day for day, _ in rules.parameters["gas_rationing.resolution"].values}


def version_for(rules: Rules, day: date, year: int | None = None) -> Version:
    """The version of that year, or else the last one issued by `day`."""
    if year is None:
        return Version(rules, day, day)
    issued = issue_dates(rules)
    if year not in issued:
        years = joined(issued, tr(" and "))
        raise UsageError(
            "Gas rationing has no version of {year}. There are {years}.", year=year, years=years
        )
    return Version(rules, day, issued[year])


def spans_text(rules: Rules) -> Text:
    """The days of each version."""
    versions = [Version(rules, day, day) for day in issue_dates(rules).values()]
    spans = dict.fromkeys((v.date_of("first_day"), v.date_of("last_day")) for v in versions)
    return joined((runs_text([span]) for span in spans), tr(" and "))
