"""The energy study's tables from XM's files, and what is typed beside them."""

import calendar
import shutil
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.study import FLOWS, OPERATING_LEVELS, RESERVES, RIVERS
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.study.view import study_view
from cnd_cli.extracts.xm.waters import roster
from tests.extracts.helpers import save
from tests.extracts.xm import helpers
from tests.extracts.xm.helpers import july, warnings, write_table
from tests.extracts.xm.test_paratec import reservoir, write_paratec

HEAT_RATES = "Recurso,Combustible,HeatRate_MBTU_MWh,ICP_pct,CEN_MW\n"
ICP = [
    ["", "TÉRMICA", "IH", "ICP", "", "HIDRAULICA ", "IH", "ICP"],
    ["", "TEBSAB", 1, 7.5, "", "PARAISO", 1, 10],
    ["", "PAIPA4", 1, 6, "", "LA GUACA", 1, 20],
    ["", "", "", "", "", "PORCE II", 1, 0.5],
]
UPKEEP = "Costo de Operación y Mantenimiento para recursos que operan con"
COSTS = [
    ["Valor Aportes Ley 99 de 1993 (Valor en $/kWh)", "", 7],
    ["Valor Aportes Ley 99 de 1993 (Valor en USD/MWh)", "", 2],
    [f"{UPKEEP} GAS (Valor en $/kWh)", "", 18],
    [f"{UPKEEP} CARBÓN (Valor en $/kWh)", "", 37],
    [f"{UPKEEP} otros combustibles diferentes de GAS y CARBÓN (Valor en $/kWh)", "", 27],
    ["Costo Unitario de AGC  (Valor en $/kWh)", "", 6],
]


def write_reserves(folder, rows):
    header = ["Fecha", "CodigoEmbalse", "VolumenUtilDiarioEnergia", "CapacidadUtilEnergia"]
    in_kwh = [
        [july(day), name, *(v if isinstance(v, str) else v * 10**6 for v in gwh)]
        for day, name, *gwh in rows
    ]
    write_table(folder / "B0E933.csv", header, in_kwh)


def write_flows(folder, rows, name="AporCaudal.csv"):
    rows = [["Rio", river, flow, july(day)] for day, river, flow in rows]
    write_table(folder / name, ["Id", "Name", "Value", "Date"], rows)


def write_senda(folder, icp=ICP):
    sheets = {
        "Senda_Embalse": [["Fecha", "Embalse SIN Diario [%]"], [july(1), 0.7]],
        "GenTermicaSIN": [["ETAPA", "GT Senda"], [july(1), 40]],
        "IH y ICP": [[], ["", "Un título"], *icp],
        "OCV y COM": COSTS,
    }
    save(folder, {"Supuestos.xlsx": helpers.workbook_bytes(sheets)})


@pytest.fixture
def system(tmp_path):
    """XM's files alone: La Tasajera, Carlos Lleras and the Porces; Pagua; three thermal plants."""
    chains = {"RIOGRANDE2": 4, "PORCE 2": 1.5, "PORCE 3": 1, "MUÑA": 4.5}
    write_paratec(tmp_path, *(reservoir(name, factor) for name, factor in chains.items()))
    hydro = {"LA TASAJERA": 300, "CARLOS LLERAS": 80, "PORCE II": 400, "PORCE III": 700}
    hydro |= {"PAGUA": 600, "SALTO II": 35}
    mw = hydro | {"TEBSAB CC": 790, "PAIPA 4": 160, "TERMONORTE": 88}
    plants = [
        (f"SIC{n}", name, "HIDRAULICA" if name in hydro else "TERMICA", helpers.CENTRAL)
        for n, name in enumerate(mw)
    ]
    helpers.write_resource_list(tmp_path, plants)
    rows = [["Recurso", code, mw[name] * 1000, july(1)] for code, name, *_ in plants]
    write_table(tmp_path / "CapEfecNeta.csv", ["Id", "Code", "Value", "Date"], rows)
    write_senda(tmp_path)
    return tmp_path


def view(folder, **typed):
    save(folder, {f"{name}.csv": text for name, text in typed.items()})
    return study_view(open_folder(folder), july(20))


def test_a_reservoir_gets_its_plant_and_a_group_counts_once(tmp_path):
    rows = [("AGREGADO_SIN", 3300, 8000), ("AGREGADO_BOGOTA", 2000, 4000), ("SISGA", 200, 400)]
    rows += [("MIEL1", -1, 230), ("ATRAPA", 5, 5), ("NUEVO", 10, 20)]
    write_reserves(tmp_path, [(1, *row) for row in rows])
    data = open_folder(tmp_path)
    assert [row[1:5] for row in data.rows(RESERVES)] == [
        ("AGREGADO_BOGOTA", "PAGUA", 2000, 4000),
        ("AMANI", "MIEL I", 0, 230),
    ]
    for said in ("leaves out NUEVO", "AMANI is under its useful range", "reservas lacks PEÑOL"):
        assert said in warnings(data)
    typed = "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh\n2026-01-01,Nuevo,CASA,1,20\n"
    assert view(tmp_path, reservas=typed).on(RESERVES, july(1))[-1][1:4] == ("Nuevo", "CASA", 10)


