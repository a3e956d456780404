"""Charts as SVG, at a size that is a phone's whole width and half of a page's.

They have no id, style, namespace or font of their own, so that any number can share a page.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from html import escape
from itertools import groupby, pairwise
from math import ceil, floor
from textwrap import wrap

from cnd_cli.core.calendar import MONDAY, days
from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries
from cnd_cli.publish.documents.figures import month_name, weekday_name
from cnd_cli.publish.render import palette
from cnd_cli.translation.messages import joined, shown, tr
from cnd_cli.translation.text import Language, Text, number

_WIDTH_PT, _FONT_PT, _LINE_PT = 350, 11.5, 16
_TOP_PT, _PLOT_PT, _WIDE_PLOT_PT, _RIGHT_PT, _AXIS_PT = 24, 146, 174, 8, 26
# Text is never measured: this is generous for any sans-serif font.
_CHARACTER_PT = 6.8
_KEY_PT, _KEY_GAP_PT = 23, 6
_MOST_STEPS, _TICK_ROOM_PT, _DAYS_NAMED = 6, 60, 7
_BAR_DAYS = 0.62
# These have a value on every day from their first to their last, so a gap is missing data.
_UNBROKEN = (ChartMark.LINE, ChartMark.DOTS, ChartMark.BARS, ChartMark.REFERENCE)
_HATCH_PT, _NARROWEST_GAP_PT = 5, 3


def _stroke(colour: str, width_pt: float, dashes: str = "") -> str:
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'fill="none" stroke="{colour}" stroke-width="{width_pt}"{pattern}'


# From the back to the front.
_AREAS = {
    ChartMark.WINDOW: f'fill="{palette.WINDOW}"',
    ChartMark.BARS: f'fill="{palette.LIGHT_BLUE}" stroke="{palette.BLUE}" stroke-width="0.8"',
    ChartMark.BAND: f'fill="{palette.LIGHT_AMBER}" stroke="{palette.AMBER}" stroke-width="0.6"',
    ChartMark.ERROR_BAND: f'fill="{palette.LIGHT_BLUE}" fill-opacity="0.6"',
}
_LOOKS = _AREAS | {
    ChartMark.REFERENCE: _stroke(palette.INK, 1.3, "5.2 2.6"),
    ChartMark.LIMIT: _stroke(palette.RED, 1.6, "8 2.4 1.6 2.4"),
    ChartMark.FLOOR: _stroke(palette.AMBER, 2, "1.6 1.6"),
    ChartMark.FORECAST: _stroke(palette.BLUE, 2.2, "2.2 2.4"),
    ChartMark.LINE: _stroke(palette.BLUE, 2.2),
    ChartMark.DOTS: _stroke(palette.BLUE, 1),
}

Point = tuple[float, float]


def _path(shapes: Sequence[Sequence[Point]], look: str, end: str = "") -> str:
    steps = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in shape) + end for shape in shapes)
    return f'<path d="{steps}" {look}/>' if shapes else ""


def _shapes(shapes: Sequence[Sequence[Point]], mark: ChartMark) -> str:
    return _path(shapes, _LOOKS[mark], "Z" if mark in _AREAS else "")


def _box(left: float, right: float, top: float, bottom: float) -> list[Point]:
    return [(left, bottom), (left, top), (right, top), (right, bottom)]


def _hatched(left: float, right: float, top: float, bottom: float) -> str:
    """Diagonal lines fill the box. A pattern would need an id."""
    lines, height = [], bottom - top
    for step in range(1, ceil((right - left + height) / _HATCH_PT)):
        reach = step * _HATCH_PT
        ends = (max(left, left + reach - height), min(right, left + reach))
        lines.append([(x, top + reach - (x - left)) for x in ends])
    return _path(lines, _stroke(palette.MUTED, 0.5))


def _dots(points: Sequence[Point]) -> str:
    return "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{palette.BLUE}"/>' for x, y in points
    )


def _text(
    x: float, y: float, words: str, anchor: str = "start", colour: str = palette.MUTED
) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(words, quote=False)}</text>'


@dataclass(frozen=True)
class _Plot:
    """The frame, in points, and the days and values that its sides stand for."""

    left: float
    right: float
    bottom: float
    days: Sequence[date]
    low: Decimal
    high: Decimal

    @property
    def day_pt(self) -> float:
        return (self.right - self.left) / ((self.days[-1] - self.days[0]).days + 1)

    def x(self, day: date) -> float:
        return self.left + ((day - self.days[0]).days + 0.5) * self.day_pt

    def y(self, value: Decimal) -> float:
        share = float((value - self.low) / (self.high - self.low))
        return self.bottom - share * (self.bottom - _TOP_PT)

    def runs(self, series: ChartSeries) -> list[list[tuple[float, float, float]]]:
        """Each unbroken stretch: x, and the y of the value and of the band's upper edge."""
        points = [
            None if low is None or high is None else (self.x(day), self.y(low), self.y(high))
            for day, low, high in zip(
                self.days, series.values, series.upper or series.values, strict=True
            )
        ]
        # A forecast has no gaps: it is only given for some days.
        if series.mark in (ChartMark.FORECAST, ChartMark.ERROR_BAND):
            points = list(filter(None, points))
        return [list(filter(None, run)) for known, run in groupby(points, bool) if known]

    def draw(self, series: ChartSeries) -> str:
        mark, runs, half = series.mark, self.runs(series), self.day_pt / 2
        if mark is ChartMark.WINDOW:
            shapes = [_box(r[0][0] - half, r[-1][0] + half, _TOP_PT, self.bottom) for r in runs]
        elif mark is ChartMark.BARS:
            half, zero = half * _BAR_DAYS, self.y(min(max(self.low, Decimal(0)), self.high))
            shapes = [_box(x - half, x + half, y, zero) for run in runs for x, y, _ in run]
        elif mark is ChartMark.LIMIT:
            shapes = [[(x + side, y) for x, y, _ in run for side in (-half, half)] for run in runs]
        else:
            # A day with a gap on both sides is widened, or it would not show.
            wide = [r if r[1:] else [(r[0][0] + dx, *r[0][1:]) for dx in (-2, 2)] for r in runs]
            shapes = [
                [(x, y) for x, y, _ in run] + [(x, y) for x, _, y in run[::-1] if series.upper]
                for run in wide
            ]
        dotted = [point for run in runs for point in run if mark is ChartMark.DOTS]
        if mark is ChartMark.LINE:
            # A dot at each break, so that a line with gaps is not taken for a dashed one.
            breaks = [end for before, after in pairwise(runs) for end in (before[-1], after[0])]
            dotted = sorted({*breaks, *(run[0] for run in runs if not run[1:])})
        return _shapes(shapes, mark) + _dots([(x, y) for x, y, _ in dotted])

    def hatch(self, missing: Collection[date]) -> Iterator[str]:
        half = max(self.day_pt, _NARROWEST_GAP_PT) / 2
        for is_missing, run in groupby(self.days, missing.__contains__):
            if is_missing:
                xs = list(map(self.x, run))
                yield _hatched(xs[0] - half, xs[-1] + half, _TOP_PT, self.bottom)


