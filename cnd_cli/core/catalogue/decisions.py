"""What decisiones.yaml records: authorities' decisions, and the operator's checks and notes."""

from collections.abc import Container
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from cnd_cli.core.calendar import FRIDAY, TUESDAY
from cnd_cli.core.schema import Extract, Source
from cnd_cli.translation.messages import tr


class DecisionKind(StrEnum):
    RISK_CONFIRMED = "confirmacion_riesgo"
    RISK_ENDED = "fin_riesgo"
    RATIONING_STARTED = "inicio_racionamiento"
    RATIONING_ENDED = "fin_racionamiento"
    ASSUMPTIONS_APPROVED = "aprobacion_supuestos"
    TABLE_APPROVED = "aprobacion_tabla"
    TABLE_ADJUSTED = "ajuste_tabla"


class Decision(NamedTuple):
    """Known from its own day: a result dated D reads those dated D or earlier."""

    day: date
    kind: DecisionKind
    reference: str
    # Approvals: the Monday of the week approved. None is the week after `day`'s.
    week: date | None
    # Adjustments: the new Generación Térmica Total of each day, by date.
    thermal_gwh: tuple[tuple[date, Decimal], ...]
    source: Source


DECISIONS = Extract(
    "decisiones",
    tr("What CREG and the ministry decided"),
    Decision,
    columns=(),
    key=("day", "kind", "reference"),
    folder=None,
)


VALUE_CONFIRMED = "dato_confirmado"


class ConfirmedValue(NamedTuple):
    """A doubted value that the operator has checked. It holds whenever it was written down."""

    # `dia`: the day of the value.
    day: date
    series: str
    # `valor`, as it is typed in the file of the series and in that file's unit.
    text: str
    # The same as a number, where it is one.
    value: Decimal | None
    reference: str
    source: Source


CONFIRMED_VALUES = Extract(
    "datos_confirmados",
    tr("Doubted values that the operator has checked"),
    ConfirmedValue,
    columns=(),
    key=("day", "series", "text"),
    folder=None,
)


DOCUMENT_NOTE = "nota_informe"
_ANY_DAY = range(7)
# The documents that take a note, and the days of the week that each can be dated.
NOTED_DOCUMENTS: dict[str, Container[int]] = {
    "informe-mensual": _ANY_DAY,
    "informe-martes": (TUESDAY,),
    "aviso-creg": (TUESDAY, FRIDAY),
    "supuestos-propuestos": _ANY_DAY,
    "informe-viernes": (FRIDAY,),
    "tabla-termica": _ANY_DAY,
    "informe-diario": _ANY_DAY,
}


class DocumentNote(NamedTuple):
    """What the operator has printed on one document. No figure depends on it."""

    # `dia`: the document's date.
    day: date
    document: str
    filing_number: str | None
    signer: str | None
    comment: str | None
    source: Source

    @property
    def is_of_a_possible_day(self) -> bool:
        return self.day.weekday() in NOTED_DOCUMENTS[self.document]

    def as_json(self) -> dict[str, str | None]:
        return {"filing_number": self.filing_number, "signer": self.signer, "comment": self.comment}


DOCUMENT_NOTES = Extract(
    "notas_informe",
    tr("Filing numbers, signers and comments for documents"),
    DocumentNote,
    columns=(),
    key=("day", "document"),
    folder=None,
)
