"""The study's synthetic inflows beside the history that they were fitted to."""

from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import DAY, days
from cnd_cli.energy.assembly import cascades_of
from cnd_cli.energy.inflows import InflowModel, Span, draw_series
from cnd_cli.energy.options import StudyOptions
from cnd_cli.energy.rivers import inflow_record, monthly_means
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.tables import read_tables
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules

STUDY_DAY = date(2026, 4, 27)
SERIES = 100
# A plant is compared where its rivers have their own figure on nearly every day.
MOST_FILLED = 0.1
DROUGHT_MONTHS = 6


class Statistics(NamedTuple):
    """Of monthly inflows. A plant's are the mean over the plants, or over their pairs."""

    worst_month_mean_pct: float
    spread_pct: float
    plant_spread_pct: float
    next_month: float
    third_month: float
    plant_next_month: float
    between_plants: float
    worst_drought_pct: float


def statistics(gwh: Floats, usual_gwh: Floats, compared: list[int]) -> Statistics:
    """Both arrays are by month and plant, over whole years."""
    total, usual = gwh.sum(axis=1), usual_gwh.sum(axis=1)
    system, plants = total / usual, (gwh / usual_gwh)[:, compared]
    pairs = np.corrcoef(plants.T)[np.triu_indices(len(compared), 1)]
    window = np.ones(DROUGHT_MONTHS)

    def persistence(series: Floats, months: int) -> float:
        return float(np.corrcoef(series[months:], series[:-months])[0, 1])

    return Statistics(
        100 * np.abs(system.reshape(-1, 12).mean(axis=0) - 1).max(),
        100 * system.std(),
        100 * plants.std(axis=0).mean(),
        persistence(system, 1),
        persistence(system, 3),
        float(np.mean([persistence(plant, 1) for plant in plants.T])),
        pairs.mean(),
        100 * (np.convolve(total, window, "valid") / np.convolve(usual, window, "valid")).min(),
    )


def compare(folder: Path, series: int = SERIES) -> tuple[Statistics, list[Statistics], float, str]:
    """The record's whole years; synthetic series of those years; the worst error of their monthly
    means, in percent; and what was compared."""
    rules = load_rules()
    tables = read_tables(open_folder(folder).as_of(STUDY_DAY), rules, STUDY_DAY, StudyOptions())
    cascades = cascades_of(tables, rules, STUDY_DAY)
    record = inflow_record(tables, cascades)
    dates = np.array([record.first_day + n * DAY for n in range(len(record.months))])
    recorded = [day.year for day in dates[record.is_recorded]]
    years = [year for year in sorted(set(recorded)) if recorded.count(year) > 330]
    span = days(date(years[0], 1, 1), date(years[-1], 12, 31))
    month = np.array([12 * (day.year - years[0]) + day.month - 1 for day in span])
    in_month = (month == np.arange(12 * len(years))[:, None]).astype(float)
    filled = {
        river.plant for river in tables.rivers if record.filled.get(river.river, 0) > MOST_FILLED
    }
    having = record.mean_gwh.min(axis=0) > 0
    compared = [n for n, name in enumerate(cascades.plants) if name not in filled and having[n]]

    daily = record.daily_gwh[(span[0] - record.first_day).days :][: len(span)]
    usual = monthly_means(daily, month % 12)[month % 12].clip(1e-9)
    usual_gwh = in_month @ usual
    past = statistics(in_month @ np.where(np.isnan(daily), usual, daily), usual_gwh, compared)

    model, seeds = InflowModel(record), np.random.SeedSequence(0).spawn(2)
    openings = rules.integer("study.openings", STUDY_DAY)
    steps = list(model.steps((Span(day, 7, usual[0]) for day in span[::7]), openings, seeds[0]))
    draws = draw_series(steps, model.start, series, seeds[1])
    made = [in_month @ (wetness.repeat(7, axis=0)[: len(span)] * usual) for wetness in draws]
    error_pct = statistics(np.mean(made, axis=0), usual_gwh, compared).worst_month_mean_pct
    what = f"{years[0]} to {years[-1]}, and the {len(compared)} plants"
    return past, [statistics(gwh, usual_gwh, compared) for gwh in made], error_pct, what


def report() -> str:
    past, made, error_pct, what = compare(real_data() / "estudio-2026")
    labels = {
        "spread_pct": ("Spread of the system's months, % of the mean", 1),
        "plant_spread_pct": ("Spread of a plant's months, % of the mean", 1),
        "next_month": ("Correlation of the system with its next month", 2),
        "third_month": ("The same, three months on", 2),
        "plant_next_month": ("Correlation of a plant with its next month", 2),
        "between_plants": ("Correlation between the rivers of two plants", 2),
        "worst_drought_pct": ("Driest six months, % of their mean", 1),
    }
    rows = []
    for name, (label, places) in labels.items():
        found = np.percentile([getattr(each, name) for each in made], (50, 5, 95))
        own, median, low, high = (f"{x:.{places}f}" for x in (getattr(past, name), *found))
        rows.append([label, own, median, f"{low} to {high}"])
    return (
        markdown_table(("Monthly inflows", "Record", "Synthetic", "Nine in ten series"), rows)
        + f"\n\nThe record is that of {what} whose rivers have a figure on nine days in ten. Each "
        f"of {SERIES} synthetic series is as long as the record, and the table has their median. "
        f"Their mean is within {error_pct:.1f} % of the record's in every month of the year."
    )


if __name__ == "__main__":
    print(report())
