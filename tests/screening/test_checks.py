"""Slips in the synthetic season, whose checks are known from the curves that made it.

It is 1.9 points over the senda on 01-11, and under it from 02-01 to 03-12: vigilancia on 02-03,
riesgo from 02-10, no_aplica around 03-03, and normal on 03-17. A point is 170 GWh.
"""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import days
from cnd_cli.extracts.folder import open_folder
from cnd_cli.screening.screener import Screener, survey

VOLUME, CAPACITY = "VoluUtilDiarEner", "CapaUtilDiarEner"
PRICED_WEEK = "|".join(map(str, days(date(2026, 2, 24), date(2026, 3, 2))))


def copy_with(name, copy, old, new):
    return lambda data: data.write(copy, data.read(name).replace(old, new))


def published_x_alone(data):
    data.drop("termicas", "TERMO")
    data.write("umbral_x.csv", "Fecha,X_pp\n2026-01-18,2.1\n2026-01-25,2.1\n2026-02-01,0.21\n")


# The slip, the check, the series in doubt, and the condition as it stands and as it should be.
DECISIVE = {
    "volume down": (
        lambda d: d.add_gwh(VOLUME, "2026-01-11", -1000),
        ("2026-01-13", VOLUME, "riesgo", "normal"),
    ),
    "volume that ends the period": (
        lambda d: d.add_gwh(VOLUME, "2026-02-22", 400),
        ("2026-02-24", VOLUME, "normal, with no risk period", "riesgo, with a risk period"),
    ),
    "volume that ended the period a week ago": (
        lambda d: d.add_gwh(VOLUME, "2026-02-22", 400),
        ("2026-03-03", VOLUME, "vigilancia, with no risk", "no_aplica, with a risk period"),
    ),
    "volume that keeps the period from ending": (
        lambda d: d.add_gwh(VOLUME, "2026-03-15", -300),
        ("2026-03-17", VOLUME, "riesgo, with a risk period", "normal, with no risk period"),
    ),
    "last week's volume, for the two checks": (
        lambda d: d.add_gwh(VOLUME, "2026-02-01", 300),
        ("2026-02-10", VOLUME, "vigilancia", "riesgo"),
    ),
    "two volumes in a row": (
        lambda d: d.add_gwh(VOLUME, "2026-02-07|2026-02-08", 300),
        ("2026-02-10", VOLUME, "normal", "riesgo"),
    ),
    "two volumes a day apart": (
        lambda d: d.add_gwh(VOLUME, "2026-02-06|2026-02-08", 300),
        ("2026-02-10", VOLUME, "normal", "riesgo"),
    ),
    "volume after a gap": (
        lambda d: (d.drop(VOLUME, "02-06|02-07"), d.add_gwh(VOLUME, "2026-02-08", 260)),
        ("2026-02-10", VOLUME, "normal", "riesgo"),
    ),
    "volume with no inflows to judge it by": (
        lambda d: (d.drop("AporEner", "2026-02-0"), d.add_gwh(VOLUME, "2026-02-08", 260)),
        ("2026-02-10", VOLUME, "normal", "riesgo"),
    ),
    "capacity": (
        lambda d: d.add_gwh(CAPACITY, "2026-02-08", -1000),
        ("2026-02-10", CAPACITY, "normal", "riesgo"),
    ),
    "senda": (
        lambda d: d.replace("senda.csv", "2026-02-08,60.12", "2026-02-08,50.12"),
        ("2026-02-10", "senda", "normal", "riesgo"),
    ),
    "senda's thermal": (
        lambda d: d.change("senda.csv", "2026-02-04", 2, lambda _: 740),
        ("2026-02-03", "senda", "riesgo", "vigilancia"),
    ),
    "a week of the senda's thermal": (
        lambda d: d.change(
            "senda.csv", "|".join(f"2026-02-0{n}" for n in range(2, 9)), 2, lambda _: 174
        ),
        ("2026-02-03", "senda", "riesgo", "vigilancia"),
    ),
    "published X": (published_x_alone, ("2026-02-03", "umbral_x", "riesgo", "vigilancia")),
    "inflows": (
        lambda d: d.add_gwh("AporEner", "2026-01-20", 2000),
        ("2026-02-03", "AporEner", "normal", "vigilancia"),
    ),
    "a month's mean inflows": (
        lambda d: d.change("AporEnerMediHist.csv", "2026-01-", 1, lambda kwh: kwh / 10),
        ("2026-02-03", "AporEnerMediHist", "normal", "vigilancia"),
    ),
    "scarcity price": (
        lambda d: d.replace("PrecEscaAct.csv", "929.6,", "29.6,"),
        ("2026-02-10", "PrecEscaAct", "no_aplica", "riesgo"),
    ),
    "a week of zero prices": (
        lambda d: d.change("predespacho.csv", PRICED_WEEK, 2, lambda _: 0),
        ("2026-03-03", "predespacho", "riesgo", "no_aplica"),
    ),
    "plants that have left": (
        lambda d: d.change(
            "termicas.csv", "ALISIO|BRISA|CIERZO|GALERNA|LEV", 3, lambda _: "2024-12-31"
        ),
        ("2026-02-03", "termicas", "riesgo", "vigilancia"),
    ),
    "a copy of the outages": (
        lambda d: d.write(
            "mantenimientos - copia.csv",
            "Recurso,Inicio,Fin,MW\nTERMO ALISIO,2026-02-02,2026-02-08,910\n"
            "TERMO BRISA,2026-02-02,2026-02-08,790\nTERMO GALERNA,2026-02-02,2026-02-08,560\n",
        ),
        ("2026-02-03", "mantenimientos", "riesgo", "vigilancia"),
    ),
    "a copy of the decisions": (
        copy_with("decisiones.yaml", "Copia de decisiones.yaml", "2026-02-12", "2026-02-05"),
        ("2026-02-10", "decisiones", "riesgo, with a risk period", "riesgo, with no risk period"),
    ),
    **{
        f"a confirmation of {day}": (
            lambda d, day=day: d.replace("decisiones.yaml", "2026-02-12", day),
            ("2026-02-17", "decisiones", "riesgo, with no risk", "riesgo, with a risk period"),
        )
        for day in ("2025-02-12", "2027-02-12", "2026-12-02", "2026-01-12")
    },
    "a lost confirmation": (
        lambda d: d.replace("decisiones.yaml", "confirmacion_riesgo", "fin_racionamiento"),
        ("2026-02-17", "decisiones", "riesgo, with no risk", "riesgo, with a risk period"),
    ),
    "emptied decisions": (
        lambda d: d.write("decisiones.yaml", ""),
        ("2026-02-17", "decisiones", "riesgo, with no risk", "riesgo, with a risk period"),
    ),
}


