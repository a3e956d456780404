"""The names of XM's files that no command needs. Where in doubt, a name says less."""

import re
from difflib import get_close_matches

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.weekly import FECHA, PREDISPATCH
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Reading
from cnd_cli.extracts.standard import named_like
from cnd_cli.extracts.tabular.names import Names
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.extracts.xm.names import spellings
from cnd_cli.extracts.xm.replies import HOURS
from cnd_cli.extracts.xm.table import XmTable
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, quoted

_SPOT = tr("the spot price, which cannot stand in for the pre-dispatch")
_METRICS = {
    "PrecBolsNaci": _SPOT,
    "PrecBolsNaciTX1": _SPOT,
    "PPPrecBolsNaci": tr("the weighted spot price"),
    "CostMargDesp": tr("the scheduled dispatch's marginal cost, which is not the pre-dispatch's"),
    "PrecEsca": tr("the scarcity price, which is not the activation price"),
    "PrecEscaPon": tr("the weighted scarcity price, which is not the activation price"),
    "PorcApor": tr("inflows over their mean; HSIN needs AporEner and AporEnerMediHist"),
    "PorcVoluUtilDiar": tr("each reservoir's volume as a fraction"),
    "PrecOferDesp": tr("offer prices that include the CEE"),
    "DispoDeclarada": tr("declared availability"),
    "DemaReal": tr("real demand by the hour"),
    "DemaCome": tr("commercial demand by the hour"),
    "Gene": tr("the system's generation, with no split by type"),
    "VertEner": tr("spills"),
    "ExpoEner": tr("exports"),
    "ImpoEner": tr("imports"),
    "ListadoMetricas": tr("the inventory of metrics"),
    "ListadoEmbalses": tr("the list of reservoirs"),
    "ListadoRios": tr("the list of rivers"),
}
# XM joins abbreviations into a metric's name, and starts it with one of these.
_METRIC_NAME = re.compile(
    "(?:Apor|Cap|Carg|Com|Cons|Cost|Delta|Dema|Des[cv]|Dispo|Ejec|Emisiones|Esc|Excedente|Expo|Gene"
    "|Impo|Ind|Irr|Listado|Max|Oblig|Perdidas|Porc|Prec|Re[cmns]|Sn|Temp|Vent|Vert|Vol)"
    "[a-z]{0,3}[A-Z][A-Za-z0-9]*|(?:CEE|CERE|DDVContratada|ENFICC|FAER|FAZNI|MC|PRONE)(?![A-Za-z])"
)
# These are told apart by their columns, or are asked for by name.
_USED = (*(name for name in CATALOGUE if CATALOGUE[name].by_name), "CapEfecNeta", "ListadoRecursos")
# A name as like one of them as this is a slip in typing it.
_A_SLIP = 0.9
_DATASETS = {
    "EC6945": _SPOT,
    "AECA28": tr("spills"),
    "A0CF2A": tr("the list of reservoirs"),
    "29f060": tr("the economic dispatch's marginal cost, which is not the pre-dispatch's"),
    "5d0d0e": tr("declared availability"),
    "11298b": tr("the senda, in a layout that is not known; use XM's senda workbook"),
    "1d3ef8": tr("reserves in percent"),
    "8d3ccd": tr("a short-term projection of the reservoir"),
}
_BY_COLUMNS: dict[Text, tuple[Names, ...]] = {
    tr("Sinergox's inventory of metrics"): ("MetricId", "MaxDays"),
    tr("SIMEM's spills by reservoir"): ("CodigoEmbalse", "VertimientosEnergia"),
    tr("SIMEM's list of reservoirs"): ("CodigoEmbalse", "NombreEmbalse"),
}
# What a monthly workbook holds, and the daily workbook and the series that serve instead.
_DAILY_INSTEAD = {
    "aportes": (tr("inflows"), "Aportes_Diario", ("AporEner", "AporEnerMediHist")),
    "volumenutil": (tr("reserves"), "Reservas_Diario", ("VoluUtilDiarEner", "CapaUtilDiarEner")),
    "demandaenergia": (tr("demand"), "Demanda_Energia_SIN", ("DemaSIN",)),
}
_DDEC = re.compile(r"ddec\d{4}(?!\d)", re.IGNORECASE)


def monthly(found: XmTable) -> Reading | None:
    """Sinergox's summaries by month, which have the very labels of its daily tables."""
    header = found.header
    subject = next((s for s in _DAILY_INSTEAD if any(k.startswith(s) for k in header.keys)), None)
    by_month = header.has(spellings("Año"), "Mes") and not header.has(FECHA.names)
    if subject is None or not (
        by_month or re.search("(aportes|reservas|sin)mensual", fold(header.title))
    ):
        return None
    what, workbook, names = _DAILY_INSTEAD[subject]
    return Reading(
        tr(
            "{what} by month, which cannot give a day's figure; download {workbook}_YYYY.xlsx, or "
            "{series}, instead",
            what=what,
            workbook=workbook,
            series=joined(names, tr(" and ")),
        )
    )


