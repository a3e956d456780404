"""What an operator stores, made for `freeze.py` with the release's `cnd`. All is synthetic."""

import re
import shutil
from decimal import Decimal
from pathlib import Path

SETTINGS = """\
version: 1
data: datos
out: archivo
lang: es
issuer: Centro de Ejemplo
files: [json]
rules: reglas.yaml
decimal: point
date_order: dmy
mail:
  host: 127.0.0.1
  port: {port}
  security: none
  timeout: 5
  from: Centro de Ejemplo <cnd@example.org>
  to:
    creg: [creg@example.org]
    mme: [mme@example.org]
    operador: [turno@example.org]
    publico: [lista@example.org]
"""
RULES = "version: 1\nextends: default\nparameters:\n  hsin.threshold_pct: {2027-06-01: 85}\n"
APPROVAL = "  - {fecha: 2026-02-12, tipo: aprobacion_supuestos, referencia: Acta de ejemplo}\n"
CONFIG = ("--config", "centre/cnd.yaml")


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def work_a_week(cnd, season, box):
    """Writes `centre`, two days into a risk period. Its last report did not reach the ministry."""
    centre = Path("centre")
    shutil.copytree(season, centre / "datos")
    append(centre / "datos" / "decisiones.yaml", APPROVAL)
    (centre / "reglas.yaml").write_text(RULES, encoding="utf-8")
    (centre / "cnd.yaml").write_text(SETTINGS.format(port=box.port), encoding="utf-8")
    for day in (10, 13, 15, 16):
        cnd("run", *CONFIG, "--date", f"2026-02-{day}", "--send", code=0)
    box.refusals["mme@example.org"] = "450 Try later"
    cnd("run", *CONFIG, "--date", "2026-02-17", "--send", code=4)
    cnd("export", *CONFIG, "--to", centre / "web", "--base-url", "https://example.org/", code=0)


def confirm_doubts(cnd, season):
    """Writes `doubted`, whose run is held, and the lines that the hold gave to confirm it."""
    data = Path(shutil.copytree(season, "doubted", ignore=shutil.ignore_patterns("mercado")))
    senda = (data / "senda.csv").read_text(encoding="utf-8")
    (data / "senda.csv").write_text(senda.replace("02-22,5", "02-22,6"), encoding="utf-8")
    volumes = (data / "VoluUtilDiarEner.csv").read_text(encoding="utf-8")
    volumes = re.sub(r"\d+(?=,2026-02-12)", lambda kwh: str(int(kwh[0]) - 500 * 10**6), volumes)
    (data / "VoluUtilDiarEner.csv").write_text(volumes, encoding="utf-8")
    append(data / "termicas.csv", "TERMO BRIZA,790,,\n")
    (data / "mantenimientos - copia.csv").write_text(
        "Recurso,Inicio,Fin,MW\nTERMO ALISIO,2026-02-01,2026-02-22,900\n", encoding="utf-8"
    )
    held = cnd("run", data, "--out", "unwritten", "--date", "2026-02-13", "--dry-run", code=3)
    lines = re.findall(r"(?m)^ +(?:- )?[a-z]+: .*\n", held.stderr)
    Path("confirmations.yaml").write_text("".join(lines), encoding="utf-8")


def revise_senda(season):
    """Writes `revised`, whose senda is ten points lower, so that the centre's archive drifts."""
    data = Path(shutil.copytree(season, "revised", ignore=shutil.ignore_patterns("mercado")))
    senda = (data / "senda.csv").read_text(encoding="utf-8")
    senda = re.sub(r"(?<=-\d\d,)[\d.]+", lambda pct: str(Decimal(pct[0]) - 10), senda)
    (data / "senda.csv").write_text(senda, encoding="utf-8")
