"""The rivers' means and history, as the GWh that reach each hydro plant."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue.study import River, RiverFlow
from cnd_cli.core.names import name_key
from cnd_cli.energy.stage import Floats, Indices
from cnd_cli.energy.system import GWH_PER_MW_DAY, Cascades
from cnd_cli.energy.tables import StudyTables

# A day counts as recorded when the rivers that have a figure bring this share of the mean energy.
RECORDED_SHARE = 0.5


@dataclass(frozen=True)
class InflowRecord:
    """A day's GWh by month and plant, and by day of the history and plant."""

    mean_gwh: Floats
    first_day: date
    # A day that is not recorded is NaN for every plant.
    daily_gwh: Floats
    months: Indices
    # By river: the share of the recorded days on which it follows the other rivers.
    filled: Mapping[str, float]
    # The series of caudales that no river is, or is part of.
    unused: tuple[str, ...]

    @property
    def is_recorded(self) -> np.typing.NDArray[np.bool_]:
        return ~np.isnan(self.daily_gwh[:, 0])


def ratio(top: Floats, bottom: Floats, otherwise: float) -> Floats:
    out = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=float)
    np.divide(top, bottom, out=out, where=bottom > 0)
    return out


def monthly_means(daily: Floats, months: Indices) -> Floats:
    """By month and column. NaN where a month has no figure."""
    in_month = (months == np.arange(12)[:, None]).astype(float)
    return ratio(in_month @ np.nan_to_num(daily), in_month @ ~np.isnan(daily), np.nan)


def _series_m3s(flows: Sequence[RiverFlow]) -> tuple[list[date], dict[str, Floats]]:
    """The days from the first to the last, and each series by day, with NaN in its gaps."""
    if not flows:
        return [], {}
    span = days(flows[0].day, flows[-1].day)
    column = {name: n for n, name in enumerate(dict.fromkeys(row.river for row in flows))}
    table = np.full((len(column), len(span)), np.nan)
    at = np.array([row.day.toordinal() for row in flows]) - span[0].toordinal()
    table[[column[row.river] for row in flows], at] = [float(row.flow_m3s) for row in flows]
    series: dict[str, Floats] = {}
    for name, values in zip(map(name_key, column), table, strict=True):
        series[name] = np.fmax(series.get(name, values), values)
    return span, series


def _parts(rivers: Sequence[River]) -> dict[str, list[int]]:
    """The rivers that each older series held."""
    parts: dict[str, list[int]] = {}
    for n, river in enumerate(rivers):
        if river.part_of and name_key(river.part_of) != name_key(river.river):
            parts.setdefault(name_key(river.part_of), []).append(n)
    return parts


def _before_first(own_m3s: Floats) -> np.typing.NDArray[np.bool_]:
    return ~np.logical_or.accumulate(~np.isnan(own_m3s))


def _means_m3s(tables: StudyTables, keys: list[str], own_m3s: Floats, months: Indices) -> Floats:
    """By month and river: those of caudales_medios, else those of the river's own history."""
    given = np.full((12, len(keys)), np.nan)
    for row in tables.mean_flows:
        if name_key(row.river) in keys:
            given[row.month - 1, keys.index(name_key(row.river))] = row.flow_m3s
    means = np.where(np.isnan(given), monthly_means(own_m3s, months), given)
    alone_m3s = own_m3s.copy()
    for whole, parts in _parts(tables.rivers).items():
        if whole in keys:
            held = means[months][:, parts] * _before_first(own_m3s[:, parts])
            alone_m3s[:, keys.index(whole)] -= held.sum(axis=1)
    return np.where(np.isnan(given), monthly_means(alone_m3s, months).clip(0), given)


def _with_lent_history(
    rivers: Sequence[River], series: Mapping[str, Floats], own_m3s: Floats, usual_m3s: Floats
) -> Floats:
    """An older series is shared, by their means, among the rivers that it held.

    One that is still a river of its own held each part until that part's history begins.
    """
    keys = [name_key(river.river) for river in rivers]
    flows = own_m3s.copy()
    for whole, parts in _parts(rivers).items():
        if whole not in series:
            continue
        usual = usual_m3s[:, parts]
        if whole in keys:
            kept = usual_m3s[:, keys.index(whole)]
            held = kept + (usual * _before_first(own_m3s[:, parts])).sum(axis=1)
            flows[:, keys.index(whole)] *= ratio(kept, held, 1)
        else:
            held = usual.sum(axis=1)
        lent = usual * ratio(series[whole], held, np.nan)[:, None]
        flows[:, parts] = np.where(np.isnan(flows[:, parts]), lent, flows[:, parts])
    return flows


def inflow_record(tables: StudyTables, cascades: Cascades) -> InflowRecord:
    """A river with no figure on a day is as far from its mean as the others are from theirs."""
    rivers = tables.rivers
    keys = [name_key(river.river) for river in rivers]
    plants = list(map(name_key, cascades.plants))
    reaches = np.array([[name_key(river.plant) == plant for plant in plants] for river in rivers])
    to_gwh = reaches * cascades.chain_mw_m3s * GWH_PER_MW_DAY

    span, series = _series_m3s(tables.flows)
    months = np.array([day.month - 1 for day in span], dtype=np.int32)
    own_m3s = np.array([series.get(key, np.full(len(span), np.nan)) for key in keys]).T
    means_m3s = _means_m3s(tables, keys, own_m3s, months)
    usual_m3s = means_m3s[months]
    flows_m3s = _with_lent_history(rivers, series, own_m3s, usual_m3s)

    is_gap, weights = np.isnan(flows_m3s), to_gwh.sum(axis=1)
    known_gwh = (usual_m3s * ~is_gap) @ weights
    is_recorded = (known_gwh >= RECORDED_SHARE * (usual_m3s @ weights)) & ~is_gap.all(axis=1)
    wetness = ratio(np.nan_to_num(flows_m3s) @ weights, known_gwh, 1)
    daily_gwh = np.where(is_gap, usual_m3s * wetness[:, None], flows_m3s) @ to_gwh
    daily_gwh[~is_recorded] = np.nan

    filled = is_gap[is_recorded].sum(axis=0) / max(1, is_recorded.sum())
    used = {*keys, *_parts(rivers)}
    unused = {name for name in {row.river for row in tables.flows} if name_key(name) not in used}
    return InflowRecord(
        means_m3s @ to_gwh,
        span[0] if span else date.min,
        daily_gwh,
        months,
        {river.river: float(share) for river, share in zip(rivers, filled, strict=True) if share},
        tuple(sorted(unused)),
    )
