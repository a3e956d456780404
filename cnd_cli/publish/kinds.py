"""The documents that exist, the formats that they take, and who issues them."""

import os
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from cnd_cli.core.calendar import FRIDAY, MONDAY, monday_after, weekday_of
from cnd_cli.core.errors import InputError
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Language, Text

ISSUER_VARIABLE = "CND_ISSUER"
DEMO_ISSUER = "Demostración con datos sintéticos"


class DocumentKind(StrEnum):
    """In the order of a day's publications. The values serve as file names."""

    MONTHLY = "informe-mensual"
    TUESDAY = "informe-martes"
    NOTICE = "aviso-creg"
    ASSUMPTIONS = "supuestos-propuestos"
    FRIDAY = "informe-viernes"
    THERMAL_TABLE = "tabla-termica"
    DAILY = "informe-diario"

    @property
    def heading(self) -> Text:
        """The document's title. `title` itself is a method of every string."""
        return _HEADINGS[self]


class PlanningKind(StrEnum):
    """Documents that are written on request, and are never due or archived."""

    STUDY = "estudio"
    COMPARISON = "comparacion"
    SENDA = "propuesta-senda"

    @property
    def heading(self) -> Text:
        return _HEADINGS[self]


_HEADINGS = {
    PlanningKind.STUDY: tr("Energy study"),
    PlanningKind.COMPARISON: tr("Comparison of cases"),
    PlanningKind.SENDA: tr("Proposed reference senda"),
    DocumentKind.MONTHLY: tr("Monthly report"),
    DocumentKind.TUESDAY: tr("Tuesday report"),
    DocumentKind.NOTICE: tr("Notice to CREG"),
    DocumentKind.ASSUMPTIONS: tr("Proposed assumptions"),
    DocumentKind.FRIDAY: tr("Friday report"),
    DocumentKind.THERMAL_TABLE: tr("Total thermal generation"),
    DocumentKind.DAILY: tr("Daily report"),
}

# What CND publishes on the web, and under which article. The rest goes to CREG or MME alone.
PUBLIC_KINDS = {
    DocumentKind.MONTHLY: "CREG 209/2020 art. 4.i",
    DocumentKind.TUESDAY: "CREG 209/2020 art. 4.ii and 4.iii",
    DocumentKind.FRIDAY: "CREG 209/2020 art. 4.iii",
}


def week_of_table(day: date) -> date:
    """The Monday of the table dated `day`. Before Friday it is a late one, for its own week."""
    return monday_after(day) if day.weekday() >= FRIDAY else weekday_of(day, MONDAY)


class FileFormat(StrEnum):
    """The values are the files' extensions."""

    HTML = "html"
    PDF = "pdf"
    XLSX = "xlsx"
    CSV = "csv"
    JSON = "json"


@dataclass(frozen=True)
class Style:
    language: Language = "es"
    # Empty for none: the document then says that it is unofficial.
    issuer: str = ""


@dataclass(frozen=True)
class Correction:
    """What a later revision says of the one before. The first publication is revision 1."""

    revision: int
    # One sentence for each thing corrected.
    corrects: tuple[Text, ...] = ()


def default_issuer() -> str:
    """The name in CND_ISSUER, or else the one in config/publication.yaml."""
    from cnd_cli.core.files import bundled
    from cnd_cli.settings.yaml_file import read_yaml

    if issuer := os.environ.get(ISSUER_VARIABLE, "").strip():
        return issuer
    name = "config/publication.yaml"
    settings = read_yaml(bundled("config") / "publication.yaml", name) or {}
    if not isinstance(settings, dict) or not isinstance(settings.get("issuer") or "", str):
        raise InputError("{file}: write the name on one line, as `issuer: Name`.", file=name)
    return str(settings.get("issuer") or "")
