"""A plant's type and dispatch as bits, so that millions of rows can carry their own."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.extracts.xm.names import spellings

HYDRO, THERMAL, OTHER, CENTRAL, MINOR = 1, 2, 4, 8, 16
TYPED, DISPATCHED = HYDRO | THERMAL | OTHER, CENTRAL | MINOR


def optional(*names: str, kind: Kind = Kind.TEXT) -> Column:
    return Column(names[0], kind, blank=Blank.NONE, aliases=spellings(*names)[1:])


def _by_start(starts: dict[int, tuple[str, ...]], otherwise: int = 0) -> Callable[[Any], int]:
    def bits(text: str | None) -> int:
        word = fold(text or "")
        found = (bit for bit in starts if word.startswith(starts[bit]))
        return next(found, otherwise) if word else 0

    return bits


TYPE = optional("Values_Type", "Tipo Generación", "Tipo de Generación")
FUEL = optional("Combustible", "Combustible por defecto")
_DISPATCH = optional("Values_Disp", "Tipo Despacho", "Tipo de Despacho", "TipoDespachoRecurso")
_FOSSIL = ("gas", "carb", "acpm", "combust", "fuel", "jet", "quero", "kero", "mezcla", "crudo")
_UNSAID = ("sin", "no", "na", "nd", "null")
# The last two columns speak only where the first two are silent.
COLUMNS = (
    (TYPE, _by_start({HYDRO: ("hidr",), THERMAL: ("term", "trm"), 0: _UNSAID}, OTHER)),
    (_DISPATCH, _by_start({MINOR: ("no", "nd"), CENTRAL: ("desp", "dc", "central")})),
    (FUEL, _by_start({HYDRO: ("agua",), THERMAL: _FOSSIL, OTHER: ("rad", "viento", "bagazo")})),
    (optional("Es Menor"), _by_start({MINOR: ("s",)})),
)


def completed(own: Any, other: Any) -> Any:
    """`own`, with the type or the dispatch that it lacks from `other`. Numbers or arrays."""
    for mask in (TYPED, DISPATCHED):
        own = own | (other & mask) * (own & mask == 0)
    return own


def of_texts(texts: Iterable[str | None]) -> int:
    """From one row's cells in COLUMNS."""
    return reduce(completed, (bits(text) for (_, bits), text in zip(COLUMNS, texts, strict=True)))


def is_hydro(traits: int) -> bool:
    return bool(traits & HYDRO)


def is_thermal(traits: int) -> bool:
    """Only a centrally dispatched plant offers, and so can be made to generate more."""
    return traits & (THERMAL | MINOR) == THERMAL