def _gaps(chart: Chart, series: ChartSeries) -> set[date]:
    known = {day for day, value in zip(chart.days, series.values, strict=True) if value is not None}
    if series.mark not in _UNBROKEN or not known:
        return set()
    first, last = min(known), max(known)
    return {day for day in chart.days if first < day < last} - known


def _scale(chart: Chart) -> tuple[Decimal, Decimal, list[Decimal]]:
    """The axis's two ends, and the round values between them."""
    drawn = [series for series in chart.series if series.mark is not ChartMark.WINDOW]
    values = [v for series in drawn for v in (*series.values, *series.upper) if v is not None]
    values += [Decimal(0)] * (chart.from_zero or not values)
    least, most = min(values), max(values)
    room = (most - least) * Decimal("0.06") or Decimal(1)
    low, high = least if chart.from_zero and not least else least - room, most + room
    rough = (high - low) / _MOST_STEPS
    steps = (Decimal(n).scaleb(rough.adjusted()).normalize() for n in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough)
    # The latest level is often the lowest, and needs a mark under it to be read.
    low = min(low, floor(least / step) * step)
    high = ceil(high / step) * step if chart.from_zero else high
    high = min(high, max(most, Decimal(chart.most))) if chart.most else high
    return low, high, [n * step for n in range(ceil(low / step), floor(high / step) + 1)]


