"""A system for the energy study, small enough to work on paper.

From 500 of 1,000 GWh on Sunday 26 April 2026, a day has 6 GWh of inflows and 20 of demand, of
which other plants give 4. A thermal plant must give its 200 MW, 4.8 GWh, and can give 12. Water is
free and is not wanted after the horizon, so the reservoir gives the other 11.2 and loses 5.2.
"""

from datetime import date

from cnd_cli.core.calendar import DAY
from tests.programme.helpers import Folder

MONDAY = date(2026, 4, 27)
MONTHS = [f"{2026 + (3 + n) // 12}-{(3 + n) % 12 + 1:02}" for n in range(14)]
PAPER = (
    *("--date", MONDAY, "--weeks", 5, "--inflows", "mean"),
    *("--set", "study.tail_weeks=0", "--set", "study.factor_pct=100"),
)


def small_system(tmp_path):
    folder = Folder(tmp_path / "data")
    header = "Planta,Recurso,Factor_MW_m3s,Aguas_Abajo,CEN_MW,ICP_pct"
    folder.write("cadenas.csv", header, [("PRESA", "PRESA", 2.5, "", 1000, 0)])
    header = "Recurso,CEN_MW,Combustible,HeatRate_MBTU_MWh,Otros_COP_kWh,ICP_pct,Minimo_MW"
    folder.write("termicas.csv", header, [("TERMO", 500, "GAS", 8, 0, 0, 200)])
    folder.write("combustibles.csv", "Combustible,Desde,Precio_COP_MBTU", [("GAS", MONDAY, 50000)])
    header = "Fecha,Embalse,Planta,Volumen_GWh,Capacidad_GWh"
    folder.write("reservas.csv", header, [(MONDAY - DAY, "LAGO", "PRESA", 500, 1000)])
    folder.write("rios.csv", "Rio,Planta", [("RIO", "PRESA")])
    means = [("RIO", month, 100) for month in range(1, 13)]
    folder.write("caudales_medios.csv", "Rio,Mes,Caudal_m3s", means)
    header = "Mes,Aportes_pct,Demanda_GWh_dia,Otras_GWh_dia"
    folder.write("escenario.csv", header, [(month, 100, 20, 4) for month in MONTHS])
    return folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW")


def propose(cnd, system, *options):
    return cnd("senda", "propose", system.path, *PAPER, *options, "--format", "json")
