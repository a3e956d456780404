"""Seeded slips in the inputs of a thermal table and of an order: which reach the archive.

Each slip is typed into a copy of the synthetic season, which `run` has published up to the eve.
Whether DATA contradicts a slip is decided here, from its kind and size, and not by screening.
"""

import json
import random
import re
import shutil
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.common import ROOT, markdown_table
from benchmarks.slips import slips
from cnd_cli import api

SEED = 0
MARGIN_GWH = 2
KINDS = DIGIT, DROPPED, MISSPELT, UNIT = "Digit", "Dropped row", "Misspelt name", "Wrong unit"
# For each table of each day.
DRAWS = {DIGIT: 12, DROPPED: 3, MISSPELT: 3, UNIT: 4}
CAPACITY_KWH = Decimal(17_000 * 10**6)

# Whether DATA contradicts a retyped number, from the old one, the new one and the row's cells.
Rule = Callable[[Decimal, Decimal, list[str]], bool]


def apart(size: float) -> Rule:
    return lambda old, new, _: abs(new - old) > size


def times(factor: float) -> Rule:
    return lambda old, new, _: not float(old) / factor <= new <= float(old) * factor


def above(old: Decimal, new: Decimal, cells: list[str]) -> bool:
    """The season's plants declare all that they can. The others have only their own past."""
    return new > old * Decimal("1.1" if " " in cells[1] else 2) + 50 and (old or " " in cells[1])


def unmovable(old: Decimal, new: Decimal, cells: list[str]) -> bool:
    """Two days of its plant, or more than all the system's inflows of that month."""
    return not -2 * Decimal(cells[4]) * Decimal("0.024") <= new - old <= 100


def never(old: Decimal, new: Decimal, cells: list[str]) -> bool:
    return False


class Input(NamedTuple):
    file: str
    # By column, when a retyped number is contradicted.
    numbers: dict[int, Rule]
    name_column: int | None = None
    # The days of the rows to spoil, from the day of the run. None for every row.
    days: range | None = None
    # Whether another table, or another day, shows that a row is missing or in another unit.
    is_said_twice: bool = True


LAST_DAYS, TOMORROW = range(-7, 0), range(1, 2)
THERMAL = Input("termicas.csv", {1: lambda old, new, _: not old * 9 / 10 < new < old * 4}, 0)
OUTAGES = Input(
    "mantenimientos.csv", {3: lambda old, new, _: not 1 < new < 1000}, 0, is_said_twice=False
)
SENDA = Input("senda.csv", {1: apart(1)}, days=range(9, 10))
VOLUME = Input("VoluUtilDiarEner.csv", {1: apart(CAPACITY_KWH / 100)}, days=range(-1, 0))
TABLE_INPUTS = (
    VOLUME,
    Input("CapaUtilDiarEner.csv", {1: apart(CAPACITY_KWH / 100)}, days=range(-1, 0)),
    Input("AporEner.csv", {1: apart(CAPACITY_KWH / 100)}, days=LAST_DAYS),
    Input("AporEnerMediHist.csv", {1: times(1.2)}, days=LAST_DAYS),
    Input("DemaSIN.csv", {1: apart(20 * 10**6)}, days=LAST_DAYS),
    Input("generacion.csv", {2: apart(20)}, 1, LAST_DAYS),
    SENDA,
    THERMAL,
    OUTAGES,
)
ASSUMED = Input("supuestos.csv", dict.fromkeys(range(1, 5), apart(100)))
ORDER_INPUTS = (
    Input("mercado/ofertas.csv", {2: times(9), 3: times(9)}, 1, TOMORROW),
    Input("mercado/disponibilidad.csv", {3: above}, 1, TOMORROW),
    Input("mercado/demanda_horaria.csv", {2: times(1.3)}, days=TOMORROW),
    Input("mercado/embalses.csv", {2: unmovable, 3: times(1.01), 4: times(1.01)}, 1, range(1)),
    Input("mercado/cadenas.csv", {2: never, 3: never}, 1, is_said_twice=False),
    Input("mercado/unidades.csv", {}, 1),
    Input("mercado/compromisos_eve.csv", {2: lambda _, new, c: new > 30}, 1, is_said_twice=False),
    Input("mercado/entregas_eve.csv", {2: lambda _, new, c: new > 30}, 1, is_said_twice=False),
)
ADJUSTMENT = Input("decisiones.yaml", {1: times(2)}, days=TOMORROW, is_said_twice=False)


