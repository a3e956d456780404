"""The files of `study --output`: a page, a workbook, the JSON, and every series as Parquet."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from cnd_cli.core.serialise import json_text
from cnd_cli.energy.stage import Floats
from cnd_cli.publish.documents.study import StudyReport
from cnd_cli.publish.kinds import FileFormat, Style
from cnd_cli.publish.render import render_all

STUDY_FORMAT_VERSION = 1
STUDY_PAGE = "estudio.html"
STUDY_FILES = (
    *(STUDY_PAGE, "estudio.xlsx", "estudio.json"),
    *("series.parquet", "series_embalses.parquet", "series_plantas.parquet"),
)


def study_files(report: StudyReport, style: Style) -> dict[str, bytes]:
    """By name. The same study always gives the same bytes."""
    study, series = report.study, report.study.series
    stored = {"format_version": STUDY_FORMAT_VERSION, "document": "estudio", **report.as_json()}
    by_field = {field.name: getattr(series, field.name) for field in fields(series)}
    reservoirs = {"reservoir": [pool.name for pool in study.reservoirs]}
    plants = {key: [getattr(plant, key) for plant in study.plants] for key in ("kind", "fuel")}
    plants = {"plant": [plant.name for plant in study.plants], **plants}
    contents = (
        *render_all(report.page(), [FileFormat.HTML], style, None).values(),
        *render_all(report.workbook(), [FileFormat.XLSX], style, None).values(),
        json_text(stored).encode(errors="backslashreplace"),
        _parquet(report, {}, {name: v[:, :, None] for name, v in by_field.items() if v.ndim == 2}),
        _parquet(report, reservoirs, {"stored_gwh": series.stored_gwh}),
        _parquet(report, plants, {"generation_gwh": series.generation_gwh}),
    )
    return dict(zip(STUDY_FILES, contents, strict=True))


def _parquet(
    report: StudyReport, labels: Mapping[str, Sequence[Any]], values: Mapping[str, Floats]
) -> bytes:
    """A row for each series, week and label, which are the three axes of each of `values`."""
    import pyarrow
    import pyarrow.parquet

    study = report.study
    out, shape = io.BytesIO(), next(iter(values.values())).shape
    _, week, label = np.indices((1, *shape[1:])).reshape(3, -1)
    weeks = {key: [getattr(w, key) for w in study.weeks] for key in ("first_day", "last_day")}
    of_a_series = {
        **{key: pyarrow.array(days).take(week) for key, days in weeks.items()},
        **{
            key: pyarrow.array(names, pyarrow.string()).take(label) for key, names in labels.items()
        },
    }
    if report.case:
        of_a_series["case"] = pyarrow.array([report.case.case.name]).take(0 * week)
    # The series share their labels, which thousands of them could not each hold in memory.
    table = pyarrow.concat_tables(
        pyarrow.table(
            {
                "series": np.full(len(week), name),
                **of_a_series,
                **{key: each[n].ravel().round(6) + 0.0 for key, each in values.items()},
            }
        )
        for n, name in enumerate(study.series_names)
    )
    about = {"format_version": str(STUDY_FORMAT_VERSION), "date": study.day.isoformat()}
    pyarrow.parquet.write_table(table.replace_schema_metadata(about), out)
    return out.getvalue()
