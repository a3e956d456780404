"""What a chart draws is where its own axes say, whatever the values."""

from datetime import date, timedelta
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from cnd_cli.publish.blocks import Chart, ChartMark, ChartSeries
from cnd_cli.publish.render.charts import chart_svg
from cnd_cli.translation.messages import as_text

MONDAY = date(2026, 2, 2)


def series(mark, values, label="a"):
    numbers = tuple(None if value is None else Decimal(str(value)) for value in values)
    upper = (
        tuple(n and n + 1 for n in numbers)
        if mark in (ChartMark.BAND, ChartMark.ERROR_BAND)
        else ()
    )
    return ChartSeries(as_text(label), mark, numbers, upper)


def drawn(*lines, apart=1, from_zero=False, language="en"):
    days = tuple(MONDAY + timedelta(n * apart) for n in range(len(lines[0].values)))
    words = as_text("u")
    chart = Chart(words, words, days, lines, words, words, from_zero)
    return ElementTree.fromstring(chart_svg(chart, language))


def labels(svg, anchor):
    return {text.text: text for text in svg.iter("text") if text.get("text-anchor") == anchor}


def test_a_point_is_at_its_day_and_its_value():
    svg = drawn(series(ChartMark.DOTS, [1000, 2500, 3000]), from_zero=True, language="es")
    _, point, _, _ = svg.iter("circle")
    values, days = labels(svg, "end"), labels(svg, "middle")
    assert list(days) == ["lu 2", "ma 3", "mi 4"] and point.get("cx") == days["ma 3"].get("x")
    # A label's baseline is 4 points under its line.
    below, above = (float(values[label].get("y")) - 4 for label in ("2.000", "3.000"))
    assert float(point.get("cy")) == pytest.approx((below + above) / 2, abs=0.1)


def hatched_span(svg):
    """Of the first hatching, which comes before the legend's."""
    path = next(path for path in svg.iter("path") if path.get("stroke-width") == "0.5")
    xs = [float(pair.split(",")[0]) for pair in path.get("d").replace("M", " ").split()]
    return min(xs), max(xs)


@pytest.mark.parametrize(
    "mark", [ChartMark.LINE, ChartMark.DOTS, ChartMark.BARS, ChartMark.REFERENCE]
)
def test_a_missing_day_is_hatched_and_named_in_the_legend(mark):
    svg = drawn(series(mark, [1, 2, None, 3, None], "Level"))
    tuesday, wednesday, thursday = (
        float(t.get("x")) for t in [*labels(svg, "middle").values()][1:4]
    )
    edges = ((tuesday + wednesday) / 2, (wednesday + thursday) / 2)
    assert hatched_span(svg) == pytest.approx(edges, abs=0.2)
    assert "No data: Level" in labels(svg, "start")


def test_days_before_or_after_a_series_and_between_forecasts_are_not_missing():
    svg = drawn(
        series(ChartMark.LINE, [None, 2, 3, None]), series(ChartMark.FORECAST, [1, None, 2, 3])
    )
    assert list(labels(svg, "start")) == ["u", "a"]


def test_a_gap_breaks_a_line_with_a_dot_on_each_side():
    svg = drawn(series(ChartMark.LINE, [1, 2, None, 3, None, 4, 5]))
    line, _ = (path for path in svg.iter("path") if path.get("stroke-width") == "2.2")
    assert line.get("d").count("M") == 3 and len(svg.findall("circle")) == 3


@pytest.mark.parametrize("mark", ChartMark)
@pytest.mark.parametrize("from_zero", [True, False])
@pytest.mark.parametrize(
    "values", [[0], [7], [None], [-3, -3], [-5, 2e9], [60.0001, 60.0002], [None, *range(900)]]
)
def test_everything_stays_inside_the_picture(mark, values, from_zero):
    svg = drawn(series(mark, values, "Muy largo " * 12), from_zero=from_zero)
    _, _, width, height = map(float, svg.get("viewBox").split())
    paths = " ".join(path.get("d") for path in svg.iter("path"))
    points = [pair.split(",") for pair in paths.replace("M", " ").replace("Z", "").split()]
    points += [(text.get("x"), text.get("y")) for text in svg.iter("text")]
    assert all(0 <= float(x) <= width and 0 <= float(y) <= height for x, y in points)
    assert 2 <= len(labels(svg, "end")) <= 8 and 1 <= len(labels(svg, "middle")) <= 7
    assert max(map(len, labels(svg, "start"))) < 50


def test_weeks_are_placed_by_their_dates():
    svg = drawn(series(ChartMark.LINE, range(20)), apart=7)
    assert list(labels(svg, "middle")) == ["1 Mar", "1 Apr", "1 May", "1 Jun"]
