"""The two opening sentences, on figures worked out by hand."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.decisions import DECISIONS, Decision, DecisionKind
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError, UsageError
from cnd_cli.core.schema import Daily, Source
from cnd_cli.publish.blocks import Chart, ChartMark
from cnd_cli.publish.documents import build
from cnd_cli.publish.kinds import DocumentKind, FileFormat
from cnd_cli.settings.rule_sets import load_rules
from tests.publish.documents.helpers import text_of

TUESDAY, SUNDAY = date(2024, 3, 12), date(2024, 3, 10)
HERE = Source("a.csv", 2)


def week(level, before=70, price=500, inflows=80, without=(), decisions=()):
    """Capacity 10,000 GWh and a senda of 60 %. X is (1,000 MW × 168 h − 68 GWh) / 10,000 = 1."""
    past = days(TUESDAY - timedelta(30), TUESDAY)
    ahead = days(past[0], TUESDAY + timedelta(14))
    volumes = {SUNDAY - timedelta(7): before, SUNDAY: level}

    def flat(value):
        return [Daily(day, Decimal(value), HERE) for day in past]

    tables = {
        weekly.VOLUME_GWH: [Daily(d, Decimal(str(v)) * 100, HERE) for d, v in volumes.items()],
        weekly.CAPACITY_GWH: flat(10_000),
        weekly.INFLOWS_GWH: flat(inflows),
        weekly.MEAN_INFLOWS_GWH: flat(100),
        weekly.ACTIVATION_PRICE_COP_KWH: flat(900),
        weekly.PREDISPATCH: [
            weekly.HourlyPrice(day, period, Decimal(price), HERE)
            for day in past
            for period in (19, 20, 21)
        ],
        weekly.SENDA: [
            weekly.SendaDay(day, Decimal(60), Decimal(8 if day.weekday() == 0 else 10), HERE)
            for day in ahead
        ],
        weekly.THERMAL_PLANTS: [weekly.ThermalPlant("T", Decimal(1000), None, None, HERE)],
        weekly.MAINTENANCE: [],
        DECISIONS: [Decision(day, kind, "Acto 1", None, (), HERE) for day, kind in decisions],
    }
    return Dataset.of({extract: rows for extract, rows in tables.items() if extract not in without})


def report(data, rules="default", kind=DocumentKind.TUESDAY):
    return build(kind, TUESDAY, data, load_rules(rules))


@pytest.mark.parametrize(
    ("data", "condition", "phrases"),
    [
        (week(62.5), "normal", ["nivel superior", "2,50 puntos por encima de la senda (60,00 %)"]),
        (week(59.5), "vigilancia", ["80,00 % de su media histórica, menos del 90 %", "dentro de"]),
        (week(59.5, inflows=90), "normal", ["90,00 % de su media histórica, no menos del 90 %"]),
        (week(60), "vigilancia", ["exactamente el nivel de la senda", "X = 1,00 puntos"]),
        (
            week(58),
            "riesgo",
            ["7 de los últimos 7 días", "2,00 puntos por debajo", "por debajo de la franja"],
        ),
        (week(58, price=900), "no_aplica", ["PBP en nivel alto", "0 de los últimos 7 días"]),
        (week(59.5, before=59.5), "riesgo", ["dentro de la franja", "dos verificaciones"]),
    ],
)
def test_the_condition_and_why_in_two_sentences(data, condition, phrases):
    document = report(data)
    assert document.condition == condition
    for phrase in phrases:
        assert phrase in document.summary.es.replace("\u00a0", " ")
    for summary in document.summary:
        assert summary.count(". ") == 1 and summary.endswith(".")


def test_a_level_a_hair_over_the_senda_is_not_shown_equal_to_it():
    summary = report(week(60.0004)).summary.en.replace("\u00a0", " ")
    assert "60.0004 %" in summary and "0.0004 points above the senda (60.0000 %)" in summary


def test_an_hsin_a_hair_under_its_limit_is_not_shown_on_it():
    assert "89.999\u00a0%" in report(week(59.5, inflows="89.999")).summary.en


def test_the_amended_seventy_percent_rule_is_given_as_the_reason():
    rules = load_rules("amended").with_value("ne.always_superior_pct", Decimal(55))
    document = build(DocumentKind.TUESDAY, TUESDAY, week(58), rules)
    assert "from 55\u00a0% up these rules count it as superior" in document.summary.en
    assert "with its later amendments" in text_of(document, "html", language="en")


def test_rationing_says_which_statute_applies():
    document = report(week(58, decisions=[(date(2024, 3, 1), DecisionKind.RATIONING_STARTED)]))
    assert "Estatuto de Racionamiento" in document.summary.es
    assert "desde el 01/03/2024 (Acto 1)" in document.status[0].es


def test_a_finding_of_riesgo_is_not_told_as_a_risk_period():
    assert "no risk period has started" in report(week(58)).status[0].en


def test_the_notice_gives_the_thursday_and_the_monday():
    document = report(week(58), kind=DocumentKind.NOTICE)
    text = text_of(document, "html")
    assert "el jueves 14 de marzo de 2024" in text and "el lunes 18 de marzo de 2024" in text
    assert document.as_json()["confirmation_due"] == date(2024, 3, 14)


def test_a_notice_never_asks_to_confirm_what_is_not_riesgo():
    document = report(week(62), kind=DocumentKind.NOTICE)
    assert "nothing for CREG to confirm" in text_of(document, "html", language="en")
    assert document.as_json()["confirmation_due"] is None


def test_the_band_runs_from_the_senda_less_x_to_the_senda():
    chart = next(block for block in report(week(59.5)).blocks if isinstance(block, Chart))
    level, _, band = chart.series
    sunday = chart.days.index(SUNDAY)
    assert band.mark is ChartMark.BAND
    assert (band.values[sunday], level.values[sunday], band.upper[sunday]) == (59, 59.5, 60)
    assert level.values[sunday - 1] is None


@pytest.mark.parametrize("file_format", FileFormat)
def test_a_folder_with_the_bare_minimum_is_written_with_its_gaps(file_format):
    optional = (weekly.INFLOWS_GWH, weekly.MEAN_INFLOWS_GWH, weekly.PREDISPATCH, weekly.MAINTENANCE)
    document = report(week(62, without=(*optional, weekly.ACTIVATION_PRICE_COP_KWH)))
    assert document.condition == "normal" and not document.problems
    lacking = "AporEner" if file_format == "json" else "“Inflows”"
    assert f"HSIN lacks {lacking}" in text_of(document, file_format, language="en")


def test_a_check_with_no_condition_is_not_written():
    with pytest.raises(MissingDataError, match="predespacho"):
        report(week(58, without=[weekly.PREDISPATCH]))


def test_a_report_is_refused_on_another_weekday():
    with pytest.raises(UsageError, match="2024-03-15"):
        report(week(58), kind=DocumentKind.FRIDAY)
