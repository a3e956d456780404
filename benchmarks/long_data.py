"""Many synthetic years of the weekly extracts, with hourly prices and a fleet of real size."""

import math
import random
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import DAY, PERIODS, days

LAST_DAY = date(2025, 12, 31)
CAPACITY_GWH = 17_000
PLANTS = [f"TERMO {number}" for number in range(40)]
MAINTENANCE_A_YEAR = 150


def first_day(years: int) -> date:
    return date(LAST_DAY.year - years + 1, 1, 1)


def _wave(day: date, length_days: float) -> float:
    return math.sin(2 * math.pi * day.toordinal() / length_days)


def _path_pct(day: date) -> float:
    return 62 + 15 * _wave(day, 365.25)


def _volume_gwh(day: date) -> float:
    """Under the senda for about a third of the weeks."""
    return (_path_pct(day) + 1.5 + 3 * _wave(day, 171)) / 100 * CAPACITY_GWH


def _save(path: Path, header: str, rows: Iterable[str]) -> None:
    path.write_text("\n".join([header, *rows, ""]), encoding="utf-8")


def write(folder: Path, years: int, by_type: bool = True) -> Path:
    """Without `by_type` there is no generacion.csv, so generation must come from the plants."""
    rng = random.Random(years)
    folder.mkdir(parents=True)
    span = days(first_day(years) - 40 * DAY, LAST_DAY)
    series = {
        "VoluUtilDiarEner": _volume_gwh,
        "CapaUtilDiarEner": lambda day: CAPACITY_GWH,
        "AporEner": lambda day: _volume_gwh(day) - _volume_gwh(day - DAY) + rng.gauss(170, 8),
        "AporEnerMediHist": lambda day: 200 + 45 * _wave(day + 91 * DAY, 365.25),
        "DemaSIN": lambda day: rng.gauss(230, 4),
    }
    for name, gwh in series.items():
        rows = (f"Sistema,{gwh(day) * 1e6:.0f},{day}" for day in span)
        _save(folder / f"{name}.csv", "Id,Value,Date", rows)
    scarcity = (f"Sistema,{900 + day.month},{day}" for day in span)
    _save(folder / "PrecEscaAct.csv", "Id,Value,Date", scarcity)
    prices = (
        f"{day},{period},{650 + 300 * _wave(day, 97) + rng.uniform(-60, 60):.5f}"
        for day in span
        for period in PERIODS
    )
    _save(folder / "predespacho.csv", "Fecha,Periodo,Precio_COP_kWh", prices)
    senda = (f"{day},{_path_pct(day):.2f},55" for day in days(span[0], LAST_DAY + 120 * DAY))
    _save(folder / "senda.csv", "Fecha,Senda_pct,GT_Senda_GWh", senda)
    _save(folder / "termicas.csv", "Recurso,CEN_MW", (f"{plant},135" for plant in PLANTS))
    starts = (rng.choice(span) for _ in range(MAINTENANCE_A_YEAR * years))
    outages = (f"{rng.choice(PLANTS)},{d},{d + rng.randrange(14) * DAY},90" for d in starts)
    _save(folder / "mantenimientos.csv", "Recurso,Inicio,Fin,MW", outages)
    if by_type:
        shares = {"Hidraulica": 160, "Termica": 52, "Solar": 18}
        rows = (f"{d},{kind},{rng.gauss(gwh, 2):.3f}" for d in span for kind, gwh in shares.items())
        _save(folder / "generacion.csv", "Fecha,Tipo,Generacion_GWh", rows)
    return folder
