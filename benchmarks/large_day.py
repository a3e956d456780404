"""The synthetic season with each of its 18 priced resources cut into parts."""

import csv
import shutil
from decimal import Decimal
from pathlib import Path

from benchmarks.common import ROOT

DAY = "2026-02-18"
# The columns that the parts share out.
_AMOUNTS = ("Arranque_COP", "Disponibilidad_MW", "Volumen_GWh", "NEP_GWh", "CEN_MW", "MW")
_CUT = (
    "termicas",
    "mantenimientos",
    "mercado/ofertas",
    "mercado/disponibilidad",
    "mercado/embalses",
)


def _part(row: dict[str, str], number: int, parts: int, step_cop_mwh: int) -> dict[str, str]:
    shares = {key: f"{Decimal(row[key]) / parts:f}" for key in _AMOUNTS if row.get(key)}
    names = {key: f"{row[key]} P{number:02}" for key in ("Recurso", "Unidad") if key in row}
    if price := row.get("Oferta_COP_MWh"):
        shares["Oferta_COP_MWh"] = str(int(price) + number * step_cop_mwh)
    return row | shares | names


def write(folder: Path, parts: int = 40, step_cop_mwh: int = 100) -> Path:
    """Each part offers `step_cop_mwh` above the one before."""
    left_out = shutil.ignore_patterns("2026-02", "cadenas.csv", "entregas_eve.csv")
    shutil.copytree(ROOT / "fixtures" / "season", folder, ignore=left_out)
    for path in (folder / f"{name}.csv" for name in _CUT):
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        with path.open("w", encoding="utf-8", newline="") as file:
            out = csv.DictWriter(file, list(rows[0]))
            out.writeheader()
            for row in (row for row in rows if row.get("Fecha", DAY) <= DAY):
                if (row.get("Recurso") or row["Unidad"]).startswith(("HIDRO", "TERMO")):
                    out.writerows(_part(row, n, parts, step_cop_mwh) for n in range(parts))
                else:
                    out.writerow(row)
    return folder
