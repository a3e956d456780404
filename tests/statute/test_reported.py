"""A report never shows a bound or a published X as if it had been computed."""

from datetime import date

import pytest

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.documents.parts.check_summary import summary
from cnd_cli.statute.timeline import Timeline
from tests.statute.helpers import write_case

ALERTA = {"volume_gwh": {"2026-07-19": 6900}}


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"volume_gwh": 6000, "mantenimientos": None}, "band (X from 0.00 to 2.80 points)"),
        (
            ALERTA | {"mantenimientos": None, "umbral_x": ["2026-07-19,1.5"]},
            "within the alert band (published X = 1.50 points)",
        ),
        ({"volume_gwh": 6900, "gt_senda_gwh": {"2026-07-20..": None}}, "inferior whatever X is"),
        # 27 / 28, and 28 x 135 / (27 x 200).
        (ALERTA | {"inflows_gwh": {"2026-07-01": None}}, "missing days hold (≥ 96.43 %)"),
        (ALERTA | {"inflows_gwh": 135, "mean_inflows_gwh": {"2026-07-01": None}}, "(≤ 70.00 %)"),
    ],
)
def test_the_summary_says_what_a_figure_is(rules, tmp_path, given, told):
    check = Timeline(open_folder(write_case(tmp_path, given)), rules).check(date(2026, 7, 21))
    assert told in summary(check).en.replace("\u00a0", " ")
