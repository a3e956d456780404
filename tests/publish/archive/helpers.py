"""What the archive's tests share.

The synthetic season: normal until January; vigilancia on 3 February; riesgo on the 10th, confirmed
on the 12th; a risk period from Monday the 16th; no_aplica on 3 and 6 March; normal on 17 March.
"""

import json
import re
import shutil
from datetime import UTC, date, datetime
from pathlib import Path

from cnd_cli.core import calendar
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.site.links import is_site_file

LIGHT = PublishOptions(formats=(FileFormat.CSV, FileFormat.JSON))
RISK_TUESDAY = date(2026, 2, 10)
OF_RISK_TUESDAY = [
    "2026-02-10-aviso-creg",
    "2026-02-10-informe-martes",
    "2026-02-10-supuestos-propuestos",
]
OF_RISK_FRIDAY = ["2026-02-13-informe-viernes", "2026-02-13-tabla-termica"]


def names(out):
    return sorted(path.name for path in out.glob("publications/*/*"))


def folder_of(out, name):
    return out / "publications" / name[:4] / name


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def manifest(out, name):
    return read_json(folder_of(out, name) / "manifest.json")


def index(out):
    return (out / "index.html").read_text(encoding="utf-8")


def contents(out, but=()):
    """Each file's bytes, by its place in the folder. `but` index.html is but the whole site."""
    if "index.html" in but:
        but = (*but, *(path.name for path in out.glob("*") if is_site_file(path.name)))
    return {
        path.relative_to(out).as_posix(): path.read_bytes()
        for path in out.rglob("*")
        if path.is_file() and path.name not in (".cnd-lock", *but)
    }


def snapshot(out):
    """Bytes, and the times of every file and folder."""
    return contents(out), {path: path.stat().st_mtime_ns for path in (out, *out.rglob("*"))}


def copied(source, target):
    return Path(shutil.copytree(source, target, ignore=shutil.ignore_patterns(".cnd-lock")))


def set_day(path, day, value):
    """Give a day of an `Id,Value,Date` file another value, or with None take it away."""
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if day not in line]
    lines += [] if value is None else [f"Sistema,{value},{day}"]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def set_level(data, day, pct):
    """The season's capacity is 17,000 GWh, so one point is 170,000,000 kWh."""
    set_day(data / "VoluUtilDiarEner.csv", day, pct and round(pct * 170_000_000))


def decide(data, *decisions):
    """Replace the recorded decisions with these (date, kind) pairs."""
    lines = [f"- {{fecha: {day}, tipo: {kind}, referencia: Circular 1}}" for day, kind in decisions]
    (data / "decisiones.yaml").write_text("\n".join(lines) or "[]", encoding="utf-8")


def statuses(result):
    return {f"{p['date']}-{p['kind']}": p["status"] for p in result.json["publications"]}


def published(out, name):
    return read_json(folder_of(out, name) / f"{name}.json")


def shift_volume(data, day, gwh):
    path = data / "VoluUtilDiarEner.csv"
    [line] = [line for line in path.read_text(encoding="utf-8").splitlines() if day in line]
    set_day(path, day, round(float(line.split(",")[1]) + gwh * 1e6))


def paste_confirmations(data, result):
    """Do as a hold's message says of a value that is true."""
    lines = [line for line in result.err.splitlines() if re.match(r" *(- )?[a-z]+: ", line)]
    entries = [line for line in lines if not line.startswith(("error", "warning"))]
    assert entries
    with (data / "decisiones.yaml").open("a", encoding="utf-8") as file:
        file.write("\n".join(["", *entries, ""]))


def set_clock(monkeypatch, moment):
    class Clock(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.fromisoformat(moment).replace(tzinfo=UTC).astimezone(zone)

    monkeypatch.setattr(calendar, "datetime", Clock)
    monkeypatch.setattr("cnd_cli.publish.revision.builder.datetime", Clock)
