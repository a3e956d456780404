"""Finds the words that only an operator understands."""

import re

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.sent import SENT

# Tables whose names are also plain words in a document.
_PLAIN = {"en": {"senda"}}
_PLAIN["es"] = _PLAIN["en"] | {
    *("predespacho", "mantenimientos", "decisiones", "supuestos", "escenario", "ofertas"),
    *("disponibilidad", "unidades", "embalses", "cadenas", "restricciones", "eficiencias"),
    *("obligaciones", "asignaciones", "configuraciones", "consignaciones", "contratos"),
    *("plantas", "arranques", "combustibles", "reservas", "niveles", "caudales", "archivo"),
}
_TYPED = (
    r"`|\[\[|\]\]|--[a-z]|\bDATA\b|\bcnd\b|\w_\w|\b[a-z]+\.[a-z]{3,}\b|\.(?:csv|txt|yaml)\b"
    r"|\b(?:line|línea) \d|publications/|\b(?:Termica|Hidraulica|Periodo|Configuracion|OFEI\w*)\b"
    r"|\b(?:files?|folders?|archive|carpeta|filas?)\b"
)


def operator_words(text, language):
    tables = "|".join({*CATALOGUE, *SENT} - _PLAIN[language])
    return [
        text[max(0, found.start() - 40) : found.end() + 40]
        for found in re.finditer(rf"{_TYPED}|\b(?:{tables})\b", text)
    ]
