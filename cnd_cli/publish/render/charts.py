"""Charts as SVG, at a size that is a phone's whole width and half of a page's."""

import io
import logging
import warnings
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from math import ceil, nan
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import MONDAY
from cnd_cli.core.messages import shown
from cnd_cli.core.text import Language, number
from cnd_cli.publish.documents.model import Chart, Mark, Series
from cnd_cli.publish.documents.parts.figures import month_name, weekday_name
from cnd_cli.publish.render import palette

# Under cron matplotlib would report on its font cache, and --quiet must stay quiet.
logging.getLogger("matplotlib").setLevel(logging.ERROR)

import matplotlib  # noqa: E402
from matplotlib.artist import Artist  # noqa: E402
from matplotlib.axes import Axes  # noqa: E402
from matplotlib.backends.backend_svg import FigureCanvasSVG  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402
from matplotlib.ticker import MaxNLocator  # noqa: E402

_WIDTH_PT, _HEIGHT_PT, _FONT_PT = 350, 232, 11.5
# Around the plot. The left margin follows the widest label, at so much a character.
_BOTTOM_PT, _RIGHT_PT, _TOP_PT, _CHARACTER_PT = 62, 8, 24, 7.4
_MOST_TICKS = 5
_DAYS_NAMED = 7
_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": _FONT_PT,
    "svg.fonttype": "none",
    "svg.hashsalt": "cnd",
    "text.parse_math": False,
    "text.color": palette.INK,
    "axes.edgecolor": palette.MUTED,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "xtick.color": palette.MUTED,
    "ytick.color": palette.MUTED,
    "xtick.major.pad": 12,
    "ytick.left": False,
    "ytick.major.pad": 1,
    "path.simplify": False,
}
_LINES: dict[Mark, dict[str, Any]] = {
    Mark.LINE: {"color": palette.BLUE, "linewidth": 2.2, "zorder": 5},
    Mark.DOTS: {"color": palette.BLUE, "linewidth": 1, "marker": "o", "markersize": 4, "zorder": 5},
    Mark.FORECAST: {"color": palette.BLUE, "linewidth": 2.2, "dashes": (1, 1.1), "zorder": 5},
    Mark.REFERENCE: {"color": palette.INK, "linewidth": 1.3, "dashes": (4, 2), "zorder": 4},
    Mark.LIMIT: {"color": palette.RED, "linewidth": 1.6, "dashes": (5, 1.5, 1, 1.5), "zorder": 4},
}
_BANDS: dict[Mark, dict[str, Any]] = {
    Mark.BAND: {"facecolor": palette.LIGHT_AMBER, "edgecolor": palette.AMBER, "linewidth": 0.6},
    Mark.ERROR_BAND: {"facecolor": palette.LIGHT_BLUE, "linewidth": 0, "alpha": 0.7},
}


def font_folder() -> Path:
    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def _floats(values: Sequence[Decimal | None]) -> list[float]:
    return [nan if value is None else float(value) for value in values]


def _lone_points(values: Sequence[Decimal | None]) -> list[int]:
    """Days with a gap on both sides, which a line alone would not show."""
    padded = [None, *values, None]
    return [
        n
        for n, value in enumerate(values)
        if value is not None and padded[n] is None and padded[n + 2] is None
    ]


def _draw(axes: Axes, series: Series) -> Artist:
    values, xs = _floats(series.values), range(len(series.values))
    if series.mark is Mark.WINDOW:
        inside = [x for x in xs if series.values[x] is not None]
        return axes.axvspan(inside[0] - 0.5, inside[-1] + 0.5, color="#e6eaef", lw=0, zorder=0)
    if series.mark is Mark.BARS:
        known = [x for x in xs if series.values[x] is not None]
        heights = [values[x] for x in known]
        style: dict[str, Any] = {"color": palette.LIGHT_BLUE, "ec": palette.BLUE, "lw": 0.8}
        return axes.bar(known, heights, 0.62, **style).patches[0]
    if series.mark in _BANDS:
        return axes.fill_between(xs, values, _floats(series.upper), **_BANDS[series.mark])
    style = _LINES[series.mark]
    if series.mark is Mark.LIMIT:
        edges = [x + side for x in xs for side in (-0.5, 0.5)]
        return axes.plot(edges, [value for value in values for _ in range(2)], **style)[0]
    if lone := _lone_points(series.values):
        shape = "o" if series.mark in (Mark.LINE, Mark.DOTS) else "_"
        axes.plot(lone, [values[x] for x in lone], shape, markersize=4, color=style["color"])
    return axes.plot(xs, values, **style)[0]


