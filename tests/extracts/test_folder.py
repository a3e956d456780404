"""Many files as one table, and values that cannot be right."""

from datetime import date

import pytest

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.errors import InputError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.walk import EXPORT_MARKER
from tests.extracts.helpers import read, save


def series(*values, first=1, extra=("", "")):
    rows = (f"Sistema,{v},2026-07-{day:02}{extra[1]}\n" for day, v in enumerate(values, first))
    return f"Id,Value,Date{extra[0]}\n" + "".join(rows)


def inflows(tmp_path, files):
    rows, warnings = read(tmp_path, weekly.INFLOWS_GWH, files)
    return [value for _, value in rows], warnings


def test_a_series_spreads_over_files_and_equal_repeats_drop(tmp_path):
    files = {
        "AporEner_1.csv": series(1e8, 2e8),
        "sub/aporener (2).csv": series("200000000", 3e8, first=2),
        "AporEnerMediHist.csv": series(9e8),
    }
    assert inflows(tmp_path, files) == ([100, 200, 300], [])


def test_two_values_for_one_key_name_both_files(tmp_path):
    with pytest.raises(InputError, match=r"100000000 in AporEner_a.csv, line 2.*AporEner_b.csv"):
        inflows(tmp_path, {"AporEner_a.csv": series(1e8), "AporEner_b.csv": series(2e8)})


@pytest.mark.parametrize(
    ("column", "earlier", "later"),
    [
        ("Version", "TXR", "TXF"),
        ("Version", "TXF", "TX3"),
        ("Version", "TX9", "TX10"),
        ("FechaPublicacion", "2026-07-02", "2026-07-20"),
    ],
)
def test_the_later_version_wins(tmp_path, column, earlier, later):
    files = {
        "AporEner_a.csv": series(2e8, extra=(f",{column}", f",{later}")),
        "AporEner_b.csv": series(1e8, extra=(f",{column}", f",{earlier}")),
    }
    assert inflows(tmp_path, files)[0] == [200]


def test_what_is_never_input_is_passed_over(tmp_path):
    others = (".AporEner.csv", "~$AporEner.xlsx", ".git/AporEner.csv", "out/AporEner.csv")
    others += ("web/AporEner.csv", f"web/{EXPORT_MARKER}")
    files = {"AporEner.csv": series(1e8), f"out/{ARCHIVE_MARKER}": "{}"}
    assert inflows(tmp_path, files | dict.fromkeys(others, series(2e8))) == ([100], [])


def test_an_unknown_file_is_named(tmp_path):
    values, warnings = inflows(tmp_path, {"AporEnergia.csv": series(1e8), "foto.png": b"\x89PNG"})
    assert values == []
    assert "AporEnergia.csv: not recognised" in warnings[0]
    assert "foto.png: not recognised" in warnings[1]


def test_a_broken_file_stops_only_what_needs_it(tmp_path):
    assert inflows(tmp_path, {"AporEner.csv": series(1e8), "senda.xlsx": b"PK\3\4"})[0] == [100]
    with pytest.raises(InputError, match=r"senda\.xlsx: not a readable workbook"):
        open_folder(tmp_path).rows(weekly.SENDA)


def test_a_table_that_lost_a_column_does_not_pass_for_another(tmp_path):
    files = {"datos.csv": "Fecha,Recurso,Volumen_GWh,CEN_MW\n2026-07-01,HIDRO,900,1200\n"}
    assert read(tmp_path, weekly.THERMAL_PLANTS, files)[0] == []


@pytest.mark.parametrize(
    ("extract", "files", "message"),
    [
        (weekly.INFLOWS_GWH, {"AporEner.csv": series(190.5)}, "line 2.*another unit"),
        (weekly.INFLOWS_GWH, {"AporEner.csv": series(-1e8)}, "line 2.*below the least"),
        (weekly.INFLOWS_GWH, {"AporEner.csv": series(1e8).replace("Sistema", "Rio")}, "Sistema"),
        (weekly.ACTIVATION_PRICE_COP_KWH, {"PrecEscaAct.csv": series(930500)}, "another unit"),
        (
            weekly.VOLUME_GWH,
            {"VoluUtilDiarEner.csv": series(34e9), "CapaUtilDiarEner.csv": series(17e9)},
            "200.0 % of the capacity",
        ),
        (
            weekly.SENDA,
            {"s.csv": "Fecha,Senda_pct\n2026-07-01,74.41\n2026-07-02,7.452\n2026-07-03,74.66\n"},
            "line 3: Senda_pct is 7.452, beside 74.41 and 74.66",
        ),
        (
            weekly.PREDISPATCH,
            {"PrecBolsNaci.csv": "Fecha,Periodo,Precio_COP_kWh\n2026-07-01,19,500\n"},
            "spot price",
        ),
        (
            weekly.THERMAL_PLANTS,
            {"t.csv": "Recurso,CEN_MW,Desde\nA,100,\nA,120,2026-07-01\n"},
            "two capacities",
        ),
        (
            weekly.MAINTENANCE,
            {"m.csv": "Recurso,Inicio,Fin,MW\nA,2026-07-20,2026-07-19,10\n"},
            "line 2.*Fin is not after",
        ),
    ],
)
def test_what_cannot_be_right_is_refused(tmp_path, extract, files, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, extract, files)


def test_a_wrong_observation_does_not_stop_earlier_results(tmp_path):
    data = open_folder(save(tmp_path, {"VoluUtilDiarEner.csv": series(12e9, 12e9, 12e8)}))
    assert len(data.as_of(date(2026, 7, 3)).rows(weekly.VOLUME_GWH)) == 2
    with pytest.raises(InputError, match="line 4"):
        data.as_of(date(2026, 7, 4)).rows(weekly.VOLUME_GWH)


@pytest.mark.parametrize(
    ("name", "advice"),
    [("datos.zip", "unpack it"), ("senda.pdf", "save it as CSV"), ("decisiones.csv", ".yaml")],
)
def test_a_file_that_is_not_read_gets_advice_for_its_kind(tmp_path, name, advice):
    _, (warning,) = read(tmp_path, weekly.VOLUME_GWH, {name: "fecha,tipo,referencia\n"})
    assert advice in warning
