"""Each assumption of article 5's paragraph 1 with its source, in words for CREG."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.money import mean, total
from cnd_cli.core.rules import SET_IN, Rules
from cnd_cli.energy.options import Inflows
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.tables import StudyTables
from cnd_cli.publish.blocks import Block, Table, Value
from cnd_cli.publish.documents.figures import gwh, pct
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.result import SendaProposal, by_month
from cnd_cli.settings.rule_sets import SET_BY_OPTION
from cnd_cli.translation.messages import Figure, as_text, formula, joined, month_text, tr
from cnd_cli.translation.text import Text, unique

# By the name under which the proposer may cite a source: its item of paragraph 1, and its title.
SUBJECTS = {
    "hydrology": ("i", tr("Hydrology")),
    "history": ("i", tr("History of the rivers")),
    "demand": ("ii", tr("Demand")),
    "other": ("ii", tr("Other generation")),
    "start": ("iii", tr("Starting level")),
    "levels": ("iv", tr("Limits on each reservoir")),
    "floor": ("iv", tr("Least aggregate level")),
    "hydro": ("iv", tr("Hydro plants and cascades")),
    "thermal": ("iv", tr("Thermal plants and other variable costs")),
    "projects": ("iv", tr("Generation projects")),
    "availability": ("iv", tr("Maintenance and unavailability")),
    "fuels": ("iv", tr("Cost and availability of fuels")),
    "rationing": ("iv", tr("Cost of rationing")),
    "imbalance": ("iv", tr("Water imbalance")),
    "network": ("iv", tr("Network and transmission projects")),
    "horizon": ("v", tr("Horizon")),
    "model": ("vi", tr("Model")),
}
_SET = tr("Set for this proposal")
_SCENARIO = tr("Monthly scenario supplied for this proposal")
_PLANTS = tr("List of plants supplied for this proposal")
_SUPPLIED = tr("Data supplied for this proposal")
_OURS = tr("A choice of this model")
_NOT_MODELLED = tr("Not modelled.")

# An assumption, and where it comes from.
Stated = tuple[Text, Text | None]


def model_name(proposal: SendaProposal) -> Text:
    if proposal.study:
        return tr("It comes from an energy study of every reservoir and plant.")
    return tr("It comes from a simplified model, the daily balance of one aggregate reservoir.")


@dataclass(frozen=True)
class SendaBasis:
    proposal: SendaProposal
    choices: Choices
    rules: Rules
    sources: Mapping[str, str]

    def blocks(self) -> Iterator[Block]:
        study, tables = self.proposal.study, self.proposal.tables
        own = self._of_study(study, tables) if study and tables else self._of_balance()
        stated = self._of_both() | own
        rows = (
            (formula("{}. {}", item, title), text, self.sources.get(key) or source)
            for key, (item, title) in SUBJECTS.items()
            for text, source in [stated.get(key, (_NOT_MODELLED, None))]
        )
        headers = (tr("Subject"), tr("Assumption"), tr("Source"))
        title = tr("Assumptions and their sources")
        note = tr("Means and ranges are those of the whole horizon of the analysis.")
        yield Table.of(title, headers, rows, note=note, sheet=tr("Assumptions"))
        yield self._month_table()

    def left_out(self) -> Iterator[Text]:
        yield tr("The transmission network, its limits and its projects.")
        yield tr("The hours of the day: peak demand, reserves and the start-up of plants.")
        yield tr("Exchanges with other countries.")
        if self.proposal.study:
            yield tr(
                "The change of a hydro plant's conversion factor with its level, minimum river "
                "flows, and withdrawals for aqueducts or irrigation."
            )
            yield tr("Uncertainty in demand, fuel prices, outages and the dates of projects.")
        else:
            yield tr("Each reservoir and plant, fuels, costs and forced outages.")
            yield tr(
                "The uncertainty of inflows, so the senda has no band. Water has no value after "
                "the horizon, so the last months sink to the floor."
            )

    def _cited(self, *names: str) -> Text:
        parameters = (self.rules.parameters[name] for name in names)
        changed = (SET_IN, SET_BY_OPTION.en)
        cited = (_SET if p.reference.startswith(changed) else p.cited for p in parameters)
        # What follows a reference's semicolon is its reason.
        return joined(unique(text.map(lambda t: t.partition(";")[0]) for text in cited), ". ")

    def _value(self, name: str, places: int, unit: str) -> Figure:
        return Figure(self.rules.decimal(name, self.proposal.day), places, unit)

    def _source(self, field: str, otherwise: Text | None) -> list[Text]:
        """An option outranks the scenario, and that the data."""
        if getattr(self.choices, field, None) is not None:
            return [_SET]
        listed = {row.month for row in self.proposal.scenario if getattr(row, field) is not None}
        found = (_SCENARIO if m in listed else otherwise for m in by_month(self.proposal.days))
        return list(unique(filter(None, found)))

    def _hydrology(self) -> Stated:
        hydrology, proposal = self.choices.hydrology, self.proposal
        months = [(proposal.inflows[m], len(rows)) for m, rows in by_month(proposal.days).items()]
        mean_gwh = total(month.gwh * count for month, count in months) / len(proposal.days)
        said = [tr("Inflows average {inflows} a day.", inflows=gwh(mean_gwh, 1))]
        if shares := [month.of_mean_pct for month, _ in months if month.of_mean_pct is not None]:
            low, high = pct(min(shares), 0), pct(max(shares), 0)
            varied = tr(
                "By month they are from {low} to {high} of the historical mean.", low=low, high=high
            )
            flat = tr("They are {share} of the historical mean.", share=low)
            said.append(flat if round(min(shares)) == round(max(shares)) else varied)
        usual = tr("Historical mean of the inflows")
        if hydrology is None:
            base = self._source("inflows_gwh", usual)
        elif hydrology is HydrologyChoice.HISTORICAL:
            base = [usual]
        else:
            which = {
                HydrologyChoice.STUDY_MIN: tr("The lowest of XM's weekly scenarios"),
                HydrologyChoice.STUDY_MEAN: tr("The mean of XM's weekly scenarios"),
                HydrologyChoice.STUDY_MAX: tr("The highest of XM's weekly scenarios"),
            }
            base = [which[hydrology], tr("Outside their dates, the historical mean")]
        if (share := self.choices.inflow_pct) is None:
            base += self._source("inflow_pct", None)
        else:
            base.append(tr("Taken at {share} for this proposal", share=pct(share, 1)))
        if proposal.study:
            said.append(_series(proposal.study))
        return joined(said), joined(unique(base), ". ")

    def _of_both(self) -> dict[str, Stated]:
        proposal = self.proposal
        start, assumed = proposal.start, [row.balance.assumed for row in proposal.days]
        demand_gwh = [row.demand_gwh for row in assumed]
        floors_pct = [row.floor_pct for row in proposal.days]
        floor = tr(
            "The CAR of each week, from {low} to {high}.",
            low=pct(min(floors_pct), 1),
            high=pct(max(floors_pct), 1),
        )
        floor_source = _SUPPLIED
        if not proposal.has_car:
            floor = tr("A flat {floor}, in place of the CAR.", floor=pct(floors_pct[0], 1))
            floor_source = (
                self._cited("senda.floor_pct") if self.choices.floor_pct is None else _SET
            )
        recent = tr("Recent real values, projected")
        return {
            "hydrology": self._hydrology(),
            "demand": (
                tr(
                    "From {low} to {high} a day, and {mean} on average.",
                    low=Figure(min(demand_gwh), 1),
                    high=gwh(max(demand_gwh), 1),
                    mean=Figure(mean(demand_gwh), 1),
                ),
                joined(self._source("demand_gwh", recent), ". "),
            ),
            "other": (
                tr(
                    "Plants that the model does not operate, such as solar and wind, give {other} "
                    "a day on average.",
                    other=gwh(mean([row.other_gwh for row in assumed]), 1),
                ),
                joined(self._source("other_gwh", recent), ". "),
            ),
            "start": (
                tr(
                    "{volume} on {day}, which is {level} of a useful capacity of {capacity}.",
                    volume=gwh(start.volume_gwh, 1),
                    day=start.day,
                    level=pct(start.pct(start.volume_gwh)),
                    capacity=gwh(start.capacity_gwh, 1),
                ),
                tr("The last real volumes before this proposal"),
            ),
            "floor": (floor, floor_source),
        }

    def _of_balance(self) -> dict[str, Stated]:
        days = self.proposal.days
        assumed = [row.balance.assumed for row in days]
        inflows_gwh = total(row.inflows_gwh for row in assumed)
        lost_pct = 100 * total(row.losses_gwh for row in assumed) / (inflows_gwh or 1)
        measured = tr("The real water balance before this proposal") if lost_pct else _OURS
        listed = tr("Net effective capacity less scheduled maintenance")
        return {
            "history": (tr("Not used: the inflows are taken as known in advance."), _OURS),
            "thermal": (tr("They are taken as one plant, with no costs."), _OURS),
            "projects": (tr("Only as far as they change thermal availability."), _OURS),
            "availability": (
                tr(
                    "Thermal plants can give {available} a day on average.",
                    available=gwh(mean([row.available_gwh for row in days]), 1),
                ),
                joined(self._source("thermal_max_gwh", listed), ". "),
            ),
            "imbalance": (
                tr("{lost} of the inflows is spilled or otherwise lost.", lost=pct(lost_pct, 1)),
                measured if self.choices.loss_pct is None else _SET,
            ),
            "horizon": (
                tr("Day by day, from {first} to {last}.", first=days[0].day, last=days[-1].day),
                self._cited("senda.horizon_months"),
            ),
            "model": (tr("A daily balance of one reservoir. It is not XM's model."), _OURS),
        }

    def _of_study(self, study: EnergyStudy, tables: StudyTables) -> dict[str, Stated]:
        own = {each.name: each.text for each in study.assumptions}
        levels = tr(
            "No reservoir passes its maximum. Each Sunday, a kWh under its minimum costs "
            "{minimum}, and one under its alert level {alert}.",
            minimum=self._value("study.minimum_penalty_cop_kwh", 0, "COP"),
            alert=self._value("study.alert_penalty_cop_kwh", 0, "COP"),
        )
        penalties = self._cited("study.minimum_penalty_cop_kwh", "study.alert_penalty_cop_kwh")
        floor, floor_source = self._of_both()["floor"]
        under = tr(
            "Each Sunday, a kWh under it costs {penalty}.",
            penalty=self._value("study.car_penalty_cop_kwh", 0, "COP"),
        )
        factor = tr(
            "Hydro plants yield {share} of their conversion factors.",
            share=self._value("study.factor_pct", 0, "%"),
        )
        lost_pct = self.choices.loss_pct
        lost = tr("Besides, {lost} of the inflows is lost.", lost=pct(lost_pct, 1))
        least_mw = {plant.resource: plant.min_mw or Decimal(0) for plant in tables.thermal}
        forced = tr(
            "Not modelled. In its place, thermal plants must give at least {minimum} in all.",
            minimum=Figure(total(least_mw.values()), 0, "MW"),
        )
        none = (tr("None."), None)
        return {
            "history": (own["history"], _SUPPLIED) if "history" in own else (tr("Not used."), None),
            "levels": (levels, joined([_SUPPLIED, _of_penalty(penalties)], ". "))
            if tables.levels
            else none,
            "floor": (
                joined([floor, under]),
                joined([floor_source, _of_penalty(self._cited("study.car_penalty_cop_kwh"))], ". "),
            )
            if tables.car
            else none,
            "hydro": (own["hydro"], _PLANTS),
            "thermal": (own["thermal"], _PLANTS),
            "projects": (_projects(tables), _PLANTS),
            "availability": (
                joined([_availability(tables), self._thermal_limit()]),
                joined(unique([_SUPPLIED, *self._source("thermal_max_gwh", None)]), ". "),
            ),
            "fuels": (joined(_fuels(tables)), _SUPPLIED),
            "rationing": (
                as_text(self._value("study.deficit_cop_kwh", 2, "COP/kWh")),
                self._cited("study.deficit_cop_kwh"),
            ),
            "imbalance": (
                joined([factor, lost if lost_pct else None]),
                joined([self._cited("study.factor_pct"), _SET if lost_pct else None], ". "),
            ),
            "network": (forced, _PLANTS) if any(least_mw.values()) else (_NOT_MODELLED, None),
            "horizon": (
                tr(
                    "{weeks} weeks, to {last}. Another {tail} are solved so that the water left "
                    "has a value.",
                    weeks=len(study.weeks),
                    last=study.weeks[-1].last_day,
                    tail=tables.horizon.tail_weeks,
                ),
                _SET if study.options.weeks else self._cited("study.weeks"),
            ),
            "model": (
                tr(
                    "A least-cost hydrothermal model in weekly stages, with costs discounted at "
                    "{rate} a year. It is not XM's model.",
                    rate=self._value("study.discount_pct", 1, "%"),
                ),
                _OURS,
            ),
        }

    def _thermal_limit(self) -> Text | None:
        limited = tr("Thermal plants together also have a daily limit.")
        return limited if self._source("thermal_max_gwh", None) else None

    def _month_table(self) -> Table:
        rows: list[tuple[Value, ...]] = []
        for month, days in by_month(self.proposal.days).items():
            inflows = self.proposal.inflows[month]
            daily = (
                (row.balance.assumed.demand_gwh, row.balance.assumed.other_gwh, row.available_gwh)
                for row in days
            )
            means = (Figure(mean(column), 1) for column in zip(*daily, strict=True))
            rows.append(
                (month_text(month), Figure(inflows.gwh, 1), Figure(inflows.of_mean_pct, 0), *means)
            )
        headers = (
            *(tr("Month"), tr("Inflows"), tr("Inflows (% of the mean)")),
            *(tr("Demand"), tr("Other generation"), tr("Thermal availability")),
        )
        title = tr("Assumptions for each month (GWh a day)")
        return Table.of(title, headers, rows, sheet=tr("Monthly assumptions"))


def _of_penalty(cited: Text) -> Text:
    return tr("Penalty: {source}", source=cited)


def _series(study: EnergyStudy) -> Text:
    count = len(study.series_names)
    return {
        Inflows.MEAN: tr("They are taken as known in advance, so the result shows no risk."),
        Inflows.SYNTHETIC: tr(
            "Around them, {count} synthetic series are drawn, with random seed {seed}.",
            count=count,
            seed=str(study.options.seed),
        ),
        Inflows.HISTORY: tr(
            "The policy is made for them, but the senda is its mean over {count} recorded years, "
            "whose inflows are taken as they came.",
            count=count,
        ),
    }[study.options.inflows]


def _projects(tables: StudyTables) -> Text:
    start, last = tables.horizon.start_day, tables.horizon.last_reported_day
    running = {p.resource for p in tables.thermal if not p.first_day or p.first_day <= start}
    entering = [
        formula("{} ({}, {})", plant.resource, Figure(plant.cen_mw, 0, "MW"), plant.first_day)
        for plant in tables.thermal
        if plant.resource not in running and plant.first_day and plant.first_day <= last
    ]
    listed = tr("These thermal plants enter: {plants}.", plants=joined(entering, "; "))
    others = tr("Other projects count only through other generation.")
    return joined([listed if entering else tr("No thermal plant enters."), others])


def _availability(tables: StudyTables) -> Text:
    first, last = tables.horizon.start_day, tables.horizon.last_reported_day
    return tr(
        "A plant gives at most its net effective capacity, less maintenance and less its index of "
        "short-term unavailability (ICP). Outages scheduled within the horizon: {count}.",
        count=sum(first < e.end.date() and e.start.date() <= last for e in tables.maintenance),
    )


def _fuels(tables: StudyTables) -> Iterator[Text]:
    last = tables.horizon.last_reported_day
    for fuel in sorted({row.fuel.upper() for row in tables.fuels}):
        rows = sorted(
            (row for row in tables.fuels if row.fuel.upper() == fuel and row.first_day <= last),
            key=lambda row: row.first_day,
        )
        past = sum(row.first_day <= tables.horizon.start_day for row in rows)
        if rows := rows[max(0, past - 1) :]:
            limits = [row.max_gbtu_day for row in rows if row.max_gbtu_day is not None]
            limit = (
                tr("with a limit of {limit} GBTU a day", limit=_range(limits)) if limits else None
            )
            prices = _range([row.price_cop_mbtu for row in rows])
            yield formula("{}: {} COP/MBTU, {}.", fuel, prices, limit or tr("with no limit"))


def _range(values: list[Decimal]) -> Text:
    low, high = Figure(min(values), 0), Figure(max(values), 0)
    return as_text(low) if low == high else tr("{low} to {high}", low=low, high=high)