def _day_ticks(plot: _Plot, language: Language) -> dict[date, str]:
    """Each day of a week; else the first of each month, Mondays, or every few days."""
    every = days(plot.days[0], plot.days[-1])
    if len(every) <= _DAYS_NAMED:
        return {day: f"{weekday_name(day).say(language)[:2]} {day.day}" for day in every}
    months = [day for day in every if day.day == 1]
    mondays = [day for day in every if day.weekday() == MONDAY]
    marked = months if len(months) > 3 else mondays if len(mondays) > 2 else every
    # A label at the very edge would be cut.
    marked = [day for day in marked if plot.x(day) < plot.right - _TICK_ROOM_PT / 4]
    form = "{month} {day.year}" if len(months) > 12 else "{day.day} {month}"
    return {
        day: form.format(day=day, month=month_name(day).say(language)[:3])
        for day in marked[:: -ceil(len(marked) / (plot.right // _TICK_ROOM_PT))][::-1]
    }


def _legend(
    keys: Sequence[tuple[Text, ChartMark | None]], language: Language, top: float, width: int
) -> Iterator[tuple[str, float]]:
    """Each entry, and its foot. They fill columns, or a line each if a name needs it.

    No mark stands for the missing days.
    """
    labels = [shown(label, language) for label, _ in keys]
    indent = _KEY_PT + _KEY_GAP_PT
    entry_pt = indent + _CHARACTER_PT * max(map(len, labels), default=0) + _KEY_GAP_PT
    columns = max(1, int(width // entry_pt))
    for n, ((_, mark), label) in enumerate(zip(keys, labels, strict=True)):
        x, y = 1 + n % columns * entry_pt, top + _LINE_PT / 2
        box, stroke = (x, x + _KEY_PT, y - 4, y + 4), [(x, y), (x + _KEY_PT, y)]
        entry = (
            _shapes([_box(*box) if mark in _AREAS else stroke], mark) if mark else _hatched(*box)
        )
        entry += _dots([(x + _KEY_PT / 2, y)] if mark is ChartMark.DOTS else [])
        lines = wrap(label, int((width - indent) / _CHARACTER_PT)) or [""]
        for row, line in enumerate(lines):
            entry += _text(x + indent, y + 4 + row * _LINE_PT, line, colour=palette.INK)
        foot = top + len(lines) * _LINE_PT
        yield entry, foot
        top = top if (n + 1) % columns else foot


def chart_svg(chart: Chart, language: Language, wide: bool = False) -> str:
    """`wide` is for a page's whole width."""
    width, bottom = _WIDTH_PT * (1 + wide), _TOP_PT + (_WIDE_PLOT_PT if wide else _PLOT_PT)
    low, high, ticks = _scale(chart)
    places = max(0, *(-int(tick.as_tuple().exponent) for tick in ticks))
    labels = [number(tick, places, language) for tick in ticks]
    left = _CHARACTER_PT * (max(3, *map(len, labels)) + 1.5)
    plot = _Plot(left, width - _RIGHT_PT, bottom, chart.days, low, high)
    dates = _day_ticks(plot, language)
    drawn = [series for series in chart.series if plot.runs(series)]
    layers = [plot.draw(series) for mark in _LOOKS for series in drawn if series.mark is mark]
    grid = [[(left, plot.y(tick)), (plot.right, plot.y(tick))] for tick in ticks]
    layers.insert(
        sum(s.mark is ChartMark.WINDOW for s in drawn), _path(grid, _stroke(palette.RULE, 0.6))
    )
    keys: list[tuple[Text, ChartMark | None]] = [(series.label, series.mark) for series in drawn]
    if gaps := {series.label: found for series in drawn if (found := _gaps(chart, series))}:
        layers += plot.hatch(set().union(*gaps.values()))
        keys.append((tr("No data: {series}", series=joined(gaps, ", ")), None))
    axis = [[(plot.x(day), bottom), (plot.x(day), bottom + 3.5)] for day in dates]
    legend = dict(_legend(keys, language, bottom + _AXIS_PT, width))
    height = max([bottom + _AXIS_PT + 2 * _LINE_PT, *legend.values()]) + 2
    return "".join(
        [
            f'<svg viewBox="0 0 {width} {height}" font-size="{_FONT_PT}" stroke-linejoin="round">',
            _text(0, _FONT_PT, shown(chart.unit, language)),
            *(_text(left - 4, plot.y(t) + 4, s, "end") for t, s in zip(ticks, labels, strict=True)),
            *layers,
            _path([[(left, bottom), (plot.right, bottom)], *axis], _stroke(palette.MUTED, 0.8)),
            *(_text(plot.x(day), bottom + _LINE_PT, s, "middle") for day, s in dates.items()),
            *legend,
            "</svg>",
        ]
    )
