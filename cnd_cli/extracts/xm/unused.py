"""The names of XM's files that no command needs. Where in doubt, a name says less."""

import re

from cnd_cli.core.catalogue.weekly import FECHA, PREDISPATCH
from cnd_cli.core.errors import InputError
from cnd_cli.core.text import fold, quoted
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading
from cnd_cli.extracts.standard import named_like
from cnd_cli.extracts.tabular.names import Names
from cnd_cli.extracts.xm.download import Download
from cnd_cli.extracts.xm.names import spellings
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
}
_DAILY_INSTEAD = {
    "aportes": ("inflows", "Aportes_Diario_YYYY.xlsx, or AporEner and AporEnerMediHist,"),
    "volumenutil": (
        "reserves",
        "Reservas_Diario_YYYY.xlsx, or VoluUtilDiarEner and CapaUtilDiarEner,",
    ),
    "demandaenergia": ("demand", "Demanda_Energia_SIN_YYYY.xlsx, or DemaSIN,"),
}
_DDEC = re.compile(r"ddec\d{4}(?!\d)", re.IGNORECASE)


def monthly(found: Download) -> Reading | None:
    """Sinergox's summaries by month, which have the very labels of its daily tables."""
    header = found.header
    subject = next((s for s in _DAILY_INSTEAD if any(k.startswith(s) for k in header.keys)), None)
    by_month = header.has(spellings("Año"), "Mes") and not header.has(FECHA.names)
    if subject is None or not (
        by_month or re.search("(aportes|reservas|sin)mensual", fold(header.title))
    ):
        return None
    what, instead = _DAILY_INSTEAD[subject]
    return Reading(f"{what} by month, which cannot give a day's figure; download {instead} instead")


def daily_file(file: DataFile) -> Reading | None:
    is_ddec = file.kind == "text" and _DDEC.match(file.path.name)
    return Reading("the scheduled dispatch by resource (dDEC)") if is_ddec else None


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
    if _is_offered_as_predispatch(found):
        return "an hourly series from Sinergox, which has the spot price but no pre-dispatch price"
    return "an hourly series from Sinergox"


def _simem(found: Download) -> str | None:
    header = found.header
    if header.has("CodigoVariable", ("NombreVariable", "IdDataset")) and not header.has("Valor"):
        return "SIMEM's catalogue of variables"
    if dataset := found.named(_DATASETS):
        return f"SIMEM's {dataset}: {_DATASETS[dataset]}"
    if header.has("CodigoVariable", "Valor") and re.search(r"\bPB_(Nal|Int|Tie)\b", found.sample):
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
    titled = f", titled {quoted(header.title)}" * bool(header.title)
    if header.has("Fecha", "0", "23"):
        if header.has(("Recurso", "Nombre Recurso", "Código Recurso")):
            return f"an hourly table by resource{titled}, not named as real generation in kWh"
        words = fold(header.title + header.sheet + found.file.path.stem)
        # Only the spot price has settlement versions, and the pre-dispatch none.
        is_settled = header.has("Version") and _is_offered_as_predispatch(found)
        if is_settled or re.search("prec(io)?(de)?bols", words):
            return f"Sinergox's hourly table of {_SPOT}"
        return f"a table with a column for each hour{titled}"
    if header.has("Fecha", "Recurso", "Código Agente"):
        is_offer = any(re.match("precio(de)?oferta", key) for key in header.keys)
        return (
            "offer prices by resource, from Sinergox"
            if is_offer
            else f"a table by resource{titled}"
        )
    if any(re.match("pppbolsa|precio(min|max)bolsa", key) for key in header.keys):
        return f"a Sinergox dashboard of {_SPOT}"
    return next((label for label, columns in _BY_COLUMNS.items() if header.has(*columns)), None)


def _is_offered_as_predispatch(found: Download) -> bool:
    return named_like(found.file.path.stem) is PREDISPATCH


def _ask_for_name(found: Download, name: str) -> None:
    found.file.doubt(
        f"{found.file.name}: nothing says what these hourly values by plant are, so they were not "
        f"read. If they are real generation, start the file's name with {name}."
    )
