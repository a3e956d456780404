"""Small systems, as the files of a DATA folder."""

from datetime import date, timedelta
from decimal import Decimal

from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.energy.study import energy_study
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules

MONDAY = date(2026, 4, 27)
HEADERS = {
    "cadenas": "Planta,Recurso,Factor_MW_m3s,Aguas_Abajo,CEN_MW,ICP_pct",
    "termicas": "Recurso,CEN_MW,Desde,Hasta,Combustible,HeatRate_MBTU_MWh,Otros_COP_kWh,ICP_pct,"
    "Minimo_MW",
    "combustibles": "Combustible,Desde,Precio_COP_MBTU,Maximo_GBTU_dia",
    "reservas": "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh",
    "niveles": "Embalse,Mes,Minimo_pct,Alerta_pct,Maximo_pct",
    "rios": "Rio,Planta,Parte_De",
    "caudales": "Fecha,Rio,Caudal_m3s",
    "caudales_medios": "Rio,Mes,Caudal_m3s",
    "escenario": "Mes,Aportes_pct,Demanda_GWh_dia,Otras_GWh_dia,Termica_max_GWh_dia,"
    "Aportes_GWh_dia",
    "mantenimientos": "Recurso,Inicio,Fin,MW",
    "car": "Semana,CAR_pct",
}
MONTHS = [f"{2026 + n // 12}-{n % 12 + 1:02}" for n in range(3, 27)]


def each_month(row):
    return [row.format(month) for month in range(1, 13)]


def scenario(cells):
    return [f"{month},{cells}" for month in MONTHS]


def history(flow, river="RIO", first=date(2020, 1, 1), last=date(2022, 12, 31)):
    """`flow(day)` gives m³/s, or None for a gap."""
    span = (first + timedelta(n) for n in range((last - first).days + 1))
    return [f"{day},{river},{flow(day)}" for day in span if flow(day) is not None]


# In GWh a day: the river brings 12, the hydro plant gives up to 48, the thermal one up to 24 at
# 300 COP/kWh, and they must meet 30. The lake holds 100 GWh of 1,000.
ONE_LAKE = {
    "cadenas": ["PRESA,PRESA,5,,2000,0"],
    "termicas": ["TERMO,1000,,,GAS,10,50,0,"],
    "combustibles": ["GAS,2026-01-01,25000,"],
    "reservas": ["2026-04-26,LAGO,PRESA,100,1000"],
    "rios": ["RIO,PRESA,"],
    "caudales_medios": each_month("RIO,{},100"),
    "escenario": scenario("100,35,5,,"),
    "mantenimientos": [],
}
PLAIN = {"tail_weeks": 0, "factor_pct": 100, "discount_pct": 0}


def write(folder, **tables):
    """ONE_LAKE with these tables instead. None leaves a table out."""
    for name, rows in (ONE_LAKE | tables).items():
        if rows is None:
            (folder / f"{name}.csv").unlink(missing_ok=True)
        else:
            text = "\n".join([HEADERS[name], *rows, ""])
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return open_folder(folder)


def rules_with(**values):
    rules = load_rules()
    for name, value in values.items():
        is_decimal = rules.parameters[f"study.{name}"].type == "decimal"
        rules = rules.with_value(f"study.{name}", Decimal(str(value)) if is_decimal else value)
    return rules


def study(data, weeks=4, inflows="mean", day=MONDAY, progress=None, values=None, **options):
    """With no tail, losses or discount, unless `values` has them."""
    chosen = StudyOptions(weeks=weeks, inflows=Inflows(inflows), **options)
    return energy_study(data, rules_with(**PLAIN | (values or {})), day, chosen, progress)
