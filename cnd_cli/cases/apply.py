"""The one place where a case becomes a changed Dataset and changed Rules. No rule knows of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from cnd_cli.cases import plans
from cnd_cli.cases.case_file import nearest
from cnd_cli.cases.changes import (
    CaseChange,
    FuelChange,
    Outage,
    PastInflows,
    PlanningCase,
    RuleChange,
    ScaledDemand,
)
from cnd_cli.cases.forecasts import ForecastChange, changed_assumptions, changed_scenario
from cnd_cli.cases.past_years import unrecorded, year_problem
from cnd_cli.cases.scope import Scope, Subject, why_idle
from cnd_cli.core.calendar import DAY, FIRST_DAY, LAST_DAY, days
from cnd_cli.core.catalogue.market import AVAILABILITY, HOURLY_DEMAND, OFFER_PRICES
from cnd_cli.core.catalogue.sent import ARCHIVED, SENT_ORDERS, SENT_TABLES
from cnd_cli.core.catalogue.study import FLOWS, FUELS
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MAINTENANCE, THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold, name_key
from cnd_cli.core.rules import SET_IN, Rules
from cnd_cli.programme.assumptions import Assumptions
from cnd_cli.settings.rule_sets import parameter_named, typed_value
from cnd_cli.translation.messages import days_text, formula, joined, place, tr, trn
from cnd_cli.translation.text import Text, quoted

if TYPE_CHECKING:
    from cnd_cli.energy.tables import Horizon

# Under these, 3 was probably meant as "3 % more", and 0.8 as 80 %.
_LEAST_LIKELY_DEMAND_PCT, _LEAST_LIKELY_PCT = 50, 2
_OF_AN_ORDER = ("storage.", "dispatch.", "eve.")


@dataclass(frozen=True)
class AppliedCase:
    case: PlanningCase
    data: Dataset
    rules: Rules
    # By position, the changes that cannot bear on this result, and why.
    idle: Mapping[int, Text]
    warnings: tuple[Text, ...]


def apply_case(case: PlanningCase, data: Dataset, rules: Rules, scope: Scope) -> AppliedCase:
    """Raises InputError with all that is wrong, in the file or for this DATA."""
    found = _Application(case, data, rules, scope)
    if problems := [text for _, text in sorted(found.problems, key=lambda problem: problem[0])]:
        title = trn("The case has {n} error:", "The case has {n} errors:", len(problems))
        listed = joined([title, *(formula("- {}", problem) for problem in problems)], "\n")
        raise InputError(listed if problems[1:] else problems[0])
    return AppliedCase(case, found.changed, found.rules, found.idle, tuple(found.warnings))


class _Application:
    def __init__(self, case: PlanningCase, data: Dataset, rules: Rules, scope: Scope) -> None:
        self._data, self._scope, self._file = data, scope, case.file
        self.changed, self.rules = data, rules
        self.idle: dict[int, Text] = {}
        self.warnings = list(case.warnings)
        self.problems = [(line, self._at(line, what)) for line, what in case.problems]
        self._forecasts: list[ForecastChange] = []
        # Rules go first, since they set the study's horizon.
        for change in case.changes:
            if isinstance(change, RuleChange):
                self._change_rule(change)
        for n, change in enumerate(case.changes):
            if why := self._change(change):
                self.idle[n] = why
        if self._forecasts:
            self._change_forecasts()
        if scope.has_table:
            self._set_aside_sent([c for n, c in enumerate(case.changes) if n not in self.idle])

    def _at(self, line: int, what: Text) -> Text:
        return formula("{}: {}", place(self._file, line), what)

    def _refuse(self, change: CaseChange, what: Text) -> None:
        self.problems.append((change.source.line, self._at(change.source.line, what)))

    def _warn(self, change: CaseChange, what: Text) -> None:
        self.warnings.append(self._at(change.source.line, what))

    def _change(self, change: CaseChange) -> Text | None:
        """Gives the reason, if it cannot bear on the result."""
        plant = self._plant(change) if isinstance(change, Outage) else None
        unburnt = self._check_fuel(change) if isinstance(change, FuelChange) else None
        self._check_share(change)
        is_hydro = plant is not None and not plant.is_thermal
        if why := why_idle(change, self._scope, is_hydro, self._span) or unburnt:
            return why
        if isinstance(change, Outage) and plant:
            self._take_out(change, plant)
        elif isinstance(change, FuelChange):
            self._change_rows(FUELS, lambda rows: list(plans.changed_fuels(rows, change)))
        elif isinstance(change, ForecastChange):
            self._forecasts.append(change)
        elif isinstance(change, RuleChange) and self._scope.subject is Subject.STUDY:
            self._check_rule_lasts(change)
        if isinstance(change, PastInflows):
            self._check_year(change)
        if isinstance(change, ScaledDemand) and self._bears_on_offers(change):
            self._change_rows(HOURLY_DEMAND, partial(plans.scaled_demand, change=change))
        return None

    def _change_rows(self, extract: Any, change: Callable[[Sequence[Any]], Sequence[Any]]) -> None:
        self.changed = self.changed.changing(
            extract, change, self._scope.day if extract.dated else None
        )

    def _bears_on_offers(self, change: CaseChange) -> bool:
        return self._scope.subject is Subject.ORDER and change.covers(self._scope.day)

    @cached_property
    def _horizon(self) -> "Horizon":
        from cnd_cli.energy.tables import horizon_of

        scope = self._scope
        return horizon_of(self._data.as_of(scope.day), self.rules, scope.day, scope.options)

    @cached_property
    def _span(self) -> tuple[date, date]:
        """The days that the result's forecasts cover."""
        if self._scope.subject is Subject.STUDY:
            return self._horizon.start_day + DAY, self._horizon.days[-1]
        if self._scope.has_table:
            return self._scope.table_day, self._scope.sunday
        return FIRST_DAY, LAST_DAY

    def _change_rule(self, change: RuleChange) -> None:
        where = place(self._file, change.source.line)
        try:
            parameter = parameter_named(self.rules.parameters, change.name, where)
            value = typed_value(parameter, change.value, where)
        except InputError as error:
            self.problems.append((change.source.line, error.text))
            return
        values = {day: held for day, held in parameter.values if not change.covers(day)}
        values |= {FIRST_DAY: parameter.on(FIRST_DAY), change.first_day: value}
        if change.last_day < LAST_DAY:
            values[change.last_day + DAY] = parameter.on(change.last_day + DAY)
        dated = tuple(sorted(values.items()))
        parameter = replace(parameter, values=dated, reference=SET_IN + self._file)

        def with_it(rules: Rules) -> Rules:
            # The set to compare with takes it too, or would be blamed for its effect.
            other = rules.compare_with and with_it(rules.compare_with)
            parameters = {**rules.parameters, change.name: parameter}
            return replace(rules, parameters=parameters, compare_with=other)

        self.rules = with_it(self.rules)

    def _check_rule_lasts(self, change: RuleChange) -> None:
        if change.last_day < self._horizon.last_reported_day:
            what = tr(
                "the study takes the rules of {day} for all its weeks, so this value also holds "
                "after {last}.",
                day=self._scope.day,
                last=change.last_day,
            )
            self._warn(change, what)

    @cached_property
    def _plants(self) -> dict[str, plans.NamedPlant]:
        return plans.named_plants(self._data.tolerant(), self._offers_day)

    @property
    def _offers_day(self) -> date | None:
        return self._scope.day if self._scope.subject is Subject.ORDER else None

    def _plant(self, outage: Outage) -> plans.NamedPlant | None:
        if plant := self._plants.get(name_key(outage.resource)):
            return plant
        # A bad row may be what hides it, and is then the better error.
        names = [plant.name for plant in plans.named_plants(self._data, self._offers_day).values()]
        advice = nearest(outage.resource, names) if names else tr("Add termicas or cadenas.")
        name = quoted(outage.resource)
        self._refuse(outage, tr("DATA has no plant {name}. {advice}", name=name, advice=advice))
        return None

    def _take_out(self, outage: Outage, plant: plans.NamedPlant) -> None:
        if outage.out_mw and plant.cen_mw and outage.out_mw > plant.cen_mw:
            what = tr(
                "{plant} has only {mw} MW, so all of it is out.", plant=plant.name, mw=plant.cen_mw
            )
            self._warn(outage, what)
        if plant.is_listed:
            row = plans.maintenance_of(outage, plant, self._scope.outages_since)
            self._change_rows(MAINTENANCE, lambda rows: [*rows, row])
        elif plant.is_thermal:
            what = tr(
                "termicas has no {plant}, so the week's table stays as it is.", plant=plant.name
            )
            self._warn(outage, what)
        if self._bears_on_offers(outage):
            self._lower_offer(outage, plant)

    def _lower_offer(self, outage: Outage, plant: plans.NamedPlant) -> None:
        data, out_mw = self._data.tolerant(), plans.offer_out_mw(outage, plant)
        offered = {fold(offer.resource) for offer in data.on(OFFER_PRICES, self._scope.day)}
        if fold(plant.resource) in offered and out_mw is not None:
            less = partial(plans.less_available, data=data, resource=plant.resource, out_mw=out_mw)
            self._change_rows(AVAILABILITY, less)
            return
        what = tr(
            "{plant} has no offer of its own on {day}, so the offers stay as declared. Name a "
            "resource that made one, with the mw that it loses.",
            plant=plant.name,
            day=self._scope.day,
        )
        self._warn(outage, what)

    def _check_fuel(self, change: FuelChange) -> Text | None:
        """Gives the reason, if it is a fuel that cannot matter."""
        data, key = self._data.tolerant(), name_key(change.fuel)
        if not data.has(FUELS):
            return tr("There is no {table} table.", table=FUELS.name)
        if key not in {name_key(row.fuel) for row in data.rows(FUELS)}:
            advice = nearest(change.fuel, [row.fuel for row in self._data.rows(FUELS)])
            name = quoted(change.fuel)
            self._refuse(change, tr("DATA has no fuel {name}. {advice}", name=name, advice=advice))
        is_burnt = any(name_key(plant.fuel or "") == key for plant in data.rows(THERMAL_PLANTS))
        return None if is_burnt else tr("No plant of termicas burns it.")

    def _check_share(self, change: CaseChange) -> None:
        pct = getattr(change, "pct", None) or getattr(change, "price_pct", None)
        least = _LEAST_LIKELY_DEMAND_PCT if isinstance(change, ScaledDemand) else _LEAST_LIKELY_PCT
        if pct and pct < least:
            what = tr("{pct} leaves only {pct} % of it. For 3 % more, write 103.", pct=pct)
            self._warn(change, what)

    @cached_property
    def _recorded(self) -> Mapping[date, Any]:
        """Each past day's inflows: the system's for a table, and each plant's for the study."""
        scope = self._scope
        if scope.has_table:
            rows = self._data.as_of(scope.table_day).tolerant().rows(INFLOWS_GWH)
            return {row.day: row.value for row in rows}
        from cnd_cli.energy.study import recorded_inflows

        return recorded_inflows(self._data, self.rules, scope.day, scope.options)

    def _check_year(self, change: PastInflows) -> None:
        scope, (first, last) = self._scope, self._span
        day, table = (scope.table_day, INFLOWS_GWH) if scope.has_table else (scope.day, FLOWS)
        reported = days(first, last if scope.has_table else self._horizon.last_reported_day)
        if problem := year_problem(change, reported, day, self._recorded, table.name):
            self._refuse(change, problem)
        elif lacking := unrecorded(change, days(first, last), day, self._recorded):
            what = tr(
                "{table} lacks {days}, so those days keep their forecast.",
                table=table.name,
                days=days_text(lacking, 3),
            )
            self._warn(change, what)

    def _set_aside_sent(self, changes: Sequence[CaseChange]) -> None:
        """What an archive holds of the result itself would hide the case. The rest still binds."""
        scope = self._scope
        if scope.subject is Subject.ORDER:
            self._change_rows(SENT_ORDERS, lambda _: ())
            if not any(map(self._may_change_table, changes)):
                return
            # Else the table would count as one that nobody was sent, which programmes no day.
            since = scope.table_day + DAY
            self._change_rows(
                ARCHIVED, lambda rows: [row._replace(since=max(row.since, since)) for row in rows]
            )
        self.changed = self.changed.changing(SENT_TABLES, lambda _: (), scope.monday)

    def _may_change_table(self, change: CaseChange) -> bool:
        if isinstance(change, Outage):
            plant = self._plants.get(name_key(change.resource))
            return bool(plant and plant.is_thermal and plant.is_listed)
        return not (isinstance(change, RuleChange) and change.name.startswith(_OF_AN_ORDER))

    def _change_forecasts(self) -> None:
        scope, changes = self._scope, self._forecasts
        recorded = self._recorded if any(isinstance(c, PastInflows) for c in changes) else {}
        if scope.has_table:
            self.changed = self.changed.changing_forecast(
                Assumptions,
                lambda made: changed_assumptions(made, changes, scope.table_day, recorded),
            )
            return
        from cnd_cli.energy.assembly import DailyForecast

        self.changed = self.changed.changing_forecast(
            DailyForecast, lambda made: changed_scenario(made, changes, scope.day, recorded)
        )
