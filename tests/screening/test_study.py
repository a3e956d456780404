"""Slips in the energy study's tables, each made in a copy of the bundled system."""

import re
import shutil
from datetime import date, timedelta

import pytest

from cnd_cli import api
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.energy.options import StudyOptions
from cnd_cli.energy.study import energy_study
from cnd_cli.energy.tables import read_tables
from cnd_cli.extracts.folder import open_folder
from cnd_cli.screening.detectors.by_table import UNSCREENED, Detectors
from cnd_cli.screening.detectors.study import STUDY_TABLES
from cnd_cli.screening.screener import Screener, survey
from tests.conftest import ROOT

DAY = date(2026, 4, 27)
QUICK = {"inflows": "mean", "weeks": 2}


@pytest.fixture
def system(tmp_path):
    return shutil.copytree(ROOT / "fixtures" / "study", tmp_path / "data")


def edit(folder, table, pattern, replacement):
    path = folder / f"{table}.csv"
    text, count = re.subn(pattern, replacement, path.read_text("utf-8"), flags=re.MULTILINE)
    assert count
    path.write_text(text, "utf-8")


def doubts_of(folder, rules):
    """Those of a study with uncertain inflows, which is not solved."""
    screener = Screener(open_folder(folder), rules)
    found = screener.study(
        DAY, lambda data: read_tables(data.as_of(DAY), rules, DAY, StudyOptions())
    )
    return found.screened.doubts


def scaled(factor):
    """For a pattern whose second group is the number."""
    return lambda found: f"{found[1]}{float(found[2]) * factor:.4f}"


def cell(start, column):
    """The pattern of a column, counted from 0, in the rows that begin so."""
    return rf"^((?={start})(?:[^,\n]*,){{{column}}})([\d.]+)"


SLIPS = [
    ("reservas", cell("2026-04-26,LA OLLA", 3), 10, "above its capacity of 500.0 GWh"),
    ("reservas", cell("2026-04-26,EL PARAMO", 4), 0.1, "above its capacity of 410.0 GWh"),
    ("caudales", cell("2020-03-10,SAUCE", 2), 100, "'SAUCE' on 2020-03-10"),
    ("caudales", cell("2020-03-..,CUMBRE", 2), 0.01, "2020-03 averages"),
    ("caudales", cell("2021-..-..,ARENAL", 2), 0.001, "11 more rows"),
    ("caudales_medios", cell("SAUCE,6,", 2), 10, "'SAUCE' in month 6"),
    ("caudales_medios", cell("ARENAL,", 2), 0.1, "and caudales has about"),
    ("escenario", cell("2026-08", 2), 0.1, "Demanda_GWh_dia of 2026-08"),
    ("escenario", cell("2027-10", 2), 1.5, "Demanda_GWh_dia of 2027-10"),
    ("escenario", cell("2027-01", 1), 0.1, "Aportes_pct of 2027-01"),
    ("escenario", cell("2026-04", 3), 10, "Otras_GWh_dia of 2026-04"),
    ("escenario", cell("20", 1), 0.01, "shares in place of percentages"),
    ("termicas", cell("TERMO JASPE", 3), 0.1, "outside the usual 5 to 25"),
    ("termicas", cell("TERMO", 3), 10, "more rows are odd too"),
    ("termicas", cell("TERMO JASPE", 4), 0.001, "Otros_COP_kWh of 'TERMO JASPE'"),
    ("termicas", cell("TERMO", 5), 0.01, "shares in place of percentages"),
    ("termicas", cell("TERMO BASALTO", 6), 10, "above its CEN"),
    ("combustibles", cell("LIQUIDOS", 2), 0.1, "outside the usual 9,000 to 200,000"),
    ("combustibles", cell("GAS,2026-12", 2), 10, "'GAS' from 2026-12-01"),
    ("combustibles", cell("GAS,2026-12", 3), 0.001, "its plants can burn"),
    ("cadenas", cell("EL ARENAL", 2), 10, "CEN_MW of 'EL ARENAL'"),
    ("cadenas", cell("LA CUMBRE", 4), 0.1, "CEN_MW of 'LA CUMBRE'"),
    ("cadenas", cell("[AEBL]", 5), 0.01, "shares in place of percentages"),
    ("niveles", cell("LAGO SAUCE,7,", 4), 0.1, "between 100.0 % and 100.0 %"),
    ("niveles", cell("LAGO SAUCE", 4), 0.04, "above its Maximo_pct of 4.0 %"),
    ("niveles", cell("[EL][LA]", 3), 0.01, "shares in place of percentages"),
    ("car", cell("52,", 1), 0.1, "week 52"),
    ("car", cell(r"\d", 1), 0.01, "shares in place of percentages"),
]