@pytest.mark.parametrize("second", [[], [(2, "GUAVIO", 700, "")], [(2, "GUAVIO", "", 1400)]])
def test_a_day_that_lacks_a_reservoir_is_no_start(tmp_path, second):
    whole = [(1, "GUAVIO", 700, 1400), (1, "PENOL", 3000, 4000), (2, "PENOL", 3000, 4000)]
    write_reserves(tmp_path, whole + second)
    data = open_folder(tmp_path)
    assert data.last_day(RESERVES) == july(1)
    assert "2026-07-02, which lack the volume or the capacity of GUAVIO" in warnings(data)


def test_a_bad_volume_stops_only_its_own_day(tmp_path):
    write_reserves(tmp_path, [(n, "GUAVIO", "x" if n == 3 else 700, 1400) for n in (1, 2, 3)])
    data = open_folder(tmp_path)
    assert len(data.on(RESERVES, july(2))) == 1
    with pytest.raises(InputError, match="line 4"):
        data.on(RESERVES, july(3))


def test_your_flows_join_xms_river_by_river(tmp_path):
    write_flows(tmp_path, [(1, "BATA", 80), (1, "GUAVIO", 70), (1, "CHUZA", None), (1, "NARE", -2)])
    data = view(tmp_path, caudales="Fecha,Rio,Caudal_m3s\n2026-07-01,Batá,85\n")
    assert [row[1:3] for row in data.rows(FLOWS)] == [("Batá", 85), ("GUAVIO", 70)]
    assert "NARE is negative" in warnings(data)


def test_mean_flows_do_not_pass_for_flows(tmp_path):
    write_flows(tmp_path, [(1, "BATA", 80)], "AporCaudalMediHist.csv")
    assert not open_folder(tmp_path).has(FLOWS)


def test_the_cascades_come_from_xms_files(system):
    data = view(system)
    assert [
        (p.plant, p.factor_mw_m3s, p.downstream, p.cen_mw, p.icp_pct) for p in data.rows(CHAINS)
    ] == [
        ("CARLOS LLERAS", Decimal("1.2"), "PORCE II", 80, None),
        # (4 − 1.5) × 3.6 − 1.2
        ("LA TASAJERA", Decimal("7.8"), "CARLOS LLERAS", 300, None),
        # (10 × 276 + 20 × 324) / 600
        ("PAGUA", Decimal("16.2"), None, 600, Decimal("15.4")),
        ("PORCE II", Decimal("1.8"), "PORCE III", 400, Decimal("0.5")),
        ("PORCE III", Decimal("3.6"), None, 700, None),
    ]
    assert "known to cnd: SALTO II 35.0 MW" in warnings(data)
    assert "conversion factor of CARLOS LLERAS" in warnings(data)


def test_the_resource_list_gives_factors_and_capacities(tmp_path):
    header = [
        "Código SIC",
        "Nombre Recurso",
        "Capacidad Efectiva Neta [MW]",
        "Factor de Conversión",
    ]
    header += ["Tipo Despacho", "Tipo Generación"]
    rows = [
        ["CUC1", "CUCUANA", 56, 6.1, helpers.CENTRAL, "HIDRAULICA"],
        ["TER1", "TERMO UNO", 100, "sin factor", helpers.CENTRAL, "TERMICA"],
    ]
    write_table(tmp_path / "Listado_Recursos_Generacion.xlsx", header, rows)
    (plant,) = view(tmp_path).rows(CHAINS)
    assert (plant.plant, plant.factor_mw_m3s, plant.cen_mw) == ("CUCUANA", Decimal("6.1"), 56)


def test_your_own_cadenas_keeps_its_cells_and_gains_the_rest(system):
    typed = "Planta,Recurso,Factor_MW_m3s,ICP_pct\nPORCE II,PORCE II,2,0\n"
    typed += "PARAISO,PAGUA,7,\nLA GUACA,PAGUA,9,\n"
    assert [(p.plant, p.cen_mw, p.icp_pct) for p in view(system, cadenas=typed).rows(CHAINS)] == [
        ("LA GUACA", None, 20),
        ("PARAISO", None, 10),
        ("PORCE II", 400, 0),
    ]


