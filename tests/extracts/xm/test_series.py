"""System series in XM's layouts, whole or by reservoir and river."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, INFLOW_SCENARIOS, OFFICIAL_CONDITION
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import july, values, warnings, write_json, write_table

RESERVES = ["Fecha", "CodigoEmbalse", "VolumenUtilDiarioEnergia", "CapacidadUtilEnergia"]
RIVERS = ["Fecha", "Region Hidrologica", "Nombre Río", "Aportes Energía kWh"]
# Every reservoir but those of Bogotá, by SIMEM's code.
CODES = [
    *("ALTOANCH", "BETANIA", "CALIMA1", "CHUZA", "ELQUIMBO", "ESMERALD", "GUAVIO", "ITUANGO"),
    *("MIEL1", "MIRAFLOR", "MUNA", "PENOL", "PLAYAS", "PORCE2", "PORCE3", "PRADO", "PUNCHINA"),
    *("RIOGRAN2", "SALVAJIN", "SANLOREN", "SOGAMOSO", "TRONERAS", "URRA1"),
]
FORMATS = pytest.mark.parametrize("suffix", ["csv", "json", "parquet", "xlsx"])


def reserves(day, **gwh):
    return [[day, code, volume * 10**6, volume * 2 * 10**6] for code, volume in gwh.items()]


def rivers(day, **gwh):
    return [[day, "CENTRO", name, value and value * 10**6] for name, value in gwh.items()]


@FORMATS
def test_agregado_sin_is_the_total_and_is_not_added_to_its_parts(tmp_path, suffix):
    rows = reserves(july(1), PENOL=3000, AGREGADO_BOGOTA=2000, AGREGADO_SIN=12_000)
    write_table(tmp_path / f"B0E933.{suffix}", RESERVES, rows)
    data = open_folder(tmp_path)
    assert values(data, VOLUME_GWH) == {july(1): 12_000}
    assert values(data, CAPACITY_GWH) == {july(1): 24_000}
    assert warnings(data) == ""


def test_a_group_counts_once_beside_its_members(tmp_path):
    groups = {"AGREGADO_BOGOTA": 2000, "SISGA": 300, "MIRATRON": 200}
    write_table(
        tmp_path / "c51127.csv", RESERVES, reserves(july(1), **dict.fromkeys(CODES, 100), **groups)
    )
    assert values(open_folder(tmp_path), VOLUME_GWH) == {july(1): 23 * 100 + 2000}


def test_the_reservoirs_without_bogota_are_not_the_total(tmp_path):
    write_table(tmp_path / "B0E933.csv", RESERVES, reserves(july(1), **dict.fromkeys(CODES, 100)))
    data = open_folder(tmp_path)
    assert values(data, VOLUME_GWH) == {}
    assert "lack AGREGADO_BOGOTA, and a partial sum is not used" in warnings(data)


def test_the_latest_publication_wins(tmp_path):
    rows = [
        [july(9), july(1), "Colombia", 210e6, 250e6],
        [july(2), july(1), "Colombia", 200e6, 250e6],
        [july(2), july(1), "RIO1", 50e6, 60e6],
    ]
    header = ["FechaPublicacion", "Fecha", "CodigoSerieHidrologica", "AportesHidricosEnergia"]
    write_table(tmp_path / "BA1C55.json", [*header, "MediaHistoricaEnergia"], rows)
    data = open_folder(tmp_path)
    assert values(data, INFLOWS_GWH) == {july(1): 210}
    assert values(data, weekly.MEAN_INFLOWS_GWH) == {july(1): 250}


@pytest.mark.parametrize("short_day", [1, 2, 3])
@pytest.mark.parametrize("lack", [{}, {"TRES": None}])
def test_a_day_without_one_river_has_no_total(tmp_path, short_day, lack):
    rows = [
        row
        for day in (1, 2, 3)
        for row in rivers(july(day), UNO=50, DOS=30, **(lack if day == short_day else {"TRES": 5}))
    ]
    write_table(tmp_path / "Aportes_Diario_2026.xlsx", RIVERS, rows)
    data = open_folder(tmp_path)
    assert values(data, INFLOWS_GWH) == {july(day): 85 for day in (1, 2, 3) if day != short_day}
    assert f"no system total for {july(short_day)}: the rivers given lack TRES" in warnings(data)


def test_an_empty_diversion_brought_nothing(tmp_path):
    rows = rivers(july(1), UNO=50, DOS=30, **{"DESV. UNO": 2})
    rows += rivers(july(2), UNO=50, DOS=30, **{"DESV. UNO": None})
    write_table(tmp_path / "aportes.csv", RIVERS, rows)
    assert values(open_folder(tmp_path), INFLOWS_GWH) == {july(1): 82, july(2): 80}


def test_a_river_that_starts_late_does_not_void_the_years_before(tmp_path):
    late = july(1) + timedelta(days=200)
    rows = rivers(july(1), UNO=50, DOS=30) + rivers(late, UNO=50, DOS=30, NUEVO=5)
    write_table(tmp_path / "aportes.csv", RIVERS, rows)
    data = open_folder(tmp_path)
    assert values(data, INFLOWS_GWH) == {july(1): 80, late: 85}
    assert "NUEVO start or stop partway" in warnings(data)


@pytest.mark.parametrize("chosen", [{"UNO": 50}, {"NARE": 50, "GUAVIO": 30}])
def test_a_download_of_some_rivers_is_not_the_system(tmp_path, chosen):
    write_table(tmp_path / "aportes.csv", RIVERS, rivers(july(1), **chosen))
    assert values(open_folder(tmp_path), INFLOWS_GWH) == {}


def test_parts_in_several_files_fill_only_the_days_without_a_total(tmp_path):
    for name, kwh in (("UNO", "5e7"), ("DOS", "3e7")):
        entities = [(july(day), {"Id": "Rio", "Name": name, "Value": kwh}) for day in (1, 2)]
        write_json(tmp_path / f"{name}.json", helpers.sinergox_reply("AporEner", entities))
    write_table(tmp_path / "AporEner.csv", ["Id", "Value", "Date"], [["Sistema", 9e7, july(1)]])
    assert values(open_folder(tmp_path), INFLOWS_GWH) == {july(1): 90, july(2): 80}


def test_the_same_rivers_under_other_names_are_not_added_twice(tmp_path):
    write_table(tmp_path / "a.csv", RIVERS, rivers(july(1), **{"RÍO UNO": 50, "DOS": 30}))
    write_table(tmp_path / "b.csv", RIVERS, rivers(july(1), **{"Rio  Uno": 50, "dos": 30}))
    rows = [[july(1), "UNO0UNO0", 50e6], [july(1), "DOS0DOS0", 30e6]]
    write_table(
        tmp_path / "c.csv", ["Fecha", "CodigoSerieHidrologica", "AportesHidricosEnergia"], rows
    )
    assert values(open_folder(tmp_path), INFLOWS_GWH) == {july(1): 80}


def test_a_part_with_two_values_voids_only_its_day(tmp_path):
    rows = [["Rio", name, 4e7, july(day)] for name in ("UNO", "DOS") for day in (1, 2)]
    rows.append(["Rio", "UNO", 5e7, july(2)])
    write_table(tmp_path / "AporEner_Rio.csv", ["Id", "Name", "Value", "Date"], rows)
    data = open_folder(tmp_path)
    assert values(data, INFLOWS_GWH) == {july(1): 80}
    assert "two values for UNO on 2026-07-02" in warnings(data)


@pytest.mark.parametrize("count", [2, 1500])
def test_a_reply_is_known_by_its_metric_whatever_its_name(tmp_path, count):
    span = [july(1) + timedelta(days=n) for n in range(count)]
    entities = [(day, {"Id": "Sistema", "Value": "230500000.00000"}) for day in span]
    write_json(tmp_path / "AporEner.json", helpers.sinergox_reply("DemaSIN", entities))
    data = open_folder(tmp_path)
    assert values(data, weekly.DEMAND_GWH) == dict.fromkeys(span, Decimal("230.5"))
    assert not data.has(INFLOWS_GWH)


def test_a_saved_error_shows_xms_message(tmp_path):
    write_json(tmp_path / "AporEner.json", {"Message": "Id de Métrica no encontrada."})
    with pytest.raises(InputError, match="Id de Métrica no encontrada"):
        open_folder(tmp_path).rows(INFLOWS_GWH)


def test_the_volume_share_is_a_fraction_of_the_capacity(tmp_path):
    for name, value in (("PorcVoluUtilDiar", 0.75125), ("CapaUtilDiarEner", 16e9)):
        write_table(
            tmp_path / f"{name}.csv", ["Id", "Value", "Date"], [["Sistema", value, july(1)]]
        )
    assert values(open_folder(tmp_path), VOLUME_GWH) == {july(1): 12_020}


def test_a_dashboard_is_in_gwh(tmp_path):
    header = ["Capacidad Útil Energía [GWh]", "Volumen Útil Energía [GWh]", "Fecha", "Cero"]
    write_table(
        tmp_path / "data.csv", header, [[17000.5, 12000.250000000002, f"{july(1)} 00:00:00", 0]]
    )
    assert values(open_folder(tmp_path), VOLUME_GWH) == {july(1): Decimal("12000.25")}


def test_a_rounded_scarcity_price_yields_its_month_to_an_exact_one(tmp_path):
    june = date(2026, 6, 30)
    rows = [
        [june, 300.5, 920],
        [july(1), 300.5, 932],
        [july(2), 300.5, 932],
        [july(3), 300.5, None],
    ]
    write_table(
        tmp_path / "data.csv", ["Fecha", "PPP Bolsa diario", "Precio Escasez Activación"], rows
    )
    write_table(
        tmp_path / "PrecEscaAct.csv", ["Id", "Value", "Date"], [["Sistema", 932.49, july(2)]]
    )
    data = open_folder(tmp_path)
    assert values(data, weekly.ACTIVATION_PRICE_COP_KWH) == {june: 920, july(2): Decimal("932.49")}
    assert "2026-06-30 is rounded to whole pesos" in warnings(data)


@FORMATS
def test_simems_scarcity_prices_are_told_apart(tmp_path, suffix):
    prices = {"PrecioEscasezActivacion": 1056.5999755859375, "PrecioEscasezSuperior": 800.5}
    rows = [
        [name, july(1), "P1M", v]
        for name, v in (prices | {"PrecioMarginalEscasez": 990.12345}).items()
    ]
    write_table(
        tmp_path / f"precios.{suffix}", ["CodigoVariable", "Fecha", "CodigoDuracion", "Valor"], rows
    )
    data = open_folder(tmp_path)
    assert values(data, weekly.ACTIVATION_PRICE_COP_KWH) == {july(1): Decimal("1056.6")}
    assert values(data, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH) == {july(1): Decimal("990.12345")}


def test_the_demand_of_a_day_not_yet_metered_is_missing(tmp_path):
    header = ["Fecha", "Demanda Energia SIN kWh", "Generación kWh", "Demanda No Atendida kWh"]
    rows = [[july(1), 220e6, 219e6, None], [july(2), 52_000, None, 52_000]]
    write_table(tmp_path / "Demanda_Energia_SIN_2026.xlsx", header, rows)
    data = open_folder(tmp_path)
    assert values(data, weekly.DEMAND_GWH) == {july(1): 220}
    assert "line 6: this day has no generation yet" in warnings(data)


@FORMATS
def test_the_official_condition(tmp_path, suffix):
    rows = [[july(7), "Normal"], [july(14), "Vigilancia"]]
    write_table(tmp_path / f"ebc2d1.{suffix}", ["Fecha", "ResultadoEvaluacionEstatuto"], rows)
    assert [list(row[:2]) for row in open_folder(tmp_path).rows(OFFICIAL_CONDITION)] == rows


def test_a_bare_array_of_simem_records(tmp_path):
    write_json(
        tmp_path / "x.json", [dict(zip(RESERVES, *reserves(july(1), AGRESIN=9000), strict=True))]
    )
    assert values(open_folder(tmp_path), VOLUME_GWH) == {july(1): 9000}


@pytest.mark.parametrize("levels", [[0.7452, 0.7466], [74.52, 74.66]])
def test_the_senda_workbook(tmp_path, levels):
    (tmp_path / "libro.xlsx").write_bytes(helpers.senda_workbook(july(1), levels))
    data = open_folder(tmp_path)
    assert [row[:3] for row in data.rows(weekly.SENDA)] == [
        (july(1), Decimal("74.52"), Decimal("40.5")),
        (july(2), Decimal("74.66"), Decimal("40.5")),
    ]
    assert [row[:2] for row in data.rows(FLOOR_CURVE)] == [(1, 55.5), (2, 54.25)]
    assert [row[:4] for row in data.rows(INFLOW_SCENARIOS)] == [(july(1), 100, 200.5, 300)]


def test_a_senda_issued_again_replaces_the_first(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(helpers.senda_workbook(july(1), [0.7], date(2026, 6, 20)))
    (tmp_path / "b.xlsx").write_bytes(helpers.senda_workbook(july(1), [0.6], date(2026, 4, 27)))
    assert open_folder(tmp_path).one(weekly.SENDA, july(1)).path_pct == 70


def test_a_percentage_among_the_sendas_fractions_is_refused(tmp_path):
    (tmp_path / "libro.xlsx").write_bytes(helpers.senda_workbook(july(1), [0.7452, 74.66]))
    with pytest.raises(InputError, match=r"line 11: .* is '74.66'"):
        open_folder(tmp_path).rows(weekly.SENDA)


@pytest.mark.parametrize(
    ("suffix", "header", "row"),
    [
        (
            "csv",
            ["Id", "Values_code", *helpers.HOURS, "Date"],
            ["Sistema"] * 2 + [300] * 24 + [july(1)],
        ),
        ("xlsx", ["Fecha", *map(str, range(24)), "Versión"], [july(1), *[300] * 24, "TX1"]),
        (
            "parquet",
            ["CodigoVariable", "FechaHora", "Valor"],
            ["PB_Nal", "2026-07-01 00:00:00", 300],
        ),
        ("csv", ["Fecha", "PPP Bolsa diario", "Precio Escasez Activación"], [july(1), 300, 900]),
    ],
)
def test_a_spot_file_offered_as_the_predispatch_is_refused(tmp_path, suffix, header, row):
    write_table(tmp_path / f"predespacho_2026.{suffix}", header, [row])
    with pytest.raises(InputError, match="spot price, which cannot stand in"):
        open_folder(tmp_path).rows(weekly.PREDISPATCH)


def test_a_capacity_that_lacks_one_of_the_volumes_reservoirs_is_no_total(tmp_path):
    for metric, names in (("VoluUtilDiarEner", "ABC"), ("CapaUtilDiarEner", "AB")):
        rows = [["Embalse", name, 10**9, july(1)] for name in names]
        write_table(tmp_path / f"{metric}.csv", ["Id", "Name", "Value", "Date"], rows)
    data = open_folder(tmp_path)
    assert values(data, VOLUME_GWH) == {july(1): 3000}
    assert values(data, CAPACITY_GWH) == {}
    assert "the reservoirs given lack C" in warnings(data)