class Day(NamedTuple):
    run: date
    is_table: bool


DAYS = {
    Day(date(2026, 2, 18), False): ORDER_INPUTS[:6],
    Day(date(2026, 2, 20), True): TABLE_INPUTS,
    Day(date(2026, 2, 26), False): (*ORDER_INPUTS, ADJUSTMENT),
    Day(date(2026, 2, 27), True): TABLE_INPUTS,
    Day(date(2026, 3, 6), True): (ASSUMED, VOLUME, SENDA, THERMAL, OUTAGES),
}


class Slip(NamedTuple):
    day: Day
    file: str
    kind: str
    is_contradicted: bool
    # By line number, its new text. None drops the line.
    lines: dict[int, str | None]


def _cells(line: str) -> list[str]:
    return re.split(",|: ", line)


def _retyped(line: str, column: int, value: object) -> str:
    parts = re.split("(,|: )", line)
    parts[2 * column] = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return "".join(parts)


def _misspelt(name: str, draw: random.Random) -> str:
    at = draw.randrange(len(name) - 1)
    typed = [name[:at] + name[at + 1 :], name[:at] + name[at + 1] + name[at] + name[at + 2 :]]
    return draw.choice([*typed, name[:at] + "X" + name[at + 1 :]])


def draw_slips(day: Day, given: Input, lines: list[str], draw: random.Random) -> Iterator[Slip]:
    dated = [str(day.run + timedelta(n)) for n in given.days or ()]
    rows = [n for n, line in enumerate(lines) if n and any(d in line for d in dated or [""])]
    places = [(n, c) for n in rows for c in given.numbers if Decimal(_cells(lines[n])[c] or 0)]
    for n, column in draw.choices(places, k=DRAWS[DIGIT]) if places else ():
        cells = _cells(lines[n])
        new = draw.choice(sorted(slips(cells[column])))
        is_odd = bool(given.numbers[column](Decimal(cells[column]), new, cells))
        yield Slip(day, given.file, DIGIT, is_odd, {n: _retyped(lines[n], column, new)})
    for n in draw.sample(rows, min(len(rows), DRAWS[DROPPED])):
        # A series with one row a day has only a gap, which the result names and bridges.
        is_missed = given.is_said_twice and given.name_column is not None
        yield Slip(day, given.file, DROPPED, is_missed, {n: None})
    for n in draw.choices(rows, k=DRAWS[MISSPELT]) if given.name_column is not None else ():
        name = _misspelt(_cells(lines[n])[given.name_column], draw)
        yield Slip(
            day, given.file, MISSPELT, True, {n: _retyped(lines[n], given.name_column, name)}
        )
    for count, (n, column) in enumerate(draw.choices(places, k=DRAWS[UNIT]) if places else ()):
        # In turn one cell, and all of its column on those days.
        spoilt = [m for m, c in places if c == column and (count % 2 or m == n)]
        power = draw.choice((-3, 3))
        new = {m: Decimal(_cells(lines[m])[column]).scaleb(power) for m in spoilt}
        cells = _cells(lines[n])
        is_odd = given.is_said_twice or given.numbers[column](Decimal(cells[column]), new[n], cells)
        changed = {m: _retyped(lines[m], column, value) for m, value in new.items()}
        yield Slip(day, given.file, UNIT, bool(is_odd), changed)


def published(data: Path, archive: Path, day: Day) -> dict[str, float] | None:
    """The figures of the day's table or order. None if it is held, or cannot be computed."""
    with suppress(api.CndError):
        api.run(data, archive, day.run, files="json")
    kind = "tabla-termica" if day.is_table else "informe-diario"
    for path in archive.rglob("*.json"):
        found = json.loads(path.read_bytes()) if str(day.run) in str(path) else None
        if not found or found.get("document") != kind:
            continue
        if day.is_table:
            return {r["date"]: r["thermal_gwh"] for r in found["days"]} | {"": found["total_gwh"]}
        if order := found["storage"]:
            totals = ("max_storage_gwh", "equivalent_gwh", "required_thermal_gwh")
            shares = {share["name"]: share["stored_gwh"] for share in order["resources"]}
            return shares | {key: order[key] for key in totals}
    return None