def daily_file(file: DataFile) -> Reading | None:
    is_ddec = file.kind == "text" and _DDEC.match(file.path.name)
    return Reading(tr("the scheduled dispatch by resource (dDEC)")) if is_ddec else None


def unused(found: XmTable) -> Reading | None:
    label = _sinergox(found) or _simem(found) or _by_columns(found)
    if found.file.kind == "json" and not found.header.names:
        label = tr("{what}, with no rows", what=label or tr("a reply of XM"))
    return Reading(label) if label else None


def _sinergox(found: XmTable) -> Text | None:
    header = found.header
    is_reply = bool(found.stated) and '"Items"' in found.sample
    if not (is_reply or header.has(("Id", "Value"), "Date")):
        return None
    metric = found.named(_METRICS)
    if not found.stated and (other := _other_metric(found.file.path.stem)):
        return tr("Sinergox's {name}", name=other)
    if metric == "Gene" and "Recurso" in found.sample and not header.has("Values_code", *HOURS):
        raise InputError(
            "{file}: generation by plant needs the columns Values_code, Values_Hour01 to "
            "Values_Hour24, and Date.",
            file=found.file.name,
        )
    if metric:
        return about(tr("Sinergox's {name}", name=metric), _METRICS[metric])
    if is_reply:
        return tr("Sinergox's {name}", name=found.stated)
    if not header.has("Values_Hour01"):
        return None
    if "Recurso" in found.sample:
        if not re.match("Gene[A-Z]|Dispo|Prec|Reco|Desv|Cons|Emis", found.file.path.stem):
            _ask_for_name(found, "Gene")
        return tr("an hourly series by resource, from Sinergox")
    if _is_offered_as_predispatch(found):
        return tr(
            "an hourly series from Sinergox, which has the spot price but no pre-dispatch price"
        )
    return tr("an hourly series from Sinergox")


def _other_metric(stem: str) -> str | None:
    """The name of a metric that is neither used nor described here."""
    found = _METRIC_NAME.match(stem)
    name = re.sub("(Sistema|Embalse|Recurso|Rio)?([0-9]{4,})?$", "", found[0]) if found else ""
    is_ours = name.startswith(_USED) or get_close_matches(name, _USED, cutoff=_A_SLIP)
    return None if is_ours or name in _METRICS else name


def _simem(found: XmTable) -> Text | None:
    header = found.header
    if header.has("CodigoVariable", ("NombreVariable", "IdDataset")) and not header.has("Valor"):
        return tr("SIMEM's catalogue of variables")
    if dataset := found.named(_DATASETS):
        return about(tr("SIMEM's {name}", name=dataset), _DATASETS[dataset])
    if header.has("CodigoVariable", "Valor") and re.search(r"\bPB_(Nal|Int|Tie)\b", found.sample):
        return tr("SIMEM's spot price, which cannot stand in for the pre-dispatch")
    if found.stated:
        return tr("SIMEM's dataset {value}", value=quoted(found.stated))
    if header.has("CodigoPlanta", "Valor"):
        if header.has("FechaHora") and not header.has("CodigoVariable"):
            _ask_for_name(found, "055A4D")
        return tr("a series by plant, from SIMEM")
    return tr("a SIMEM dataset") if header.has("CodigoVariable", "Valor") else None


def _by_columns(found: XmTable) -> Text | None:
    header = found.header
    titled = tr(", titled {title}", title=quoted(header.title)) if header.title else ""
    if header.has("Fecha", "0", "23"):
        if header.has(("Recurso", "Nombre Recurso", "Código Recurso")):
            return tr(
                "an hourly table by resource{titled}, not named as real generation in kWh",
                titled=titled,
            )
        words = fold(header.title + header.sheet + found.file.path.stem)
        # Only the spot price has settlement versions, and the pre-dispatch none.
        is_settled = header.has("Version") and _is_offered_as_predispatch(found)
        if is_settled or re.search("prec(io)?(de)?bols", words):
            return tr(
                "Sinergox's hourly table of the spot price, which cannot stand in for the "
                "pre-dispatch"
            )
        return tr("a table with a column for each hour{titled}", titled=titled)
    if header.has("Fecha", "Recurso", "Código Agente"):
        is_offer = any(re.match("precio(de)?oferta", key) for key in header.keys)
        return (
            tr("offer prices by resource, from Sinergox")
            if is_offer
            else tr("a table by resource{titled}", titled=titled)
        )
    if any(re.match("pppbolsa|precio(min|max)bolsa", key) for key in header.keys):
        return tr(
            "a Sinergox dashboard of the spot price, which cannot stand in for the pre-dispatch"
        )
    return next((label for label, columns in _BY_COLUMNS.items() if header.has(*columns)), None)


def _is_offered_as_predispatch(found: XmTable) -> bool:
    return named_like(found.file.path.stem) is PREDISPATCH


def _ask_for_name(found: XmTable, name: str) -> None:
    found.file.doubt(
        "{file}: nothing says what these hourly values by plant are, so they were not read. "
        "If they are real generation, start the file's name with {name}.",
        file=found.file.name,
        name=name,
    )
