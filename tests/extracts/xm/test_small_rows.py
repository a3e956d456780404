"""A faulty row too small to matter is left out with its weight. One that could matter stops."""

from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.study import FLOWS, RESERVES
from cnd_cli.core.catalogue.weekly import GENERATION, INFLOWS_GWH, THERMAL_PLANTS, VOLUME_GWH
from cnd_cli.core.errors import InputError
from cnd_cli.extracts import limits
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.xm.plants import day_index
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import CENTRAL, NOT_CENTRAL, july, warnings, write_table
from tests.extracts.xm.test_own_types import CEN
from tests.extracts.xm.test_plants import BY_TYPE, KWH, LONG, WIDE, by_type, long, wide
from tests.extracts.xm.test_series import FORMATS, RIVERS
from tests.extracts.xm.test_series import RESERVES as BY_RESERVOIR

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
        ([(SECOND, "ARROYO", "")], "200", "0.040000"),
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


@pytest.fixture(params=["csv", "parquet", "xlsx"])
def fleet(request, tmp_path):
    """3,000 MW of thermal plants on three days, so a day may lose 3 MW; and the rows given."""

    def opened(*extra):
        rows = [[str(july(n)), "BASE", "TERMICA", CENTRAL, 3e6] for n in (1, 2, 3)]
        rows += [[str(july(n)), "SOL", "SOLAR", NOT_CENTRAL, 900] for n in (1, 2, 3)]
        cells = [[*row[:-1], str(row[-1])] for row in (*rows, *extra)]
        write_table(tmp_path / f"Capacidad.{request.param}", CEN, cells)
        return open_folder(tmp_path)

    return opened


@pytest.mark.parametrize(
    ("row", "mw"),
    [
        ([SECOND, None, "SOLAR", NOT_CENTRAL, 310], "0.000"),
        ([SECOND, None, None, None, 310], "0.310"),
        ([SECOND, None, "TERMICA", CENTRAL, 3000], "3.000"),
        (["ayer", "SOL", "SOLAR", NOT_CENTRAL, 900], "0.000"),
        ([SECOND, "OTRO", "SOLAR", NOT_CENTRAL, "x"], "0.000"),
        ([SECOND, "OTRO", "#REF!", NOT_CENTRAL, 900], "0.900"),
        ([SECOND, "BASE", "TERMICA", CENTRAL, 3_000_500], "0.500"),
    ],
)
def test_a_small_capacity_is_left_out_with_its_weight(fleet, row, mw):
    data = fleet(row)
    assert [plant[:4] for plant in data.rows(THERMAL_PLANTS)] == [("BASE", 3000, july(1), None)]
    assert f"is used by up to {mw} MW" in " ".join(warnings(data).split())


@pytest.mark.parametrize(
    "row",
    [
        [SECOND, None, "TERMICA", CENTRAL, 3001],
        [SECOND, None, None, None, 20_000],
        [SECOND, "OTRO", "TERMICA", CENTRAL, "x"],
        [SECOND, "BASE", "TERMICA", CENTRAL, 3_003_100],
    ],
)
def test_a_capacity_that_could_matter_stops_its_day_alone(fleet, row):
    data = fleet(row)
    with pytest.raises(InputError, match=r"Capacidad\.\w+, (line|row)"):
        data.rows_for(THERMAL_PLANTS, july(2), july(2))
    assert data.rows_for(THERMAL_PLANTS, july(3), july(3))[-1].cen_mw == 3000


def with_list(folder, *changed):
    header = ["Código SIC", "Nombre Recurso", "Tipo Generación", "Tipo Despacho"]
    rows = {plant[0]: [*plant, 100] for plant in helpers.PLANTS} | {r[0]: r for r in changed}
    header.append("Capacidad Efectiva Neta [MW]")
    write_table(folder / "Listado_Recursos_Generacion.csv", header, rows.values())
    write_table(folder / "Gene.csv", WIDE, wide(july(1)))
    return open_folder(folder)