def moved_gwh(folder: Path, slip: Slip, clean: dict[str, float]) -> float | None:
    with TemporaryDirectory() as scratch:
        data = shutil.copytree(folder / "data", Path(scratch, "data"))
        archive = shutil.copytree(folder / str(slip.day.run), Path(scratch, "archive"))
        lines = (data / slip.file).read_text(encoding="utf-8").splitlines()
        kept = (slip.lines.get(n, line) for n, line in enumerate(lines))
        text = "".join(f"{line}\n" for line in kept if line is not None)
        (data / slip.file).write_text(text, encoding="utf-8")
        found = published(data, archive, slip.day)
    return found and max(abs(found.get(k, 0) - clean.get(k, 0)) for k in {*found, *clean})


def prepare(folder: Path) -> dict[date, dict[str, float]]:
    """The season with the tables that it lacks, an archive for each eve, and the clean figures."""
    data, archive = shutil.copytree(ROOT / "fixtures/season", folder / "data"), folder / "archive"
    (data / "mercado/compromisos_eve.csv").write_text(
        "Fecha,Recurso,Embalsada_GWh\n2026-02-23,HIDRO CEIBA,9.5\n2026-02-23,HIDRO SAMAN,12.25\n",
        encoding="utf-8",
    )
    (data / "mercado/entregas_eve.csv").write_text(
        "Fecha,Recurso,Entregada_GWh,Precio_Entrega_COP_kWh\n2026-02-24,HIDRO CEIBA,8.5,699\n",
        encoding="utf-8",
    )
    api.assumptions(data, date(2026, 3, 3), output=data / "supuestos.csv")
    api.run(data, archive, date(2026, 2, 10), files="json")
    clean = {}
    for day in DAYS:
        api.run(data, archive, day.run - timedelta(1), files="json")
        shutil.copytree(archive, folder / str(day.run))
        clean[day.run] = published(data, archive, day)
        assert clean[day.run], f"The clean season is held on {day.run}."
    return clean


def sweep(seed: int) -> list[tuple[Slip, float | None]]:
    draw = random.Random(seed)
    with TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        folder = Path(scratch)
        clean = prepare(folder)
        drawn = [
            slip
            for day, inputs in DAYS.items()
            for given in inputs
            for lines in [(folder / "data" / given.file).read_text(encoding="utf-8").splitlines()]
            for slip in draw_slips(day, given, lines, draw)
        ]
        jobs = [pool.submit(moved_gwh, folder, slip, clean[slip.day.run]) for slip in drawn]
        return [(slip, job.result()) for slip, job in zip(drawn, jobs, strict=True)]


def report(seed: int = SEED) -> str:
    found = sweep(seed)
    counts: Counter[tuple[str, str]] = Counter()
    passed: dict[tuple[str, str], list[float]] = {}
    for slip, gwh in found:
        fate = "stopped" if gwh is None else "harmless" if gwh <= MARGIN_GWH else "published"
        if fate == "published":
            passed.setdefault((Path(slip.file).stem, slip.kind), []).append(gwh)
            fate = "contradicted" if slip.is_contradicted else fate
            print(fate, f"{gwh:.1f}", slip.day.run, slip.file, slip.lines, file=sys.stderr)
        for kind in (slip.kind, "All"):
            counts.update([(kind, "tried"), (kind, fate)])
    fates = ("tried", "stopped", "harmless", "published", "contradicted")
    headers = (
        "Slip",
        "Tried",
        "Held or refused",
        f"Moved no figure by over {MARGIN_GWH} GWh",
        "Published, and nothing contradicts it",
        "Published, though DATA contradicts it",
    )
    rows = [[kind, *(counts[kind, fate] for fate in fates)] for kind in (*KINDS, "All")]
    rest = [[f"`{t}`", kind, len(gwh), f"{max(gwh):.1f}"] for (t, kind), gwh in passed.items()]
    rest_headers = ("Table", "Slip", "Published", "Largest move, GWh")
    return f"{markdown_table(headers, rows)}\n\n{markdown_table(rest_headers, sorted(rest))}"


if __name__ == "__main__":
    print(report(*map(int, sys.argv[1:])))
