"""Whole-process times against the floor, `python -c "import pandas, pyarrow"`, in one run."""

import compileall
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks import large_day, long_data
from benchmarks.common import ROOT, Cost, markdown_table, real_data, timed

ROUNDS = 5
# These take many seconds each.
SLOW_ROUNDS = {"100 years": 3, "one job": 3, "two jobs": 3}
# A Monday outside a risk period and past the month's first days: nothing is due.
IDLE_DAY = "2025-12-29"
# Weeks into a risk period. The real winter had none: its riesgo of 21 July is taken as confirmed.
IN_RISK = {"season": ("2026-02-10", "2026-03-06"), "winter": ("2026-07-21", "2026-08-18")}
CONFIRMED = "- {fecha: 2026-07-23, tipo: confirmacion_riesgo, referencia: Supuesto}\n"
# Some real checks have no condition, for want of prices; and that winter has no offers for orders.
EXIT_CODES = {"real replay": 3, "real replay from 2010": 3, "idle run winter": 3}
CND = Path(sys.executable).with_name("cnd")


def _write_data(scratch: Path) -> None:
    from benchmarks import plants_data

    long_data.write(scratch / "2", 2)
    long_data.write(scratch / "100", 100)
    long_data.write(scratch / "decade", 10)
    shutil.copytree(long_data.write(scratch / "10", 10, by_type=False), scratch / "plants")
    span = (long_data.first_day(10), long_data.LAST_DAY)
    plants_data.write(scratch / "plants", *span)
    shutil.copytree(scratch / "10", scratch / "by plant")
    plants_data.write(scratch / "by plant", *span, layout="long", by_plant=True)
    large_day.write(scratch / "large")
    shutil.copytree(ROOT / "fixtures" / "season", scratch / "season")
    (scratch / "winter").mkdir()
    for path in (real_data() / "invierno-2026").iterdir():
        shutil.copyfile(path, scratch / "winter" / path.name)
    (scratch / "winter" / "decisiones.yaml").write_text(CONFIRMED, encoding="utf-8")


def _in_risk(scratch: Path, name: str, day: str) -> Sequence[object]:
    return scratch / name, "--out", scratch / f"archive {name}", "--date", day


def _commands(scratch: Path) -> dict[str, Sequence[object]]:
    cnd, real, out = CND, real_data(), scratch / "out"
    winter, sixteen = real / "invierno-2026", real / "2010-2026"
    season = ("--out", out, "--from", "2026-05-01", "--to", "2026-08-18")
    idle = (scratch / "decade", "--date", IDLE_DAY, "--out")
    year = ("--out", out, "--from", "2025-01-01", "--to", "2025-12-31")
    return {
        "floor": (sys.executable, "-c", "import pandas, pyarrow"),
        "help": (cnd, "--help"),
        "ayuda": (cnd, "--help", "--lang", "es"),
        "evaluate": (cnd, "evaluate", winter, "--date", "2026-07-21"),
        "outlook": (cnd, "outlook", sixteen, "--date", "2026-08-18"),
        "status": (cnd, "status", sixteen, "--out", out, "--date", "2026-08-18"),
        "long status": (cnd, "status", *idle, scratch / "archive 10"),
        "real replay": (cnd, "replay", sixteen),
        "real replay from 2010": (cnd, "replay", sixteen, "--from", "2010-01-01"),
        "dispatch": (cnd, "dispatch", real / "dispatch", "--date", "2021-06-14"),
        "10 years": (cnd, "replay", scratch / "10"),
        "with plants": (cnd, "replay", scratch / "plants"),
        "100 years": (cnd, "replay", scratch / "100"),
        "thermal": (cnd, "thermal", scratch / "plants", "--date", "2025-12-19"),
        "by plant": (cnd, "thermal", scratch / "by plant", "--date", "2025-12-19"),
        "run": (cnd, "run", winter, "--out", out, "--date", "2026-07-24"),
        "winter": (cnd, "reprocess", winter, *season, "--jobs", "2"),
        "idle": (cnd, "run", *idle, out),
        "long idle": (cnd, "run", *idle, scratch / "archive 10"),
        **{
            f"idle {command} {name}": (cnd, command, *_in_risk(scratch, name, last))
            for name, (_, last) in IN_RISK.items()
            for command in ("run", "status")
        },
        "large day": (cnd, "storage", scratch / "large", "--date", large_day.DAY),
        "one job": (cnd, "reprocess", scratch / "2", *year, "--jobs", "1"),
        "two jobs": (cnd, "reprocess", scratch / "2", *year, "--jobs", "2"),
    }


def _archive(scratch: Path, years: int) -> Cost:
    """Reprocesses the last years of the ten, and gives the time for each document."""
    out, span = scratch / f"archive {years}", (long_data.first_day(years), IDLE_DAY)
    folders = (scratch / "decade", "--out", out)
    cost = timed((CND, "reprocess", *folders, "--from", span[0], "--to", span[1], "--jobs", "2"))
    timed((CND, "run", *folders, "--date", IDLE_DAY))
    return Cost(cost.seconds / len(list(out.rglob("manifest.json"))), cost.peak_mb)