@pytest.mark.parametrize(
    "row",
    [
        ["SOL1", "SOL UNO", "SOLAR", CENTRAL, "x"],
        ["NUE1", "NUEVA", "#REF!", NOT_CENTRAL, 0.9],
        ["NUE1", "NUEVA", "SOLAR", "#REF!", 0.9],
    ],
)
def test_a_bad_row_of_the_list_stops_nothing_that_it_cannot_change(tmp_path, row):
    data = with_list(tmp_path, row)
    assert by_type(data, july(1)) == BY_TYPE
    assert sum(plant.cen_mw for plant in data.rows(THERMAL_PLANTS)) == 200
    assert "Listado_Recursos_Generacion.csv, line" in warnings(data)


@pytest.mark.parametrize(
    ("kind", "mw", "has_sums"), [("TERMICA", "x", True), ("#REF!", 100, False)]
)
def test_a_bad_row_of_a_thermal_plant_in_the_list_stops_what_needs_it(tmp_path, kind, mw, has_sums):
    data = with_list(tmp_path, ["TER1", "TERMO UNO", kind, CENTRAL, mw])
    assert by_type(data, july(1)) == (BY_TYPE if has_sums else {})
    with pytest.raises(InputError, match="line 3"):
        data.rows(THERMAL_PLANTS)


# `reservas` needs names that cnd knows. A sum of those would lack the other known ones.
NAMES = {RESERVES: ("PENOL", "GUAVIO", "PLAYAS"), VOLUME_GWH: ("UNO", "DOS", "TRES")}


def volume_gwh(folder, extract, is_named, kwh):
    """5,000 GWh, which may lose 0.5, and one more row: nameless, or of a reservoir of 100 GWh."""
    held = list(zip(NAMES[extract], (4e9, 9e8, 1e8), strict=True))
    rows = [[july(n), name, own, 2 * own] for n in (1, 2, 3) for name, own in held]
    rows.append([SECOND, held[-1][0], kwh, 2e8] if is_named else [SECOND, None, kwh, 0])
    write_table(folder / "Reservas.csv", BY_RESERVOIR, rows)
    data = open_folder(folder)
    found = data.on(extract, july(2))
    return sum(row.volume_gwh if extract is RESERVES else row.value for row in found), data


@pytest.mark.parametrize("extract", NAMES)
@pytest.mark.parametrize(("is_named", "kwh"), [(False, 500_000), (True, 100_100_000)])
def test_a_small_fault_in_a_reservoir_stops_nothing(tmp_path, extract, is_named, kwh):
    gwh, data = volume_gwh(tmp_path, extract, is_named, kwh)
    assert gwh == 5000
    assert "too small to matter" in warnings(data)


@pytest.mark.parametrize("extract", NAMES)
def test_a_reservoir_that_would_move_the_printed_level_stops_its_day(tmp_path, extract):
    with pytest.raises(InputError, match="line 11"):
        volume_gwh(tmp_path, extract, False, 500_001)


@pytest.mark.parametrize(("extract", "gwh"), [(VOLUME_GWH, 5000), (RESERVES, 0)])
def test_a_reservoir_used_alone_is_weighed_against_itself(tmp_path, extract, gwh):
    assert volume_gwh(tmp_path, extract, True, 100_200_000)[0] == gwh


def with_parts(folder, extract, *extra):
    """Parts of 1,000 on three days, and one of 0.5 on the days around the second."""
    rows = [[july(n), name, size] for n in (1, 2, 3) for name, size in (("A", 600), ("B", 400))]
    rows += [[july(n), "C", 0.5] for n in (1, 3)] + list(extra)
    header = [column.header for column in extract.columns]
    rows.sort(key=lambda row: str(row[0]))
    (folder / f"{extract.name}.csv").write_bytes(helpers.csv_bytes(header, rows))
    return open_folder(folder)


@pytest.mark.parametrize("extract", [GENERATION, FLOWS])
@pytest.mark.parametrize(
    ("rows", "weight"),
    [
        ([[SECOND, None, 1]], "1.000000"),
        ([[SECOND, "C", "x"]], "0.500000"),
        ([[SECOND, "C", 0.7, "sobra"]], "0.700000"),
        ([[SECOND, "D", -0.3]], "0.300000"),
    ],
)
def test_a_small_part_of_an_own_table_is_left_out(tmp_path, extract, rows, weight):
    data = with_parts(tmp_path, extract, *rows)
    assert [row[2] for row in data.on(extract, july(2))] == [600, 400]
    assert f"They weigh up to {weight}" in " ".join(warnings(data).split())


