"""A faulty row too small to matter is left out with its weight. One that could matter stops."""

from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.weekly import GENERATION, INFLOWS_GWH
from cnd_cli.core.errors import InputError
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.xm.plants import day_index
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import CENTRAL, NOT_CENTRAL, july, warnings, write_table
from tests.extracts.xm.test_plants import BY_TYPE, KWH, LONG, WIDE, by_type, long, wide
from tests.extracts.xm.test_series import FORMATS, RIVERS

DAILY = ["Fecha", "CodigoPlanta", "TipoGeneracion", "TipoDespachoRecurso", "GeneracionRealEstimada"]
# 200 GWh, so a day may lose 200,000 kWh.
LARGE = {"Hidraulica": 150, "Termica": 50}
SECOND = "2026-07-02"


def solar(code, kwh, day=SECOND):
    return [day, code, "Solar", NOT_CENTRAL, kwh]


def thermal(code, kwh, day=SECOND):
    return [day, code, "Termica", CENTRAL, kwh]


@pytest.fixture(params=["csv", "long csv", "parquet", "json", "xlsx"])
def opened(request, monkeypatch, tmp_path):
    """Three clean days, and the rows given."""
    if request.param == "long csv":
        monkeypatch.setattr(day_index, "_LARGE_TEXT_BYTES", 0)

    def opened(*extra):
        rows = []
        for day in (str(july(n)) for n in (1, 2, 3)):
            rows += [[day, "RIO", "Hidraulica", CENTRAL, 150e6], thermal("GAS", 50e6, day)]
        rows += extra
        if any(isinstance(row[-1], str) for row in rows):
            rows = [[*row[:-1], str(row[-1])] for row in rows]
        path = tmp_path / f"E17D25.{request.param.split()[-1]}"
        write_table(path, DAILY, rows, row_group_size=6)
        return open_folder(tmp_path)

    return opened


def around(row, before, after):
    return row("X", before, "2026-07-01"), row("X", after, "2026-07-03")


@pytest.mark.parametrize(
    ("rows", "other_kwh", "weight"),
    [
        ([solar(None, 800)], 0, "800"),
        ([solar("#REF!", 800)], 0, "800"),
        ([solar(None, 120_000), solar(None, 80_000)], 0, "200,000"),
        ([solar("X", 500), solar("X", 200)], 200, "300"),
        ([solar("X", 200), solar("X", 500)], 200, "300"),
        ([thermal("GAS", 50_000_040)], 0, "40"),
        ([solar("X", 800, "2026-07-32")], 0, "800"),
        ([solar("X", 800, None)], 0, "800"),
        ([[SECOND, "X", "#REF!", NOT_CENTRAL, 800]], 0, "800"),
        ([solar("X", -30)], 0, "30"),
        ([solar("X", -30), *around(solar, 700, 900)], 0, "930"),
        ([solar("X", "x"), *around(solar, 700, 900)], 0, "900"),
    ],
)
def test_a_small_row_is_left_out_with_its_weight(opened, rows, other_kwh, weight):
    data = opened(*rows)
    assert by_type(data, july(2)) == LARGE | {"Otras plantas": Decimal(other_kwh) / 10**6}
    assert f"On 2026-07-02 they weigh up to {weight} kWh" in " ".join(warnings(data).split())
    assert all(LARGE.items() <= by_type(data, july(day)).items() for day in (1, 3))
    assert warnings(data).count("too small to matter") == 1


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([solar(None, 5, "2026-07-01"), solar(None, 200_001)], "CodigoPlanta is empty"),
        ([solar(None, 120_000), solar(None, 80_001)], "over 0.1 % of the generation of 2026-07-02"),
        ([solar(None, 120_000), [SECOND, "X", None, None, 90_000]], "over 0.1 %"),
        ([thermal("GAS", 50_200_001)], "'GAS' has two values"),
        ([solar("X", "x")], "is 'x'"),
        ([solar(None, "x")], "CodigoPlanta is empty"),
        ([solar("X", -1), *around(solar, 700, 300_000)], "'X' has -1"),
        ([thermal("X", "x"), *around(thermal, 0, 10)], "is 'x'"),
    ],
)
def test_what_could_matter_stops_its_day_alone(opened, rows, said):
    data = opened(*rows)
    with pytest.raises(InputError, match=said):
        data.on(GENERATION, july(2))
    assert LARGE.items() <= by_type(data, july(1)).items()


