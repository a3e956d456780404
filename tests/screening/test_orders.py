"""Slips in the inputs of a storage order. The season orders for 2026-02-19 on the 18th."""

import shutil
from datetime import date, timedelta
from decimal import Decimal

import pytest

from cnd_cli import api
from cnd_cli.core.catalogue.market import OFFER_PRICES
from cnd_cli.extracts.folder import open_folder
from cnd_cli.screening.screener import survey

OFFERS, AVAILABLE = "mercado/ofertas.csv", "mercado/disponibilidad.csv"
LEVELS, DEMAND = "mercado/embalses.csv", "mercado/demanda_horaria.csv"
DAY = "2026-02-19"


def dropped(file, having):
    return lambda data: data.change(file, having, 0, None)


def typed(file, old, new):
    return lambda data: data.replace(file, old, new)


def scaled(file, having, column, factor):
    return lambda data: data.change(file, having, column, lambda v: v * Decimal(factor))


@pytest.fixture(scope="module")
def eve_archive(season, tmp_path_factory):
    out = tmp_path_factory.mktemp("eve") / "archive"
    api.run(season, out, "2026-02-17", files="json")
    return out


@pytest.mark.parametrize(
    ("spoil", "series", "named"),
    [
        (dropped(OFFERS, f"{DAY},TERMO"), "ofertas", "TERMO ALISIO"),
        (dropped(OFFERS, f"{DAY},HIDRO CEIBA"), "ofertas", "HIDRO CEIBA"),
        (typed(OFFERS, f"{DAY},HIDRO CEIBA", f"{DAY},HIDRO CIEBA"), "ofertas", "HIDRO CIEBA"),
        (typed(OFFERS, "367200,197500000", "367200,"), "ofertas", "TERMO BRISA"),
        (scaled(OFFERS, f"{DAY},HIDRO", 2, "0.001"), "ofertas", "HIDRO CEIBA"),
        (dropped(AVAILABLE, f"{DAY},TERMO"), "disponibilidad", "TERMO ALISIO"),
        (dropped(AVAILABLE, f"{DAY},MENORES"), "disponibilidad", "MENORES"),
        (dropped(AVAILABLE, f"{DAY},SOLARES"), "disponibilidad", "SOLARES"),
        (scaled(AVAILABLE, f"{DAY},TERMO", 3, "0.001"), "disponibilidad", "another unit"),
        (scaled(AVAILABLE, f"{DAY},TERMO BRISA", 3, "0.1"), "disponibilidad", "TERMO BRISA"),
        (scaled(AVAILABLE, f"{DAY},HIDRO CEIBA", 3, "4"), "disponibilidad", "embalses.csv"),
        (scaled(AVAILABLE, f"{DAY},MENORES", 3, "3"), "disponibilidad", "MENORES"),
        (
            typed(AVAILABLE, f"{DAY},TERMO MISTRAL,,0", f"{DAY},TERMO MISTRAL,,470"),
            "disponibilidad",
            "less maintenance",
        ),
        (typed(LEVELS, "CEIBA,934.1", "CEIBA,634.1"), "embalses", "HIDRO CEIBA"),
        (typed(LEVELS, "18,HIDRO GUADUA,1459.5,8", "18,HIDRO GUADUA,1459.5,18"), "embalses", "NEP"),
        (scaled(DEMAND, f"{DAY},19,", 2, "0.7"), "demanda_horaria", "period 19"),
        (typed("mercado/cadenas.csv", "HIDRO SAMAN", "HIDRO SMAN"), "cadenas", "HIDRO SAMAN"),
    ],
)
def test_a_slip_holds_the_order_until_it_is_confirmed(
    data, eve_archive, tmp_path, spoil, series, named
):
    spoil(data)
    out = shutil.copytree(eve_archive, tmp_path / "archive")
    held = data.order(DAY, out).screened
    assert [(d.series, named in d.why.en) for d in held.decisive] == [(series, True)]
    data.confirm(held)
    assert not data.order(DAY, out).screened.decisive