@pytest.mark.parametrize("name", DECISIVE)
def test_a_slip_that_changes_the_check_holds_it_until_it_is_confirmed(data, name):
    spoil, (day, series, wrong, right) = DECISIVE[name]
    spoil(data)
    held = data.check(day)
    assert {doubt.series for doubt in held.decisive} == {series}
    as_it_stands, likely = held.decisive[0].outcomes.en.split(";")
    assert f"gives {wrong}" in as_it_stands
    assert f"instead, {right}" in likely
    data.confirm(held)
    assert data.check(day).hold(date.max) is None


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("volume after a gap", "where the water balance gives"),
        ("volume with no inflows to judge it by", "AporEner lacks the inflows"),
    ],
)
def test_a_doubted_volume_says_what_it_was_judged_by(data, name, why):
    spoil, (day, *_) = DECISIVE[name]
    spoil(data)
    assert why in data.check(day).decisive[0].why.en


# The slip, the check, and the value in doubt with the one expected.
HARMLESS = {
    "an outage larger than its plant": (
        lambda d: d.replace("mantenimientos.csv", "02-04,305", "02-04,3050"),
        ("2026-02-03", 3050, 305),
    ),
    "an outage of an unknown plant": (
        lambda d: d.replace("mantenimientos.csv", "CIERZO", "CIERSO"),
        ("2026-02-03", "TERMO CIERSO", "TERMO CIERZO"),
    ),
    "an outage that ends in another year": (
        lambda d: d.replace("mantenimientos.csv", "2025-12-28", "2026-12-28"),
        ("2026-02-03", "2026-12-28", None),
    ),
    "two spellings": (
        lambda d: d.append("termicas.csv", "TERMO ALICIO,910,,"),
        ("2026-02-03", "TERMO ALICIO", "TERMO ALISIO"),
    ),
    "a plant ten times its size": (
        lambda d: d.replace("termicas.csv", "280", "2800"),
        ("2026-02-03", 2800, 280),
    ),
    "a day's mean inflows": (
        lambda d: d.add_gwh("AporEnerMediHist", "2026-01-31", 40),
        ("2026-02-03", 172e6, 132e6),
    ),
    "a capacity far above the senda": (
        lambda d: d.add_gwh(CAPACITY, "2026-01-11", -1000),
        ("2026-01-13", 16e9, 17e9),
    ),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_a_slip_that_changes_nothing_is_told_and_holds_nothing(data, name):
    spoil, (day, value, expected) = HARMLESS[name]
    spoil(data)
    (doubt,) = data.check(day).doubts
    assert (doubt.value, doubt.expected, doubt.decisive) == (value, expected, False)


def test_the_clean_season_has_no_doubt(season, rules):
    data = open_folder(season)
    assert survey(data, rules).notes == ()
    for screener in (Screener(data, rules), Screener(data, rules, assume_confirmed=True)):
        for day in days(date(2025, 12, 1), date(2026, 4, 30)):
            assert (screener.check if day.weekday() in (1, 4) else screener.regime)(day).notes == ()


def test_real_data_has_few_doubts_and_no_hold_in_winter(real_data, rules):
    assert len(survey(open_folder(real_data / "2010-2026"), rules).doubts) <= 30
    screener = Screener(open_folder(real_data / "invierno-2026"), rules, assume_confirmed=True)
    checks = [d for d in days(date(2026, 5, 5), date(2026, 8, 18)) if d.weekday() in (1, 4)]
    assert not any(screener.check(day).decisive for day in checks)


def test_a_doubt_names_its_line_and_the_value_as_the_file_has_it(data):
    data.replace("senda.csv", "2026-02-08,60.12", "2026-02-08,50.12")
    (doubt,) = data.check("2026-02-10").as_json()
    # 2025-12-01 is on line 2, and 69 days earlier.
    assert (doubt["source"], str(doubt["value"])) == ("senda.csv, line 71", "50.12")
    assert float(doubt["expected"]) == pytest.approx(60.12, abs=0.02)


def test_a_confirmation_covers_its_own_value_alone(data):
    data.add_gwh(VOLUME, "2026-02-08", 600)
    data.confirm(data.check("2026-02-10"))
    (confirmed,) = data.check("2026-02-10").confirmed
    assert "confirmed" in confirmed.text.en
    data.add_gwh(VOLUME, "2026-02-08", 1)
    assert data.check("2026-02-10").decisive


@pytest.mark.parametrize(
    ("serie", "dia", "valor", "released"),
    [
        (CAPACITY, "2026-02-08", "16000000000", True),
        (CAPACITY, "2026-02-08", "16000", True),
        (CAPACITY, "2026-02-07", "16000000000", False),
        (VOLUME, "2026-02-08", "16000000000", False),
    ],
)
def test_a_confirmation_must_name_the_series_the_day_and_the_value(
    data, serie, dia, valor, released
):
    data.add_gwh(CAPACITY, "2026-02-08", -1000)
    keys = (f"    serie: {serie}", f"    dia: {dia}", f"    valor: {valor}")
    data.append("decisiones.yaml", "  - tipo: dato_confirmado", *keys)
    screened = data.check("2026-02-10")
    assert (len(screened.confirmed), len(screened.decisive)) == (released, not released)


@pytest.mark.parametrize(("valor", "is_near"), [("16000.3", True), ("16000.2", False)])
def test_a_rounded_confirmation_releases_nothing_and_says_so(data, valor, is_near):
    data.add_gwh(CAPACITY, "2026-02-08", Decimal("-999.74"))
    keys = (f"    serie: {CAPACITY}", "    dia: 2026-02-08", f"    valor: {valor}")
    data.append("decisiones.yaml", "  - tipo: dato_confirmado", *keys)
    (doubt,) = data.check("2026-02-10").decisive
    assert ("its valor must be 16000260000." in doubt.text.en) == is_near
    assert "valor" not in doubt.text.public.en


def test_a_later_slip_is_not_seen(data):
    data.add_gwh(VOLUME, "2026-02-09|2026-02-10", 3000)
    data.change("predespacho.csv", "2026-02-10", 2, lambda _: 0)
    data.add_gwh("AporEnerMediHist", "2026-02-1|2026-02-2", 500)
    assert data.check("2026-02-10").doubts == ()


def test_a_friday_hangs_on_the_tuesday_that_calls_for_it(data):
    data.add_gwh(VOLUME, "2026-02-08", 600)
    (doubt,) = data.check("2026-02-13").decisive
    assert "none is due" in doubt.outcomes.en


def test_any_day_hangs_on_a_slip_that_ended_the_period(data):
    data.add_gwh(VOLUME, "2026-02-22", 400)
    screener = data.screener()
    held = [bool(screener.regime(date(2026, *day)).decisive) for day in ((2, 23), (2, 25), (3, 18))]
    assert held == [False, True, False]


def test_an_assumed_period_hangs_on_the_riesgo_that_began_it(data):
    data.write("decisiones.yaml", "decisiones: []\n")
    data.add_gwh(VOLUME, "2026-02-08", 600)
    assert data.check("2026-03-03", assume_confirmed=True).decisive
    assert not data.check("2026-03-03").doubts


def test_a_confirmation_in_a_week_of_vigilancia_is_told_and_stands(data):
    data.replace("decisiones.yaml", "2026-02-12", "2026-02-07")
    (doubt,) = data.check("2026-02-10").doubts
    assert "no check" in doubt.why.en
    assert doubt.decisive is False


def test_a_confirmation_from_before_the_data_is_let_be(data):
    data.append("decisiones.yaml", "  - {fecha: 2024-09-28, tipo: confirmacion_riesgo}")
    assert data.check("2026-02-17").doubts == ()
