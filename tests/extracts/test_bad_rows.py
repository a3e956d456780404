"""A bad row stops the queries that meet it, and is a warning elsewhere."""

from datetime import date

import pytest

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder
from tests.extracts.helpers import save

INFLOWS, PRICES = weekly.INFLOWS_GWH, weekly.PREDISPATCH


def july(day):
    return date(2026, 7, day)


def series(days=range(1, 6), value="200000000", **changed):
    """`d3="…"` replaces the line of the 3rd."""
    lines = (changed.get(f"d{day}", f"Sistema,{value},{july(day)}") for day in days)
    return "Id,Value,Date\n" + "".join(f"{line}\n" for line in lines)


def opened(tmp_path, files, **options):
    return open_folder(save(tmp_path, files), ReadOptions(**options))


def stopped(query, days):
    found = []
    for day in days:
        try:
            query(day)
        except InputError:
            found.append(day)
    return found


@pytest.mark.parametrize(
    "line",
    [
        "Sistema,2OO,2026-07-03",
        "Sistema,200,2026-07-03",
        "Sistema,-200000000,2026-07-03",
        "Sistema,200000000,2026-07-33",
        "Sistema,200000000,",
        "Sistema,200000000,5,2026-07-03",
        "Sistema,#REF!,2026-07-03",
        "Cauca,200000000,2026-07-03",
        "Sistema,200000000,2026-07-03\nSistema,210000000,2026-07-03",
    ],
)
def test_only_its_own_day_is_stopped(tmp_path, line):
    data = opened(tmp_path, {"AporEner.csv": series(d3=line)})
    assert stopped(lambda day: data.on(INFLOWS, july(day)), range(1, 8)) == [3]
    assert len(data.between(INFLOWS, july(4), july(9))) == 2
    assert len(data.as_of(july(3)).rows(INFLOWS)) == 2
    with pytest.raises(InputError, match=r"AporEner\.csv, line 4"):
        data.between(INFLOWS, july(2), july(4))
    assert [row.day.day for row in data.tolerant().rows(INFLOWS)] == [1, 2, 4, 5]
    (warning,) = data.warnings
    assert "AporEner.csv, line 4" in warning.en


@pytest.mark.parametrize("line", ["Sistema,x,2026-07-05", "Sistema,200000000,ayer"])
def test_a_bad_last_day_is_not_passed_over_for_the_one_before(tmp_path, line):
    data = opened(tmp_path, {"AporEner.csv": series(d5=line)})
    assert data.last_day(INFLOWS) == july(5)
    assert data.tolerant().last_day(INFLOWS) == july(4)


@pytest.mark.parametrize("days", [[5, 4, 3, 2, 1], [4, 1, 3, 5, 2]])
def test_a_row_with_no_date_is_placed_in_a_file_of_any_order(tmp_path, days):
    data = opened(tmp_path, {"AporEner.csv": series(days, d3="Sistema,200000000,ayer")})
    assert stopped(lambda day: data.on(INFLOWS, july(day)), range(1, 6)) == [3]


def test_a_file_wholly_in_another_unit_is_refused_on_any_day(tmp_path):
    files = {"AporEner_a.csv": series(value="200"), "AporEner_b.csv": series(range(6, 9))}
    with pytest.raises(InputError, match="another unit"):
        opened(tmp_path, files).tolerant().on(INFLOWS, july(7))


def test_a_bad_price_of_another_period_passes(tmp_path):
    lines = "2026-07-01,3,250000\n2026-07-01,19,500\n2026-07-01,20,500\n"
    data = opened(tmp_path, {"predespacho.csv": "Fecha,Periodo,Precio_COP_kWh\n" + lines})
    assert len(data.on(PRICES, july(1), period=(19, 20))) == 2
    assert stopped(lambda period: data.on(PRICES, july(1), period=[period]), [3, 19]) == [3]
    assert data.tolerant().on(PRICES, july(1)) == ()


def test_a_later_version_makes_a_bad_row_good(tmp_path):
    lines = "2,2026-07-01,TX1\n2e8,2026-07-01,TXF\n2e8,2026-07-02,TXF\n"
    data = opened(tmp_path, {"AporEner.csv": "Value,Date,Version\n" + lines})
    assert [row.value for row in data.rows(INFLOWS)] == [200, 200]
    assert "Another row serves" in data.warnings[0].en


@pytest.mark.parametrize(
    "files",
    [
        {"DemaSIN.csv": series(d5="Sistema,259840,2026-07-05")},
        {"DemaSIN.csv": series(range(1, 5)), "DemaSIN_2.csv": series([5], "259840")},
    ],
)
def test_a_demand_not_yet_metered_is_missing(tmp_path, files):
    data = opened(tmp_path, files)
    assert data.last_day(weekly.DEMAND_GWH) == july(4)
    assert len(data.rows(weekly.DEMAND_GWH)) == 4
    assert "2026-07-05 is far too low" in data.warnings[0].en


