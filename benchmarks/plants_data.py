"""Synthetic hourly generation by plant, in XM's layouts, for the speed benchmark."""

from datetime import date
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from cnd_cli.core.calendar import days

_SEED = 209
# Of every ten plants, and the mean GWh a day of all those of each type.
_TYPES = ("HIDRAULICA",) * 5 + ("TERMICA",) * 3 + ("SOLAR", "COGENERADOR")
_DAILY_GWH = {"HIDRAULICA": 160, "TERMICA": 50, "SOLAR": 12, "COGENERADOR": 3}


def write(
    folder: Path,
    first_day: date,
    last_day: date,
    plants: int = 300,
    layout: Literal["wide", "long"] = "wide",
    by_plant: bool = False,
) -> None:
    """One Parquet file, pydataxm's (`wide`) or SIMEM's (`long`), and the resource list.

    Rows go by day, or with `by_plant` plant after plant, so that every row group holds every day.
    """
    folder.mkdir(parents=True, exist_ok=True)
    kinds = {f"P{n:03}": _TYPES[n % len(_TYPES)] for n in range(plants)}
    _write_list(folder / "ListadoRecursos.csv", kinds, last_day)
    counts = {kind: list(kinds.values()).count(kind) for kind in _DAILY_GWH}
    mean_kwh = np.array([_DAILY_GWH[kind] * 1e6 / 24 / counts[kind] for kind in kinds.values()])
    span = [str(day) for day in days(first_day, last_day)]
    shape = (plants, len(span)) if by_plant else (len(span), plants)
    outer, inner = np.indices(shape, np.int32).reshape(2, -1)
    plant, day = (outer, inner) if by_plant else (inner, outer)
    random = np.random.default_rng(_SEED)
    name, table = ("Gene_Recurso", _wide) if layout == "wide" else ("055A4D", _long)
    # A row group has the 2**20 rows that pandas would give it.
    step = 2**20 if layout == "wide" else 2**20 // 24
    writer = None
    for start in range(0, len(plant), step):
        rows = slice(start, start + step)
        kwh = (mean_kwh[plant[rows], None] * random.uniform(0.5, 1.5, (len(day[rows]), 24))).round(
            2
        )
        part = table(list(kinds), span, plant[rows], day[rows], kwh)
        writer = writer or pq.ParquetWriter(folder / f"{name}.parquet", part.schema)
        writer.write_table(part)
    if writer:
        writer.close()


def _write_list(path: Path, kinds: dict[str, str], day: date) -> None:
    lines = ["Id,Values_Code,Values_Name,Values_Type,Values_Disp,Values_State,Date"]
    for code, kind in kinds.items():
        dispatch = "NO " * (kind == "COGENERADOR") + "DESPACHADO CENTRALMENTE"
        lines.append(f"Sistema,{code},PLANTA {code},{kind},{dispatch},OPERACION,{day}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def _wide(codes: list[str], span: list[str], plant: Any, day: Any, kwh: Any) -> Any:
    return pa.table(
        {
            "Id": pa.repeat("Recurso", len(day)),
            "Values_code": pa.array(codes).take(plant),
            **{f"Values_Hour{hour + 1:02}": kwh[:, hour] for hour in range(24)},
            "Date": pa.array(span).take(day),
        }
    )


def _long(codes: list[str], span: list[str], plant: Any, day: Any, kwh: Any) -> Any:
    hours = pa.array([f"{text} {hour:02}:00:00" for text in span for hour in range(24)])
    return pa.table(
        {
            "FechaHora": hours.take((day[:, None] * 24 + np.arange(24)).ravel()),
            "CodigoPlanta": pa.array(codes).take(plant.repeat(24)),
            "Version": pa.repeat("TX2", kwh.size),
            "Valor": kwh.ravel(),
        }
    )