@pytest.mark.parametrize("row", [solar("X", 300_000, "ayer"), thermal("GAS", 0, "ayer")])
def test_a_row_with_no_date_that_could_matter_stops_every_day(opened, row):
    data = opened(row)
    for day in (1, 2, 3):
        with pytest.raises(InputError, match="is 'ayer', which is not a date"):
            data.on(GENERATION, july(day))


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_a_bad_hour_weighs_the_largest_hour_nearby(tmp_path, suffix):
    helpers.write_resource_list(tmp_path)
    rows = wide(july(1)) + wide(july(2), MEN1=[-1.0] + [5e4] * 23)
    write_table(tmp_path / f"Gene.{suffix}", WIDE, rows)
    data = open_folder(tmp_path)
    assert by_type(data, july(2)) == BY_TYPE | {"Otras plantas": Decimal("5.95")}
    assert "up to 50,001 kWh" in " ".join(warnings(data).split())


def test_a_row_left_out_does_not_hide_a_plant_that_goes_missing_later(tmp_path):
    helpers.write_resource_list(tmp_path)
    rows = long(july(1)) + long(july(2), kwh={c: v for c, v in KWH.items() if c != "TER1"})
    rows[3 * 24][1] = None
    write_table(tmp_path / "055A4D.csv", LONG, rows)
    data = open_folder(tmp_path)
    assert by_type(data, july(1)) == BY_TYPE | {"Otras plantas": Decimal("5.95")}
    assert by_type(data, july(2)) == {}
    assert "there are no rows for TER1" in warnings(data)


def with_rivers(folder, suffix, *second_day):
    """Two rivers of 200 GWh in all, and a brook of 0.04 on the days around the second."""
    rows = [[july(n), *row] for n in (1, 2, 3) for row in (("UNO", 120e6), ("DOS", 80e6))]
    rows += [[july(n), "ARROYO", 40_000] for n in (1, 3)] + list(second_day)
    cells = [[str(day), "CENTRO", name, str(kwh)] for day, name, kwh in rows]
    write_table(folder / f"Aportes_Diario.{suffix}", RIVERS, cells)
    return open_folder(folder)


@FORMATS
@pytest.mark.parametrize(
    ("rows", "gwh", "weight"),
    [
        ([(SECOND, None, 50_000)], "200", "0.050000"),
        ([(SECOND, "ARROYO", "x")], "200", "0.040000"),
        ([("ayer", "ARROYO", 60_000)], "200", "0.060000"),
        ([(SECOND, "ARROYO", 50_000), (SECOND, "ARROYO", 30_000)], "200.03", "0.020000"),
    ],
)
def test_a_small_river_is_left_out_with_its_weight(tmp_path, suffix, rows, gwh, weight):
    data = with_rivers(tmp_path, suffix, *rows)
    assert [row.value for row in data.on(INFLOWS_GWH, july(2))] == [Decimal(gwh)]
    assert f"on 2026-07-02. They weigh up to {weight} GWh" in " ".join(warnings(data).split())


@pytest.mark.parametrize(
    "rows",
    [
        [(SECOND, None, 200_001)],
        [(SECOND, None, 150_000), (SECOND, None, 60_000)],
        [(SECOND, "ARROYO", 40_000), (SECOND, "OTRO", "x")],
        [(SECOND, "ARROYO", 40_000), (SECOND, "UNO", "x")],
    ],
)
def test_a_river_that_could_matter_stops_its_day(tmp_path, rows):
    data = with_rivers(tmp_path, "csv", *rows)
    with pytest.raises(InputError, match=r"Aportes_Diario\.csv, line"):
        data.on(INFLOWS_GWH, july(2))


def test_three_values_of_a_river_weigh_their_whole_range(tmp_path):
    data = with_rivers(tmp_path, "csv", *((SECOND, "ARROYO", kwh) for kwh in (10, 900_000, 20)))
    assert list(helpers.values(data, INFLOWS_GWH)) == [july(1), july(3)]
    assert "Neither is used" in warnings(data)


def test_an_entity_with_no_code_in_a_sinergox_reply(tmp_path):
    helpers.write_resource_list(tmp_path)
    hours = [helpers.hourly_entity(code, [kwh] * 24) for code, kwh in (KWH | {"": 10}).items()]
    reply = helpers.sinergox_reply("Gene", [(july(1), entity) for entity in hours], "Hourly")
    helpers.write_json(tmp_path / "Gene.json", reply)
    data = open_folder(tmp_path)
    assert by_type(data, july(1)) == BY_TYPE
    assert "up to 240 kWh" in " ".join(warnings(data).split())


@pytest.mark.parametrize("kwh", [10.0, 1e6])
def test_a_row_group_with_no_timestamps_is_weighed(tmp_path, kwh):
    helpers.write_resource_list(tmp_path)
    rows = [*long(july(1), stamp=lambda time: time), [None, "NUEVA", "TX2", kwh]]
    write_table(tmp_path / "055A4D.parquet", LONG, rows, row_group_size=120)
    data = open_folder(tmp_path)
    if kwh == 10:
        assert by_type(data, july(1)) == BY_TYPE
        assert "line 121: FechaHora is empty" in warnings(data)
    else:
        with pytest.raises(InputError, match="line 121: FechaHora is empty"):
            by_type(data, july(1))
