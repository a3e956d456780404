"""A system small enough to work on paper.

Capacity is 10,000 GWh, so a point is 100 GWh. Thermal plants give 5,000 MW: 120 GWh a day.
Under the usual assumptions a day without thermal loses 100 − 10 − (200 − 20) = 90 GWh, and the
three days before Monday, with thermal at 50, take Thursday's 6,000 GWh to 5,880.
"""

from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder

# No Colombian holiday falls from 13 January to 22 March 2026.
TUESDAY, THURSDAY, FRIDAY = date(2026, 3, 3), date(2026, 3, 5), date(2026, 3, 6)
MONDAY, SUNDAY = date(2026, 3, 9), date(2026, 3, 15)
WEEK = days(MONDAY, SUNDAY)
HEADER = "Fecha,Aportes_GWh,Demanda_GWh,Otras_GWh,Perdidas_GWh,Termica_GWh"
CONFIRMED = "- {fecha: 2026-03-05, tipo: confirmacion_riesgo, referencia: Circular 1}\n"


class Folder:
    def __init__(self, path):
        self.path = path
        path.mkdir(exist_ok=True)

    def write(self, name, header, rows=()):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (self.path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return self

    def series(self, name, gwh_by_day):
        rows = [("Sistema", Decimal(str(gwh)) * 10**6, day) for day, gwh in gwh_by_day.items()]
        return self.write(f"{name}.csv", "Id,Value,Date", rows)

    def senda(self, pct, last=date(2026, 4, 30)):
        rows = [(day, pct, 50) for day in days(date(2026, 2, 1), last)]
        return self.write("senda.csv", "Fecha,Senda_pct,GT_Senda_GWh", rows)

    def senda_falling_to(self, pct):
        """Above the steady history until Sunday, so that no check ends a risk period."""
        rows = [(day, 60 if day < SUNDAY else pct) for day in days(TUESDAY, SUNDAY)]
        return self.write("senda.csv", "Fecha,Senda_pct", rows)

    def supuestos(self, changes=None, first=FRIDAY, monday=MONDAY, name="supuestos.csv"):
        """`changes` gives a day other figures, or None to leave it out."""
        rows = {
            day: (100, 200, 20, 10, 50 if day < monday else "")
            for day in days(first, monday + 6 * DAY)
        } | (changes or {})
        return self.write(name, HEADER, [(day, *row) for day, row in rows.items() if row])

    def generation(self, by_day):
        rows = [(day, kind, gwh) for day, kinds in by_day.items() for kind, gwh in kinds.items()]
        return self.write("generacion.csv", "Fecha,Tipo,Generacion_GWh", rows)

    def decisions(self, text):
        (self.path / "decisiones.yaml").write_text(text, encoding="utf-8")
        return self

    def remove(self, name):
        (self.path / name).unlink()
        return self

    @property
    def data(self):
        return open_folder(self.path, ReadOptions())


def bare(path, senda_pct=56, volume_gwh=6000):
    """One volume, and no history."""
    folder = Folder(path / "data").senda(senda_pct)
    folder.series("VoluUtilDiarEner", {THURSDAY: volume_gwh})
    folder.series("CapaUtilDiarEner", {THURSDAY: 10000})
    folder.write("termicas.csv", "Recurso,CEN_MW", [("TERMO", 5000)])
    return folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW")


def usual_generation(history):
    return {day: {"Hidráulica": 130, "TERMICA": 50, "Solar": 20} for day in history}


def steady(path, length_days=100, last=THURSDAY):
    """A history in which every day is the usual one, so the volume falls 40 GWh a day."""
    history = days(THURSDAY - DAY * (length_days - 1), last)
    folder = bare(path).generation(usual_generation(history))
    folder.series("VoluUtilDiarEner", {d: 6000 + 40 * (THURSDAY - d).days for d in history})
    folder.series("CapaUtilDiarEner", dict.fromkeys(history, 10000))
    folder.series("AporEner", dict.fromkeys(history, 100))
    return folder.series("AporEnerMediHist", dict.fromkeys(history, 200))


def thermal(rows):
    return [row.thermal_gwh for row in rows]


def said(result):
    return " ".join(warning.en for warning in result.warnings)