def test_a_demand_in_mwh_is_not_taken_for_days_unmetered(tmp_path):
    with pytest.raises(InputError, match="another unit"):
        opened(tmp_path, {"DemaSIN.csv": series(value="230000")}).has(weekly.DEMAND_GWH)


def test_an_impossible_volume_does_not_stop_later_results(tmp_path):
    volumes = series(value="12e9", d2="Sistema,24e9,2026-07-02")
    files = {"VoluUtilDiarEner.csv": volumes, "CapaUtilDiarEner.csv": series(value="17e9")}
    data = opened(tmp_path, files)
    assert stopped(lambda day: data.on(weekly.VOLUME_GWH, july(day)), range(1, 6)) == [2]


def test_volumes_wholly_in_mwh_are_refused_though_within_bounds(tmp_path):
    files = {
        "VoluUtilDiarEner.csv": series(value="12e6"),
        "CapaUtilDiarEner.csv": series(value="17e9"),
    }
    with pytest.raises(InputError, match="another unit"):
        opened(tmp_path, files).on(weekly.VOLUME_GWH, july(20))


PROBES = [date(2019, 7, 11), july(1), july(11), july(20), date(2027, 7, 11)]


@pytest.mark.parametrize(
    ("line", "days"),
    [
        ("A,2026-07-10,2026-07-12,x", PROBES[2:3]),
        ("A,2026-07-10,pronto,10", PROBES[1:4]),
        ("A,2026-07-12,2026-07-10,10", PROBES[1:4]),
        ("A,ya,pronto,10", PROBES),
        ("A, S.A.,2026-07-10,2026-07-12,10", PROBES),
    ],
)
def test_a_bad_outage_stops_the_days_that_it_may_cover(tmp_path, line, days):
    sound = "Recurso,Inicio,Fin,MW\nA,2026-01-01,2026-01-02,10\nB,2026-01-01,2026-01-02,10\n"
    data = opened(tmp_path, {"m.csv": f"{sound}{line}\n"})
    assert stopped(lambda day: data.rows_for(weekly.MAINTENANCE, day, day), PROBES) == days


@pytest.mark.parametrize(
    ("line", "days"),
    [
        ("C,x,,2020-12-31", PROBES[:1]),
        ("C,10,2027-01-01,nunca", PROBES[4:]),
        ("A,120,2026-07-10,2026-07-12", PROBES[2:3]),
        ("C,10,2020-01-01,2006-12-31", PROBES),
    ],
)
def test_a_bad_plant_stops_the_days_on_which_it_may_run(tmp_path, line, days):
    data = opened(tmp_path, {"t.csv": f"Recurso,CEN_MW,Desde,Hasta\nA,100,,\nB,50,,\n{line}\n"})
    assert stopped(lambda day: data.rows_for(weekly.THERMAL_PLANTS, day, day), PROBES) == days


def test_a_bad_decision_does_not_stop_earlier_results(tmp_path):
    text = "- {fecha: 2026-07-02, tipo: confirmacion_riesgo}\n- {fecha: 2026-07-09, tipo: fin}\n"
    data = opened(tmp_path, {"decisiones.yaml": text})
    assert stopped(lambda day: data.between(DECISIONS, date.min, july(day)), [8, 9, 10]) == [9, 10]


def test_many_bad_rows_are_counted_and_not_listed(tmp_path):
    bad = {f"d{day}": f"Sistema,x,{july(day)}" for day in range(1, 11)}
    data = opened(tmp_path, {"AporEner.csv": series(range(1, 31), **bad)})
    data.has(INFLOWS)
    assert len(data.warnings) == 3
    assert "7 more bad rows" in data.warnings[-1].en


@pytest.mark.parametrize(
    ("end", "cut_line"), [("91", 4), ("912.27", 0), ("91\n", 0), ("91\n# note", 0)]
)
def test_a_last_line_cut_short(tmp_path, end, cut_line):
    lines = f"2026-07-01,19,850.25\n2026-07-01,20,900.11\n2026-07-01,21,{end}"
    data = opened(tmp_path, {"p.csv": "Fecha,Periodo,Precio_COP_kWh\n" + lines})
    assert [facts.cut_line for facts in data.files(PRICES)] == [cut_line]


@pytest.mark.parametrize(("text", "is_empty"), [("", True), ("\ufeff\n", True), ("# no\n", False)])
def test_an_emptied_file(tmp_path, text, is_empty):
    (facts,) = opened(tmp_path, {"decisiones.yaml": text}).files(DECISIONS)
    assert facts.is_empty == is_empty


def test_a_copy_keeps_its_rows_and_is_not_credited_with_the_originals(tmp_path):
    data = opened(tmp_path, {"AporEner - copia.csv": series([1, 2]), "AporEner.csv": series()})
    assert [len(facts.rows) for facts in data.files(INFLOWS)] == [2, 5]
    assert {row.source.file for row in data.rows(INFLOWS)} == {"AporEner.csv"}