@pytest.mark.parametrize("name", ["plantas_estudio", "termicas"])
def test_typed_heat_rates_join_xms_plants(system, name):
    typed = "Recurso,Combustible,HeatRate_MBTU_MWh\nTebsab,GAS COSTA,8\nSIC7,Carbón,9\n"
    data = view(system, **{name: typed})
    assert [(*p[:2], *p[4:8]) for p in data.rows(THERMAL_PLANTS)] == [
        ("PAIPA 4", 160, "Carbón", 9, 37 + 7 + 6, 6),
        ("TEBSAB CC", 790, "GAS COSTA", 8, 18 + 7 + 6, Decimal("7.5")),
        ("TERMONORTE", 88, None, None, None, None),
    ]
    assert "no heat rate for TERMONORTE" in warnings(data)


def test_a_typed_cell_corrects_adds_or_leaves_out_a_plant(system):
    rows = "PAIPA 4,CARBON,9,0,\nTEBSAB CC,,,,0\nNUEVA,ACPM,10,,50\nPAGUA,,,,300\nPAIPA 9,GAS,9,,\n"
    data = view(system, plantas_estudio=HEAT_RATES + rows)
    plants = {p.resource: (p.cen_mw, p.other_cop_kwh, p.icp_pct) for p in data.rows(THERMAL_PLANTS)}
    assert plants == {
        "PAIPA 4": (160, 50, 0),
        "TERMONORTE": (88, None, None),
        "NUEVA": (50, 40, None),
    }
    assert {p.plant: p.cen_mw for p in data.rows(CHAINS)}["PAGUA"] == 300
    assert "line 6: 'PAIPA 9' is no plant of the study" in warnings(data)


def test_one_plant_under_two_names_is_refused(system):
    with pytest.raises(InputError, match="same plant"):
        view(system, plantas_estudio=HEAT_RATES + "TEBSAB,GAS,8,,\nTEBSAB CC,GAS,9,,\n")


@pytest.mark.parametrize("bad", ["typed", "icp"])
def test_a_bad_study_table_touches_no_other_result(system, bad):
    before = open_folder(system)
    plants = (before.rows(THERMAL_PLANTS), before.rows(CHAINS), warnings(before))
    save(
        system,
        {"plantas_estudio.csv": HEAT_RATES + f"PAIPA 4,CARBON,{900 if bad == 'typed' else 9},,\n"},
    )
    write_senda(system, [*ICP, ["", "TERMONORTE", 1, 500 if bad == "icp" else 5]])
    data = open_folder(system)
    assert (data.rows(THERMAL_PLANTS), data.rows(CHAINS), warnings(data)) == plants
    with pytest.raises(InputError, match=r"[59]00"):
        view(system)


def test_a_bad_row_of_termicas_is_not_lost_in_completing_it(system):
    with pytest.raises(InputError, match="line 3"):
        view(system, termicas="Recurso,CEN_MW\nPAIPA 4,160\nTERMONORTE,x\n")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["PORCE II", "DIGUA"], [("PORCE II", "PORCE II", None)]),
        (["PORCE2 CP"], [("PORCE2 CP", "PORCE II", None)]),
        (["PORCE II", "PORCE2 CP"], [("PORCE2 CP", "PORCE II", "PORCE II")]),
    ],
)
def test_a_replaced_series_only_lends_its_history(system, given, expected):
    write_flows(system, [(day, river, 50) for day, river in enumerate(given, 1)])
    data = view(system)
    assert [row[:3] for row in data.rows(RIVERS)] == expected
    assert ("flows of DIGUA reach no plant" in warnings(data)) is ("DIGUA" in given)


def test_one_typed_river_leaves_the_others_as_they_were(system):
    write_flows(system, [(1, "CHUZA", 9), (1, "BLANCO", 2)])
    rows = view(system, rios="Rio,Planta\nBLANCO,PAGUA\n").rows(RIVERS)
    assert [row[:2] for row in rows] == [("BLANCO", "PAGUA"), ("CHUZA", "PAGUA")]


def test_a_typed_older_series_is_not_counted_again_in_its_parts(system):
    write_flows(system, [(1, "PORCE II", 90), (2, "PORCE2 CP", 30), (2, "GRANDE", 30)])
    data = view(system, rios="Rio,Planta\nPORCE II,PORCE II\n")
    assert [row.river for row in data.rows(RIVERS)] == ["PORCE II", "GRANDE"]
    assert "rivers of CARLOS LLERAS, PAGUA, PORCE III, which" in warnings(data)