def _day_ticks(days: Sequence[date], language: Language) -> dict[int, str]:
    """Each day of a week; else Mondays, counted back from the last, or every few days."""
    if len(days) <= _DAYS_NAMED:
        return {n: f"{weekday_name(day).say(language)[:2]} {day.day}" for n, day in enumerate(days)}
    marked = [n for n, day in enumerate(days) if day.weekday() == MONDAY]
    if len(marked) < 3:
        marked = list(range(len(days)))
    # A label at the very edge would be cut.
    marked = [n for n in marked if n < len(days) * 0.95 - 0.5]
    chosen = marked[:: -ceil(len(marked) / _MOST_TICKS)]
    return {n: f"{days[n].day} {month_name(days[n]).say(language)[:3]}" for n in sorted(chosen)}


def _value_ticks(axes: Axes, chart: Chart, language: Language) -> None:
    low, high = axes.dataLim.intervaly
    from_zero = chart.from_zero and low >= 0
    room = (high - (0 if from_zero else low)) * 0.06 or 1
    low, high = 0 if from_zero else low - room, high + room
    every = MaxNLocator(_MOST_TICKS + 1, steps=[1, 2, 5, 10]).tick_values(low, high)
    step = Decimal(f"{every[1] - every[0]:.6g}").normalize()
    places = max(0, -int(step.as_tuple().exponent))
    if from_zero:
        high = every[-1]
    # The latest level is often the lowest, and needs a mark under it to be read.
    low = min(low, max(tick for tick in every if tick <= axes.dataLim.ymin))
    ticks = [float(tick) for tick in every if low <= tick <= high]
    labels = [number(tick, places, language) for tick in ticks]
    axes.set_yticks(ticks, labels)
    _place(axes, labels)
    axes.set_ylim(low, high)
    axes.grid(axis="y", color=palette.RULE, linewidth=0.6)


def _place(axes: Axes, labels: Sequence[str]) -> None:
    """By arithmetic, as a layout engine would draw the figure twice."""
    left = _CHARACTER_PT * (max(3, *map(len, labels)) + 1)
    width, height = _WIDTH_PT - left - _RIGHT_PT, _HEIGHT_PT - _BOTTOM_PT - _TOP_PT
    axes.set_position(
        (left / _WIDTH_PT, _BOTTOM_PT / _HEIGHT_PT, width / _WIDTH_PT, height / _HEIGHT_PT)
    )


def _figure(chart: Chart, language: Language) -> Figure:
    figure = Figure((_WIDTH_PT / 72, _HEIGHT_PT / 72), dpi=72)
    axes = figure.add_axes((0, 0, 1, 1))
    drawn = [series for series in chart.series if any(v is not None for v in series.values)]
    handles = [_draw(axes, series) for series in drawn]
    ticks = _day_ticks(chart.days, language)
    axes.set_xticks(list(ticks), list(ticks.values()), fontsize=_FONT_PT - 0.5, va="baseline")
    axes.set_xlim(-0.5, len(chart.days) - 0.5)
    _value_ticks(axes, chart, language)
    figure.text(0, 1 - 1 / _HEIGHT_PT, shown(chart.unit, language), va="top", color=palette.MUTED)
    figure.legend(
        handles,
        [shown(series.label, language) for series in drawn],
        loc="upper left",
        bbox_to_anchor=(0, 38 / _HEIGHT_PT),
        ncols=2,
        frameon=False,
        borderaxespad=0,
        borderpad=0.1,
        columnspacing=1.2,
        handletextpad=0.5,
        labelspacing=0.35,
    )
    return figure


@lru_cache(maxsize=32)
def chart_svg(chart: Chart, language: Language) -> str:
    """Drawn once, and shared by every format and document that shows the same chart."""
    out = io.StringIO()
    # Over the defaults, so that a user's matplotlibrc does not reach the bytes.
    defaults = {key: v for key, v in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = _figure(chart, language)
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        FigureCanvasSVG(figure).print_svg(out, metadata=blank)  # type: ignore[no-untyped-call]
    svg = out.getvalue()
    return svg[svg.index("<svg") :]
