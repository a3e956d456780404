"""The energy study's time against the floor, `python -c "import pandas, pyarrow"`, in one run."""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import ROOT, Cost, markdown_table, real_data, timed

FLOOR_ROUNDS = 5
MOST_FLOORS, MOST_MB = 120, 1000


def _study(folder: Path, series: int, jobs: int, seconds_file: Path) -> None:
    """Runs in a process of its own, and writes down how long its simulation took."""
    # As the program does for itself.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from benchmarks.study_inflows import STUDY_DAY
    from cnd_cli.core.serialise import json_text
    from cnd_cli.energy.options import StudyOptions
    from cnd_cli.energy.study import energy_study
    from cnd_cli.extracts.folder import open_folder
    from cnd_cli.settings.rule_sets import load_rules

    ended: dict[str, float] = {}
    study = energy_study(
        open_folder(folder),
        load_rules(),
        STUDY_DAY,
        StudyOptions(series=series, jobs=jobs),
        lambda progress: ended.update({progress.step: time.perf_counter()}),
    )
    print(json_text(study.as_json()))
    seconds_file.write_text(str(ended["simulation"] - ended["policy"]), encoding="utf-8")


def _measure(folder: Path, series: int = 100, jobs: int = 2) -> tuple[Cost, float]:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "seconds"
        cost = timed((sys.executable, "-m", "benchmarks.study_speed", folder, series, jobs, file))
        return cost, float(file.read_text(encoding="utf-8"))


def report() -> str:
    real, floors, found = real_data() / "estudio-2026", [], {}
    works = {
        "The real winter, 78 weeks and 100 series": (real,),
        "The same on one thread": (real, 100, 1),
        "The same with 1,000 series": (real, 1000),
        "The fixtures' system": (ROOT / "fixtures" / "study",),
    }
    for work, arguments in works.items():
        floor = (sys.executable, "-c", "import pandas, pyarrow")
        floors += [timed(floor).seconds for _ in range(FLOOR_ROUNDS)]
        found[work] = _measure(*arguments)
    floor_seconds = median(floors)
    rows = [
        [
            work,
            f"{c.seconds:.1f}",
            f"{c.seconds / floor_seconds:.0f}",
            f"{c.peak_mb:.0f}",
            f"{s:.1f}",
        ]
        for work, (c, s) in found.items()
    ]
    (cost, few), _, (_, many), _ = found.values()

    def verdict(is_met: bool) -> str:
        return "met" if is_met else "**missed**"

    is_quick = cost.seconds <= MOST_FLOORS * floor_seconds and cost.peak_mb <= MOST_MB
    return (
        markdown_table(("Whole process", "Seconds", "× floor", "Peak MB", "Simulation, s"), rows)
        + f"\n\nOne run each, from the files to the JSON; the floor is {floor_seconds:.2f} s. The "
        f"first row's target of {MOST_FLOORS} × and {MOST_MB:,} MB is {verdict(is_quick)}. Ten "
        f"times the series take {many / few:.1f} times the simulation, so the target of ten is "
        f"{verdict(many <= 10 * few)}."
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        _study(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
    else:
        print(report())