@pytest.mark.parametrize(("table", "pattern", "factor", "said"), SLIPS)
def test_a_slip_is_one_doubt_in_its_own_table(system, rules, table, pattern, factor, said):
    edit(system, table, pattern, scaled(factor))
    (doubt,) = (d for d in doubts_of(system, rules) if d.series == table)
    assert said in doubt.why.en
    assert (doubt.source.file, doubt.decisive) == (f"{table}.csv", None)
    assert doubt in survey(open_folder(system), rules).doubts


def add_earlier_days(system, count):
    path = system / "reservas.csv"
    header, *rows = path.read_text("utf-8").splitlines()
    days = [DAY - timedelta(n) for n in range(count + 1, 0, -1)]
    lines = [row.replace("2026-04-26", str(day)) for day in days for row in rows]
    path.write_text("\n".join([header, *lines, ""]), "utf-8")


@pytest.mark.parametrize(("column", "factor", "expected"), [(3, 0.1, 3150), (4, 10, 5200)])
def test_a_reservoir_is_judged_on_its_other_days(system, rules, column, factor, expected):
    add_earlier_days(system, 3)
    edit(system, "reservas", cell("2026-04-26,LAGO SAUCE", column), scaled(factor))
    (doubt,) = doubts_of(system, rules)
    assert (doubt.day, doubt.expected) == (date(2026, 4, 26), expected)
    assert survey(open_folder(system), rules).doubts == (doubt,)


def test_a_slip_on_a_day_that_the_study_does_not_start_from_is_only_checks(system, rules):
    add_earlier_days(system, 3)
    edit(system, "reservas", cell("2026-04-24,LAGO SAUCE", 3), scaled(0.1))
    assert not doubts_of(system, rules)
    assert [d.day.day for d in survey(open_folder(system), rules).doubts] == [24]


@pytest.mark.parametrize(("system_gwh", "doubted"), [(7100, []), (8000, [7080])])
def test_the_reservoirs_add_up_to_the_systems_volume(system, rules, system_gwh, doubted):
    (system / "VoluUtilDiarEner.csv").write_text(f"Date,Value\n2026-04-26,{system_gwh}000000\n")
    assert [doubt.value for doubt in doubts_of(system, rules)] == doubted


@pytest.mark.parametrize(("measured_gwh", "doubted"), [(195, []), (260, [202])])
def test_the_scenarios_demand_is_near_the_measured_one(system, rules, measured_gwh, doubted):
    rows = "".join(f"2026-04-{day},{measured_gwh}000000\n" for day in range(15, 27))
    (system / "DemaSIN.csv").write_text("Date,Value\n" + rows)
    assert [doubt.value for doubt in doubts_of(system, rules)] == doubted


def test_a_months_inflows_in_place_of_a_days_are_doubted(system, rules):
    edit(system, "escenario", "Aportes_pct", "Aportes_GWh_dia")
    edit(system, "escenario", cell("20", 1), scaled(60))
    assert ["beside a demand of" in doubt.why.en for doubt in doubts_of(system, rules)] == [True]


def test_a_cell_of_plantas_estudio_is_doubted_once_and_in_that_file(system):
    (system / "plantas_estudio.csv").write_text(
        "Recurso,Combustible,HeatRate_MBTU_MWh\nTERMO JASPE,GAS,98\n"
    )
    (doubt,) = api.study(system, DAY, **QUICK)["doubts"]
    assert (doubt["source"], doubt["value"]) == ("plantas_estudio.csv, line 2", 98)


def test_a_confirmed_value_is_no_longer_doubted(system, rules):
    edit(system, "termicas", cell("TERMO JASPE", 3), scaled(3))
    (doubt,) = doubts_of(system, rules)
    (system / "decisiones.yaml").write_text("\n".join(doubt.confirmation(DAY)), "utf-8")
    assert not doubts_of(system, rules)


def test_the_bundled_system_has_no_doubt(system, rules):
    assert not doubts_of(system, rules)
    assert not survey(open_folder(system), rules).doubts


def test_the_real_system_has_no_doubt_but_outages_larger_than_their_plants(real_data, rules):
    doubts = survey(open_folder(real_data / "estudio-2026"), rules).doubts
    assert {doubt.series for doubt in doubts} <= {"mantenimientos"}
    assert all(doubt.value > doubt.expected for doubt in doubts)


def test_each_table_that_a_study_reads_is_judged_or_declared_unjudged(system, rules):
    data = open_folder(system)
    brief = rules.with_value("study.tail_weeks", 0).with_value("study.max_iterations", 1)
    watched, reads = data.watching()
    energy_study(watched, brief, DAY, StudyOptions(weeks=1, series=1))
    read = {extract for extract in reads if extract.name in CATALOGUE}
    unjudged = {e.name for e in read - {*STUDY_TABLES} if not Detectors(data, rules).covers(e)}
    assert {"caudales", "reservas"} <= {extract.name for extract in read}
    assert unjudged <= UNSCREENED
