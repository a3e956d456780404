"""How far the screening model's senda lands from XM's of winter 2026."""

import shutil
import tempfile
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.proposal import propose_senda
from cnd_cli.settings.rule_sets import load_rules

# The date of XM's study, which starts from the level of the day before.
STUDY_DAY = date(2026, 4, 27)
STUDY = Choices(HydrologyChoice.STUDY_MEAN)


class Distance(NamedTuple):
    """Over the days of XM's senda. Signed figures are the proposal's less XM's."""

    mean_pp: float
    worst_pp: float
    last_day_pp: float
    thermal_gwh: float
    xm_thermal_gwh: float


def study_folder(root: Path, scratch: Path) -> Dataset:
    """The season's extracts, with the workbook that has the study's inflows and CAR."""
    for source in (*(root / "invierno-2026").iterdir(), *(root / "samples" / "senda").iterdir()):
        shutil.copyfile(source, scratch / source.name)
    return open_folder(scratch, ReadOptions())


def distance(data: Dataset, choices: Choices) -> Distance:
    ours = {row.day: row for row in propose_senda(data, load_rules(), STUDY_DAY, choices).days}
    theirs = data.rows(SENDA)
    gaps = [float(ours[row.day].path_pct - row.path_pct) for row in theirs]
    return Distance(
        fmean(map(abs, gaps)),
        max(gaps, key=abs),
        gaps[-1],
        fmean(ours[row.day].balance.thermal_gwh for row in theirs),
        fmean(row.thermal_gwh or 0 for row in theirs),
    )


def report() -> str:
    cases = {
        "The study's mean inflows; all else by default": STUDY,
        "Inflows 5 % lower": replace(STUDY, inflow_pct=Decimal(95)),
        "Inflows 5 % higher": replace(STUDY, inflow_pct=Decimal(105)),
        "Losses at 5 % of inflows, not as measured": replace(STUDY, loss_pct=Decimal(5)),
    }
    with tempfile.TemporaryDirectory() as scratch:
        data = study_folder(real_data(), Path(scratch))
        found = {label: distance(data, choices) for label, choices in cases.items()}
    rows = [
        [label, f"{d.mean_pp:.2f}", f"{d.worst_pp:+.2f}", f"{d.last_day_pp:+.2f}"]
        + [f"{gwh:.1f}" for gwh in (d.thermal_gwh, d.xm_thermal_gwh)]
        for label, d in found.items()
    ]
    headers = ("Assumptions", "Mean gap", "Worst", "On 30 November", "Thermal", "XM's thermal")
    return (
        markdown_table(headers, rows) + "\n\n"
        f"`cnd senda propose` as of {STUDY_DAY}, above the CAR of XM's workbook, less XM's senda "
        "from 1 May to 30 November 2026. Gaps are in points of capacity, and thermal in GWh a day. "
        "Nothing is fitted to XM's result. The workbook gives no demand figures, so demand is that "
        "of the four weeks before. The other rows each change one assumption; 5 % is what the "
        "study takes off its conversion factors."
    )


if __name__ == "__main__":
    print(report())