def test_run_holds_the_order_and_publishes_it_once_it_is_mended(cnd, data, eve_archive, tmp_path):
    out = shutil.copytree(eve_archive, tmp_path / "archive")
    call = ("run", data.path, "--out", out, "--date", "2026-02-18", "--files", "json")
    sound = data.read(AVAILABLE)
    data.change(AVAILABLE, f"{DAY},TERMO BRISA", 0, None)
    held = cnd(*call)
    assert held.code == 3
    assert 'valor: "TERMO BRISA"' in held.out + held.err
    assert not list(out.rglob("*2026-02-18*"))
    data.write(AVAILABLE, sound)
    assert cnd(*call).code == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2026-02-27: 118", "2026-02-27: 48"),
        ("2026-02-27: 118", "2026-02-27: 11.8"),
        ("2026-02-27: 118", "2026-03-27: 118"),
        ("2026-02-27: 118", "2025-02-27: 118"),
        ("fecha: 2026-02-25", "fecha: 2026-03-25"),
    ],
)
def test_an_adjustment_far_from_its_table_or_its_week_holds_the_order(data, old, new):
    data.replace("decisiones.yaml", old, new)
    held = data.order("2026-02-27").screened
    assert [doubt.series for doubt in held.decisive] == ["decisiones"]
    data.confirm(held)
    assert not data.order("2026-02-27").screened.decisive


def test_an_adjustment_of_one_day_is_judged_on_the_table(data):
    entry = "  - {fecha: 2026-02-17, tipo: ajuste_tabla, termica_gwh: {2026-02-19: 11.5}}"
    data.append("decisiones.yaml", entry)
    (doubt,) = data.order(DAY).screened.decisive
    # The day's bound: 5,300 MW less MISTRAL's 470, for 24 hours.
    assert (doubt.value, doubt.expected) == (Decimal("11.5"), Decimal("115.92"))


def test_a_doubt_whose_likely_value_leaves_no_result_is_decisive(data):
    data.replace("decisiones.yaml", "2026-02-27: 118", "2026-02-27: 148")
    data.replace("termicas.csv", "TERMO ALISIO,910", "TERMO ALISIO,9100")
    held = data.order("2026-02-27").screened.decisive
    assert any(d.series == "termicas" and "there is no result" in d.outcomes.en for d in held)


def test_a_real_outage_is_no_doubt(data):
    data.change(AVAILABLE, f"{DAY},TERMO BRISA|{DAY},HIDRO NOGAL", 3, lambda mw: 0)
    data.replace(AVAILABLE, f"{DAY},TERMO ALISIO,,910", f"{DAY},TERMO ALISIO,,150")
    assert data.order(DAY).screened.doubts == ()


def test_the_day_after_a_slip_is_not_doubted(data):
    data.change(OFFERS, "2026-02-18,HIDRO CEIBA", 0, None)
    data.replace(LEVELS, "2026-02-17,HIDRO NOGAL,16", "2026-02-17,HIDRO NOGAL,10")
    assert data.survey() == [("embalses", "2026-02-17"), ("ofertas", "2026-02-18")]


def test_one_confirmation_covers_a_change_that_lasts(data):
    later = "|".join(f"{date(2026, 2, 18) + timedelta(n)},HIDRO GUADUA" for n in range(30))
    data.change(LEVELS, later, 3, lambda gwh: 1440)
    data.confirm(data.order(DAY).screened)
    assert data.order("2026-02-23").screened.doubts == ()


def test_an_offer_with_no_availability_is_doubted_with_no_earlier_day(data):
    data.change(AVAILABLE, "TERMO BRISA", 0, None)
    assert "TERMO BRISA" in [doubt.value for doubt in data.order(DAY).screened.decisive]


def test_recorded_storage_beyond_the_plant_is_doubted(data):
    rows = "Fecha,Recurso,Embalsada_GWh\n2026-02-16,HIDRO CEIBA,95\n"
    data.write("mercado/compromisos_eve.csv", rows)
    (doubt,) = data.order(DAY).screened.decisive
    assert (doubt.series, doubt.expected) == ("compromisos_eve", Decimal("9.5"))


def test_the_real_dispatch_days_have_no_doubt(real_data, rules):
    data = open_folder(real_data / "dispatch")
    assert len({row.day for row in data.rows(OFFER_PRICES)}) == 10
    assert survey(data, rules).doubts == ()
