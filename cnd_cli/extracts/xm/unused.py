"""SIMEM's official condition, and the names of XM's files that no command needs."""

import re

from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.errors import InputError
from cnd_cli.core.text import quoted
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading, Supply
from cnd_cli.extracts.tabular.header import Names
from cnd_cli.extracts.xm.download import Download
from cnd_cli.extracts.xm.replies import HOURS

_SPOT = "the spot price, which cannot stand in for the pre-dispatch"
_METRICS = {
    "PrecBolsNaci": _SPOT,
    "PrecBolsNaciTX1": _SPOT,
    "PPPrecBolsNaci": "the weighted spot price",
    "CostMargDesp": "the scheduled dispatch's marginal cost, which is not the pre-dispatch's",
    "PrecEsca": "the scarcity price, which is not the activation price",
    "PrecEscaPon": "the weighted scarcity price, which is not the activation price",
    "PorcApor": "inflows over their mean; HSIN needs AporEner and AporEnerMediHist",
    "PorcVoluUtilDiar": "each reservoir's volume as a fraction",
    "PrecOferDesp": "offer prices that include the CEE",
    "DispoDeclarada": "declared availability",
    "DemaReal": "real demand by the hour",
    "DemaCome": "commercial demand by the hour",
    "Gene": "the system's generation, with no split by type",
    "ExpoEner": "exports",
    "ImpoEner": "imports",
    "ListadoMetricas": "the inventory of metrics",
    "ListadoEmbalses": "the list of reservoirs",
    "ListadoRios": "the list of rivers",
}
_DATASETS = {
    "EC6945": _SPOT,
    "AECA28": "spills",
    "A0CF2A": "the list of reservoirs",
    "29f060": "the economic dispatch's marginal cost, which is not the pre-dispatch's",
    "5d0d0e": "declared availability",
    "11298b": "the senda, in a layout that is not known; use XM's senda workbook",
    "1d3ef8": "reserves in percent",
    "8d3ccd": "a short-term projection of the reservoir",
}
_BY_COLUMNS: dict[str, tuple[Names, ...]] = {
    "Sinergox's inventory of metrics": ("MetricId", "MaxDays"),
    "SIMEM's spills by reservoir": ("CodigoEmbalse", "VertimientosEnergia"),
    "SIMEM's list of reservoirs": ("CodigoEmbalse", "NombreEmbalse"),
    "offer prices by resource, from Sinergox": ("Fecha", "Recurso", "Código Agente"),
}
_DAILY_FILES = {
    "ddec": "the scheduled dispatch by resource (dDEC)",
    "prid": "the ideal pre-dispatch by resource (PrId); its price is in iMAR",
}
_DAILY_FILE = re.compile(r"(ddec|prid)\d{4}(?!\d)", re.IGNORECASE)


def official_condition(found: Download) -> Reading | None:
    if not found.header.has(*(column.names for column in OFFICIAL_CONDITION.columns)):
        return None
    supply = Supply(
        OFFICIAL_CONDITION, lambda _: found.table.records(OFFICIAL_CONDITION), found.is_stored
    )
    return Reading("the official condition of the system (SIMEM ebc2d1)", [supply])


def daily_file(file: DataFile) -> Reading | None:
    named = _DAILY_FILE.match(file.path.name) if file.kind == "text" else None
    return named and Reading(_DAILY_FILES[named[1].lower()])


def unused(found: Download) -> Reading | None:
    label = _sinergox(found) or _simem(found) or _by_columns(found)
    if found.file.kind == "json" and not found.header.names:
        label = f"{label or 'a reply of XM'}, with no rows"
    return Reading(label) if label else None


def _sinergox(found: Download) -> str | None:
    header = found.header
    is_reply = bool(found.stated) and '"Items"' in found.sample
    if not (is_reply or header.has("Id", "Date")):
        return None
    metric = found.named(_METRICS)
    if metric == "Gene" and "Recurso" in found.sample and not header.has("Values_code", *HOURS):
        raise InputError(
            f"{found.file.name}: generation by plant needs the columns Values_code, "
            f"{HOURS[0]} to {HOURS[-1]}, and Date."
        )
    if metric:
        return f"Sinergox's {metric}: {_METRICS[metric]}"
    if is_reply:
        return f"Sinergox's {found.stated}"
    if not header.has("Values_Hour01"):
        return None
    if "Recurso" in found.sample:
        if not re.match("Gene[A-Z]|Dispo|Prec|Reco|Desv|Cons|Emis", found.file.path.stem):
            _ask_for_name(found, "Gene")
        return "an hourly series by resource, from Sinergox"
    return "an hourly series from Sinergox, which has the spot price but no pre-dispatch price"


def _simem(found: Download) -> str | None:
    header = found.header
    if dataset := found.named(_DATASETS):
        return f"SIMEM's {dataset}: {_DATASETS[dataset]}"
    if header.has("CodigoVariable") and re.search(r"\bPB_(Nal|Int|Tie)\b", found.sample):
        return f"SIMEM's {_SPOT.removeprefix('the ')}"
    if found.stated:
        return f"SIMEM's dataset {quoted(found.stated)}"
    if header.has("CodigoPlanta", "Valor"):
        if header.has("FechaHora") and not header.has("CodigoVariable"):
            _ask_for_name(found, "055A4D")
        return "a series by plant, from SIMEM"
    return "a SIMEM dataset" if header.has("CodigoVariable", "Valor") else None


def _by_columns(found: Download) -> str | None:
    header = found.header
    if header.has("Fecha", "0", "23"):
        is_spot = re.search("bolsa", header.title + header.sheet + found.file.name, re.I)
        if is_spot or header.has("Version"):
            return f"Sinergox's hourly table of {_SPOT}"
        return "a table with a column for each hour"
    if any(re.match("pppbolsa|precio(min|max)bolsa", key) for key in header.keys):
        return f"a Sinergox dashboard of {_SPOT}"
    return next((label for label, columns in _BY_COLUMNS.items() if header.has(*columns)), None)


def _ask_for_name(found: Download, name: str) -> None:
    found.file.doubt(
        f"{found.file.name}: nothing says what these hourly values by plant are, so they were not "
        f"read. If they are real generation, start the file's name with {name}."
    )