def _measure() -> dict[str, Cost]:
    # As pip does when it installs a wheel, and has done for the floor's libraries.
    compileall.compile_dir(ROOT / "cnd_cli", quiet=2)
    runs: dict[str, list[Cost]] = {}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # In a child, since a process inherits its parent's peak memory.
        timed((sys.executable, "-m", "benchmarks.speed", scratch))
        runs |= {f"archive {years}": [_archive(scratch, years)] for years in (2, 10)}
        for folder, (first, last) in IN_RISK.items():
            timed((CND, "run", *_in_risk(scratch, folder, first)))
            exit_code = EXIT_CODES.get(f"idle run {folder}", 0)
            timed((CND, "run", *_in_risk(scratch, folder, last)), exit_code)
        for round_number in range(ROUNDS):
            for work, command in _commands(scratch).items():
                if round_number < SLOW_ROUNDS.get(work, ROUNDS):
                    shutil.rmtree(scratch / "out", ignore_errors=True)
                    runs.setdefault(work, []).append(timed(command, EXIT_CODES.get(work, 0)))
    return {
        work: Cost(median(c.seconds for c in costs), median(c.peak_mb for c in costs))
        for work, costs in runs.items()
    }


def _row(work: str, cost: Cost, ratio: float, most: float, of: str, most_mb: int = 0) -> list[str]:
    met = ratio <= most and (not most_mb or cost.peak_mb <= most_mb)
    target = f"{most:g} ×" + (f", {most_mb:,} MB" if most_mb else "")
    figures = (f"{cost.seconds:.2f}", f"{cost.peak_mb:.0f}", f"{ratio:.2f} × {of}")
    return [work, *figures, target, "yes" if met else "**no**"]


def report() -> str:
    costs = _measure()
    floor = costs["floor"]

    def to_floor(work: str, key: str, most: float, most_mb: int = 0) -> list[str]:
        return _row(work, costs[key], costs[key].seconds / floor.seconds, most, "floor", most_mb)

    def to_other(work: str, key: str, other: str, most: float, of: str, mb: int = 0) -> list[str]:
        return _row(work, costs[key], costs[key].seconds / costs[other].seconds, most, of, mb)

    start = costs["help"].seconds
    growth = (costs["100 years"].seconds - start) / (costs["10 years"].seconds - start)
    rows = [
        ["The floor", f"{floor.seconds:.2f}", f"{floor.peak_mb:.0f}", "", "", ""],
        to_floor("`--help`", "help", 0.5),
        to_floor("`--help` in Spanish", "ayuda", 0.5),
        to_floor("`evaluate`, real winter 2026", "evaluate", 1),
        to_floor("`outlook`, real 2010-2026", "outlook", 2),
        to_floor("`status`, real 2010-2026", "status", 2),
        to_floor("`status`, ten years of archive", "long status", 2),
        to_floor("`dispatch`, a real day", "dispatch", 2.2),
        [*to_floor("`storage`, a day of 720 resources", "large day", 0)[:4], "", ""],
        to_floor("`run`, a real risk Friday and its Tuesday, all formats", "run", 2),
        to_floor("`run`, nothing new, 18 days into the season's period", "idle run season", 1.1),
        to_floor("`status`, the same", "idle status season", 1.1),
        to_floor("`run`, nothing new, 22 days into the real winter's", "idle run winter", 1.1),
        to_floor("`status`, the same", "idle status winter", 1.1),
        to_other("`run`, nothing due, ten years of archive", "long idle", "idle", 1.2, "empty"),
        to_floor("`reprocess`, real winter 2026, 39 documents, `--jobs 2`", "winter", 5),
        to_other("`reprocess`, a year, `--jobs 2`", "two jobs", "one job", 0.65, "one job"),
        to_other(
            "`reprocess`, ten years, each document",
            "archive 10",
            "archive 2",
            1.2,
            "two years",
            400,
        ),
        to_floor(
            "`replay`, real 2010-2026 (it starts with the senda, in 2023)", "real replay", 1.5
        ),
        to_floor("The same `--from 2010-01-01`", "real replay from 2010", 1.5),
        to_floor("`replay`, ten years with hourly prices", "10 years", 2.5, 400),
        to_other(
            "The same beside 26 million plant values", "with plants", "10 years", 1.2, "without"
        ),
        _row("`replay`, a century, net of `--help`", costs["100 years"], growth, 10, "ten years"),
        to_floor("`thermal`, beside those plant values", "thermal", 4, 1000),
        to_floor("The same with a row for each value, sorted by plant", "by plant", 4, 1000),
    ]
    return "\n\n".join(
        [
            markdown_table(("Whole process", "Seconds", "Peak MB", "Ratio", "Target", "Met"), rows),
            f"Medians of {ROUNDS} interleaved rounds ({min(SLOW_ROUNDS.values())} for the century "
            "and a year's reprocessing, 1 for ten years'), with bytecode compiled and files in the "
            "disk cache. Data is synthetic unless it is called real. The real winter had no risk "
            "period, so its riesgo of 21 July is taken as confirmed.",
        ]
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        _write_data(Path(sys.argv[1]))
    else:
        print(report())