@pytest.mark.parametrize("extract", [GENERATION, FLOWS])
@pytest.mark.parametrize(
    "rows",
    [
        [[SECOND, None, 1.1]],
        [[SECOND, None, 0.6], [SECOND, "C", "x"]],
        [[SECOND, "D", "x"]],
        [[SECOND, "A", 0.1]],
        [[SECOND, "D", 0.1], [SECOND, "D", 90]],
        [[SECOND, "C", 0.1], [SECOND, "C", 90]],
        [[SECOND, "C", -90]],
        [[SECOND, "C", 1, "000"]],
    ],
)
def test_a_part_of_an_own_table_that_could_matter_stops_its_day(tmp_path, extract, rows):
    with pytest.raises(InputError, match=r"\.csv, line"):
        with_parts(tmp_path, extract, *rows).on(extract, july(2))


@pytest.mark.parametrize("extract", [GENERATION, FLOWS])
def test_a_small_conflict_in_an_own_table_keeps_the_lower_value(tmp_path, extract):
    data = with_parts(tmp_path, extract, [SECOND, "A", 599.5])
    assert [row[2] for row in data.on(extract, july(2))] == [Decimal("599.5"), 400]
    assert "They weigh up to 0.500000" in " ".join(warnings(data).split())


def with_line(folder, line):
    """As `opened`, with a plant of 20 GWh on the first day, and one line as it is typed."""
    rows = [[july(n), "RIO", "Hidraulica", CENTRAL, 150_000_000, 7] for n in (1, 2)]
    rows += [[*thermal("GAS", 50_000_000, july(n)), 7] for n in (1, 2)]
    rows += [[*thermal("OTRA", 20_000_000, july(1)), 7], [SECOND, line]]
    if not line.startswith("OTRA"):
        rows.append([*thermal("OTRA", 0), 7])
    (folder / "E17D25.csv").write_bytes(helpers.csv_bytes([*DAILY, "Programada"], rows))
    return open_folder(folder)


@pytest.mark.parametrize(
    "line",
    [f"X, S.A.,Solar,{NOT_CENTRAL},800,7", f"X,Solar,{NOT_CENTRAL},800,25,7", "X,Solar,800,7"],
)
def test_a_small_row_with_a_cell_too_many_or_too_few_is_weighed(tmp_path, line):
    data = with_line(tmp_path, line)
    assert LARGE.items() <= by_type(data, july(2)).items()
    assert "up to 80" in " ".join(warnings(data).split())


@pytest.mark.parametrize("line", [f"X,Solar,{NOT_CENTRAL},9,000,000,7", "OTRA,Termica,20000000,7"])
def test_a_shifted_row_weighs_the_most_that_it_can_be_read_as(tmp_path, line):
    with pytest.raises(InputError, match="line 7"):
        by_type(with_line(tmp_path, line), july(2))


@pytest.fixture(params=["csv", "long csv"])
def with_open_quote(request, monkeypatch, tmp_path):
    """The quote is on line 2, above all the large plants."""
    if request.param == "long csv":
        monkeypatch.setattr(day_index, "_LARGE_TEXT_BYTES", 0)

    def opened(cells, quote=""):
        rows = [[SECOND, "RIO", "Hidraulica", CENTRAL, 150_000_000], thermal("GAS", 50_000_000)]
        lines = [",".join(f"{quote}{cell}{quote}" for cell in [*row, 7]) for row in rows]
        lines = [",".join([*DAILY, "Programada"]), f"{SECOND},{cells}", *lines, ""]
        (tmp_path / "E17D25.csv").write_text("\n".join(lines), encoding="utf-8")
        return open_folder(tmp_path)

    return opened


@pytest.mark.parametrize(
    ("cells", "quote"),
    [
        (f'"X,Solar,{NOT_CENTRAL},800,7', ""),
        (f'X,Solar,{NOT_CENTRAL},"800,7', ""),
        (f'X,Solar,{NOT_CENTRAL},800,"7', ""),
        (f'"X","Solar","{NOT_CENTRAL}","800","7', '"'),
    ],
)
def test_a_small_row_with_an_open_quote_takes_no_other_with_it(with_open_quote, cells, quote):
    data = with_open_quote(cells, quote)
    assert LARGE.items() <= by_type(data, july(2)).items()
    assert "up to 800 kWh" in " ".join(warnings(data).split())


