"""Whole-process times against the floor, `python -c "import pandas, pyarrow"`, in one run."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks import long_data
from benchmarks.common import ROOT, markdown_table, real_data

ROUNDS = 5
# These take many seconds each.
SLOW_ROUNDS = {"100 years": 3, "one job": 3, "two jobs": 3}


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float


def _run(command: Sequence[object]) -> Cost:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            errors.seek(0)
            raise SystemExit(f"{command} failed:\n{errors.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6)


def _write_data(scratch: Path) -> None:
    from benchmarks import plants_data

    long_data.write(scratch / "2", 2)
    long_data.write(scratch / "100", 100)
    shutil.copytree(long_data.write(scratch / "10", 10, by_type=False), scratch / "plants")
    span = (long_data.first_day(10), long_data.LAST_DAY)
    plants_data.write(scratch / "plants", *span)
    shutil.copytree(scratch / "10", scratch / "by plant")
    plants_data.write(scratch / "by plant", *span, layout="long", by_plant=True)


def _commands(scratch: Path) -> dict[str, Sequence[object]]:
    cnd, real, out = Path(sys.executable).with_name("cnd"), real_data(), scratch / "out"
    winter = real / "invierno-2026"
    year = ("--out", out, "--from", "2025-01-01", "--to", "2025-12-31")
    return {
        "floor": (sys.executable, "-c", "import pandas, pyarrow"),
        "help": (cnd, "--help"),
        "evaluate": (cnd, "evaluate", winter, "--date", "2026-07-21"),
        "outlook": (cnd, "outlook", real / "2010-2026", "--date", "2026-08-18"),
        "dispatch": (cnd, "dispatch", real / "dispatch", "--date", "2021-06-14"),
        "10 years": (cnd, "replay", scratch / "10"),
        "with plants": (cnd, "replay", scratch / "plants"),
        "100 years": (cnd, "replay", scratch / "100"),
        "thermal": (cnd, "thermal", scratch / "plants", "--date", "2025-12-19"),
        "by plant": (cnd, "thermal", scratch / "by plant", "--date", "2025-12-19"),
        "run": (cnd, "run", winter, "--out", out, "--date", "2026-07-24"),
        "one job": (cnd, "reprocess", scratch / "2", *year, "--jobs", "1"),
        "two jobs": (cnd, "reprocess", scratch / "2", *year, "--jobs", "2"),
    }


def _measure() -> dict[str, Cost]:
    # As pip does when it installs a wheel, and has done for the floor's libraries.
    compileall.compile_dir(ROOT / "cnd_cli", quiet=2)
    runs: dict[str, list[Cost]] = {}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # In a child, since a process inherits its parent's peak memory.
        _run((sys.executable, "-m", "benchmarks.speed", scratch))
        for round_number in range(ROUNDS):
            for work, command in _commands(scratch).items():
                if round_number < SLOW_ROUNDS.get(work, ROUNDS):
                    shutil.rmtree(scratch / "out", ignore_errors=True)
                    runs.setdefault(work, []).append(_run(command))
    return {
        work: Cost(median(c.seconds for c in costs), median(c.peak_mb for c in costs))
        for work, costs in runs.items()
    }


def _row(work: str, cost: Cost, ratio: float, most: float, of: str, most_mb: int = 0) -> list[str]:
    met = ratio <= most and (not most_mb or cost.peak_mb <= most_mb)
    target = f"{most:g} ×" + (f", {most_mb:,} MB" if most_mb else "")
    figures = (f"{cost.seconds:.2f}", f"{cost.peak_mb:.0f}", f"{ratio:.2f} × {of}")
    return [work, *figures, target, "yes" if met else "**no**"]


def _growth(costs: dict[str, Cost], base: str, name: str) -> list[str]:
    """What 100 years add to `base`, over what 10 years add."""
    cells, met = [], True
    for field in ("seconds", "peak_mb"):
        zero, ten, hundred = (
            getattr(costs[work], field) for work in (base, "10 years", "100 years")
        )
        ratio = f"{(hundred - zero) / (ten - zero):.1f} ×" if ten > zero else "no ratio"
        cells.append(f"{hundred - zero:+.1f} over {ten - zero:+.1f}: {ratio}")
        met = met and hundred - zero <= 10 * (ten - zero)
    return [name, *cells, "10 ×", "yes" if met else "**no**"]


def report() -> str:
    costs = _measure()
    floor = costs["floor"]

    def to_floor(work: str, key: str, most: float, most_mb: int = 0) -> list[str]:
        return _row(work, costs[key], costs[key].seconds / floor.seconds, most, "floor", most_mb)

    def to_other(work: str, key: str, other: str, most: float, of: str) -> list[str]:
        return _row(work, costs[key], costs[key].seconds / costs[other].seconds, most, of)

    rows = [
        ["The floor", f"{floor.seconds:.2f}", f"{floor.peak_mb:.0f}", "", "", ""],
        to_floor("`cnd --help`", "help", 0.5),
        to_floor("`cnd evaluate`, real winter 2026", "evaluate", 1.6),
        to_floor("`cnd outlook`, sixteen real years", "outlook", 2),
        to_floor("`cnd dispatch`, a real day", "dispatch", 2.2),
        to_floor("`cnd replay`, 10 years with hourly prices", "10 years", 2.5, 400),
        to_other(
            "The same beside 26 million plant values", "with plants", "10 years", 1.2, "without"
        ),
        to_floor("`cnd thermal` on that folder", "thermal", 4, 1000),
        to_floor("The same with a row for each value, sorted by plant", "by plant", 4, 1000),
        to_floor("`cnd run`, a real risk Friday and its Tuesday, all formats", "run", 6),
        to_other("`cnd reprocess`, a year, `--jobs 2`", "two jobs", "one job", 0.65, "one job"),
    ]
    growth = [
        _growth(costs, "floor", "The floor"),
        _growth(costs, "help", "`cnd --help`"),
    ]
    return "\n\n".join(
        [
            markdown_table(("Whole process", "Seconds", "Peak MB", "Ratio", "Target", "Met"), rows),
            "What a replay of 100 years adds, over what one of 10 years adds:",
            markdown_table(("Added to", "Seconds", "Peak MB", "Target", "Met"), growth),
            f"Medians of {ROUNDS} interleaved rounds ({min(SLOW_ROUNDS.values())} for the century "
            "and for reprocessing), with bytecode compiled and files in the disk cache.",
        ]
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        _write_data(Path(sys.argv[1]))
    else:
        print(report())