def test_levels_are_shares_of_the_useful_range_under_the_names_of_reservas(tmp_path):
    def curve(name, mm3):
        return {"operatingCurveName": name, **{m.lower(): mm3 for m in calendar.month_name[1:]}}

    urra = reservoir("URRÁ", 0.13) | {"minTechnicalVolume": 300, "usefulVolume": 1200}
    urra["operatingCurve"] = [curve("Curva guía máxima", 1200), curve("Curva guía mínima", 420)]
    write_paratec(tmp_path, urra, reservoir("GUAVIO", 2), reservoir("PRADO", 0.1))
    typed = "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh\n"
    typed += "2026-07-01,URRA1,URRA,1,2\n2026-07-01,PRADO,PRADO,1,2\n"
    data = view(tmp_path, reservas=typed, niveles="Embalse,Mes,Alerta_pct\nPRADO,7,3\n")
    assert [row[:5] for row in data.rows(OPERATING_LEVELS) if row.month == 7] == [
        ("PRADO", 7, None, 3, None),
        ("URRA1", 7, 10, 25, 75),
    ]


def test_init_writes_only_what_must_be_typed_and_check_shows_the_rest(system, cnd):
    before = set(system.rglob("*.*"))
    assert cnd("init", system, "--only", "study").code == 0
    written = sorted(path.name for path in set(system.rglob("*.*")) - before)
    assert written == ["combustibles.csv", "escenario.csv", "plantas_estudio.csv"]
    with (system / "estudio" / "plantas_estudio.csv").open("a") as file:
        file.write("PAIPA 4,CARBON,9,,,,\n")
    write_flows(system, [(1, "CHUZA", 9)])
    checked = cnd("check", system, "--format", "json").json
    rows = {series["extract"]: series["rows"] for series in checked["series"]}
    assert checked["errors"] == []
    assert rows.items() >= {"cadenas": 5, "termicas": 3, "rios": 1, "icp": 5, "niveles": 48}.items()


def test_the_real_system_from_xms_files(real_data, tmp_path):
    """Against the same system as assembled by others. The capacities at hand are of 2022."""
    made = open_folder(real_data / "estudio-2026")
    for pattern in ("samples/senda/*", "samples/paratec/*", "workbooks/Cap*2022*"):
        shutil.copy(*real_data.glob(pattern), tmp_path)
    for name in ("caudales_medios.csv", "reservas.csv"):
        shutil.copy(real_data / "estudio-2026" / name, tmp_path)
    thermal = {plant.resource: plant for plant in made.rows(THERMAL_PLANTS)}
    rows = [f"{name},{p.fuel},{p.heat_rate_mbtu_mwh},,{p.cen_mw}\n" for name, p in thermal.items()]
    save(tmp_path, {"plantas_estudio.csv": HEAT_RATES + "".join(rows)})
    data = study_view(open_folder(tmp_path), date(2026, 4, 27))

    ours = {plant.resource: plant for plant in data.rows(THERMAL_PLANTS)}
    for name, plant in thermal.items():
        assert ours[name].other_cop_kwh == pytest.approx(plant.other_cop_kwh, abs=Decimal("0.01"))
        assert ours[name].icp_pct == pytest.approx(plant.icp_pct, abs=Decimal("0.01"))
    for got, plant in zip(data.rows(CHAINS), made.rows(CHAINS), strict=True):
        assert (got.plant, got.downstream) == (plant.plant, plant.downstream)
        assert abs(got.factor_mw_m3s / plant.factor_mw_m3s - 1) < 0.05
        assert got.plant == "ITUANGO" or abs(got.cen_mw - plant.cen_mw) <= 2
        # There, the plants of these three were averaged with no weights.
        assert got.plant in ("ALBAN", "GUATRON", "PAGUA") or got.icp_pct == plant.icp_pct
    assert {row[:2] for row in data.rows(RIVERS)} == {row[:2] for row in made.rows(RIVERS)}
    levels = {row[:2]: row[2:5] for row in data.rows(OPERATING_LEVELS)}
    assert len(levels) == len(made.rows(OPERATING_LEVELS))
    for row in made.rows(OPERATING_LEVELS):
        assert levels[row[:2]] == pytest.approx(row[2:5], abs=Decimal("0.06"))


def test_real_flows_and_reservoirs(real_data, tmp_path):
    for pattern in ("samples/*/Aportes_Diario_2022.xlsx", "samples/*/DERIVED_B0E933*"):
        shutil.copy(*real_data.glob(pattern), tmp_path)
    data, made = open_folder(tmp_path), open_folder(real_data / "estudio-2026")
    year = made.between(FLOWS, date(2022, 1, 1), date(2022, 12, 31))
    flows = {(row.day, fold(row.river)): float(row.flow_m3s) for row in data.rows(FLOWS)}
    assert flows == pytest.approx(
        {(r.day, fold(r.river)): float(r.flow_m3s) for r in year}, abs=0.006
    )
    usual = roster(are_reservoirs=True).name
    plants = {usual(row.reservoir): row.plant for row in made.rows(RESERVES)}
    del plants["AGREGADO_BOGOTA"]
    assert {row.reservoir: row.plant for row in data.rows(RESERVES)} == plants
    assert "reservas lacks AGREGADO_BOGOTA" in warnings(data)