@pytest.mark.parametrize("value", ['"900000,7', '"9,000,000,7', '900000,"7'])
def test_a_large_row_with_an_open_quote_stops_its_day(with_open_quote, value):
    with pytest.raises(InputError, match="line 2: a quote is never closed"):
        by_type(with_open_quote(f"X,Solar,{NOT_CENTRAL},{value}"), july(2))


@pytest.mark.parametrize(
    "line",
    [
        f'OTRA,Termica,{CENTRAL},"20000000,7',
        f'OTRA,"Termica","{CENTRAL},"20000000","7"',
        f'OTRA,"Termica","{CENTRAL}"","20000000","7"',
    ],
)
def test_a_stray_quote_never_joins_two_cells_of_the_last_line(tmp_path, line):
    with pytest.raises(InputError, match="line 7: a quote is never closed"):
        by_type(with_line(tmp_path, line), july(2))


@pytest.mark.parametrize("last", ['tubo de 5"', '"7" ', '"dos\nlíneas"'])
def test_quotes_that_join_nothing_are_no_fault(tmp_path, last):
    data = with_line(tmp_path, f"OTRA,Termica,{CENTRAL},20000000,{last}")
    assert by_type(data, july(2))["Termica"] == 70


@pytest.mark.parametrize("empty", [None, {}])
def test_an_empty_record_of_a_reply_stops_nothing(tmp_path, empty):
    rows = [[SECOND, "RIO", "Hidraulica", CENTRAL, 150e6], thermal("GAS", 50e6)]
    first, second = (dict(zip(DAILY, row, strict=True)) for row in rows)
    reply = helpers.simem_reply("E17D25", [first, empty, second])
    helpers.write_json(tmp_path / "E17D25.json", reply)
    assert LARGE.items() <= by_type(open_folder(tmp_path), july(2)).items()


@pytest.mark.parametrize("line", ["OTRA,Termica", f"OTRA,Termica,{CENTRAL},,7"])
def test_a_large_plant_with_no_figure_for_the_day_is_not_idle(tmp_path, line):
    data = with_line(tmp_path, line)
    assert by_type(data, july(2)) == {}
    assert "OTRA 20.0 GWh" in " ".join(warnings(data).split())


def test_one_empty_value_does_not_hide_a_plant_that_goes_missing_later(opened):
    data = opened(solar("X", None, "2026-07-01"), thermal("OTRA", 20e6))
    assert by_type(data, july(3)) == {}
    assert "there are no rows for OTRA" in warnings(data)


def test_a_long_reply_whose_first_record_lacks_a_key(tmp_path):
    rows = [[SECOND, "RIO", "Hidraulica", CENTRAL, 150e6], thermal("GAS", 50e6)]
    records = [dict(zip(DAILY, row, strict=True)) for row in rows]
    reply = helpers.simem_reply("E17D25", [{"Fecha": SECOND, DAILY[-1]: 800}, *records])
    helpers.write_json(tmp_path / "E17D25.json", reply | {"notes": " " * limits.HEAD_BYTES})
    assert LARGE.items() <= by_type(open_folder(tmp_path), july(2)).items()


def list_with_line(folder, line):
    header = "Código SIC,Nombre Recurso,Capacidad Efectiva Neta [MW],Tipo Despacho,Tipo Generación"
    rows = [f"T{n},TERMO {n},1000,{CENTRAL},TERMICA" for n in range(3)]
    (folder / "Listado.csv").write_text("\n".join([header, *rows, line, ""]), encoding="utf-8")
    return open_folder(folder)


def test_a_small_shifted_row_of_the_list_is_left_out(tmp_path):
    data = list_with_line(tmp_path, f"S,SOL, S.A.,0.9,{NOT_CENTRAL},SOLAR")
    assert sum(plant.cen_mw for plant in data.rows(THERMAL_PLANTS)) == 3000
    assert "up to 0.900 MW" in " ".join(warnings(data).split())


@pytest.mark.parametrize(
    "line", [f",,300,{CENTRAL},TERMICA", f"B,BB,300,{CENTRAL},", f"B,B, B,17,{CENTRAL},TERMICA"]
)
def test_a_listed_capacity_that_may_be_of_the_fleet_is_never_dropped(tmp_path, line):
    with pytest.raises(InputError, match="line 5"):
        list_with_line(tmp_path, line).rows(THERMAL_PLANTS)
