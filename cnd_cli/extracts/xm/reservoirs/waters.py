"""The SIN's reservoirs and rivers under XM's several names, and how they nest and chain.

Spellings and groups are those of XM's files. Which resource draws on which reservoir, which lies
below which, and the years, come from a language model's general knowledge, and XM has not confirmed
them. A table derived from BASINS must warn with BASINS_CAVEAT.
"""

import re
from datetime import date
from typing import NamedTuple

from cnd_cli.core.text import fold

TOTALS = frozenset({"agregadosin", "agresin", "colombia", "sistema", "sin"})


class Basin(NamedTuple):
    """A hydro resource as it offers, and the reservoirs that it draws on."""

    resource: str
    reservoirs: tuple[str, ...]
    # The next resource down the river.
    downstream: str | None = None
    # From when the system's total cannot do without it.
    since: date = date.min


BOGOTA = ("NEUSA", "SISGA", "TOMINE")
# PARATEC's own `plant` field names now a reservoir's plant, now one further down the river.
BASINS = (
    Basin("ALBAN", ("ALTOANCHICAYA",)),
    Basin("BETANIA", ("BETANIA",)),
    Basin("CALIMA", ("CALIMA",)),
    Basin("CHIVOR", ("ESMERALDA",)),
    Basin("EL QUIMBO", ("EL QUIMBO",), "BETANIA", date(2016, 1, 1)),
    Basin("GUATAPE", ("PEÑOL",), "PLAYAS"),
    Basin("GUATRON", ("MIRAFLORES", "TRONERAS"), "PORCE II"),
    Basin("GUAVIO", ("GUAVIO",)),
    Basin("ITUANGO", ("ITUANGO",), since=date(2023, 1, 1)),
    Basin("JAGUAS", ("SAN LORENZO",), "PLAYAS"),
    Basin("LA TASAJERA", ("RIOGRANDE2",), "CARLOS LLERAS"),
    Basin("MIEL I", ("AMANI",), since=date(2003, 1, 1)),
    Basin("PAGUA", (*BOGOTA, "CHUZA", "MUÑA")),
    Basin("PLAYAS", ("PLAYAS",), "SAN CARLOS"),
    Basin("PORCE II", ("PORCE II",), "PORCE III", date(2002, 1, 1)),
    Basin("PORCE III", ("PORCE III",), since=date(2012, 1, 1)),
    Basin("PRADO", ("PRADO",)),
    Basin("SALVAJINA", ("SALVAJINA",), "ITUANGO"),
    Basin("SAN CARLOS", ("PUNCHINA",)),
    Basin("SOGAMOSO", ("TOPOCORO",), since=date(2015, 1, 1)),
    Basin("URRA", ("URRA",), since=date(2001, 1, 1)),
)
BASINS_CAVEAT = (
    "Which plant draws on which reservoir, and which lies downstream, is from cnd's own table, "
    "which XM has not confirmed."
)
# The largest first: where a group is given, its members are already in it.
GROUPS = {
    "EMBALSES BOGOTA": (*BOGOTA, "CHUZA", "MUÑA"),
    "AGREGADO_BOGOTA": BOGOTA,
    "AGREGADO MIRAFLORES - TRONERAS": ("MIRAFLORES", "TRONERAS"),
}
# Peñol's trapped energy is listed like a reservoir, but cannot be drawn on.
TRAPPED = "PEÑOL (ENERG. ATRAPADA)"
_SPELLINGS = {
    "AGREGADO": "AGREGADO_BOGOTA",
    "ALTOANCH": "ALTOANCHICAYA",
    "ATRAPA": TRAPPED,
    "CALIMA1": "CALIMA",
    "EMBABOGO": "EMBALSES BOGOTA",
    "ESMERALD": "ESMERALDA",
    "MIEL1": "AMANI",
    "MIRAFLOR": "MIRAFLORES",
    "MIRATRON": "AGREGADO MIRAFLORES - TRONERAS",
    "PORCE2": "PORCE II",
    "PORCE3": "PORCE III",
    "RIOGRAN2": "RIOGRANDE2",
    "SALVAJIN": "SALVAJINA",
    "SANLOREN": "SAN LORENZO",
    "SOGAMOSO": "TOPOCORO",
    "URRA1": "URRA",
    "LAFE": "EMBALSE LA FE",
    "QUBRADON": "QUEBRADONA",
    "QUEBRADON": "QUEBRADONA",
    "SNRAFAEL": "SAN RAFAEL",
}
RESERVOIRS_SINCE = {name: basin.since for basin in BASINS for name in basin.reservoirs}
_RESERVOIRS = {fold(name): name for name in (*RESERVOIRS_SINCE, *GROUPS, *_SPELLINGS.values())} | {
    fold(spelling): name for spelling, name in _SPELLINGS.items()
}

# The main rivers, as Sinergox calls them. The others come and go over the years.
RIVERS_SINCE = {
    **dict.fromkeys(
        (
            *("A. SAN LORENZO", "ALTOANCHICAYA", "BATA", "CALIMA", "CAUCA SALVAJINA", "GRANDE"),
            *("GUADALUPE", "GUATAPE", "GUAVIO", "NARE", "PRADO", "SAN CARLOS"),
        ),
        date.min,
    ),
    **dict.fromkeys(("MIEL I", "PORCE2", "SINU URRA"), date(2004, 1, 1)),
    **dict.fromkeys(("BETANIA", "EL QUIMBO", "PORCE III", "SOGAMOSO"), date(2017, 1, 1)),
}
_RIVERS = {fold(name): name for name in RIVERS_SINCE}


def _plain(name: str) -> str:
    """One spelling, so that two files cannot make two parts of one."""
    return " ".join(filter(None, map(fold, re.split(r"[\s_.,()-]+", name)))).upper() or name


def reservoir(name: str) -> str:
    return _RESERVOIRS.get(fold(name)) or _plain(name)


def river(name: str) -> str:
    """`CP` marks a river's own basin, once a dam upstream has a series to itself."""
    return _RIVERS.get(fold(name).removesuffix("cp")) or _plain(name)


def runs_dry(name: str) -> bool:
    """Diversions and a few small rivers, whose cell XM leaves empty when they bring nothing."""
    return fold(name).startswith("desv") or fold(name) in ("blanco", "bogotanr", "chuza")


def without_overlap(names: set[str]) -> dict[str, tuple[str, ...]]:
    """The names to add up so that no water counts twice, each with the reservoirs it covers."""
    chosen: dict[str, tuple[str, ...]] = {}
    covered: set[str] = set()
    for name in (*(group for group in GROUPS if group in names), *sorted(names - set(GROUPS))):
        members = GROUPS.get(name, (name,))
        if name != TRAPPED and covered.isdisjoint(members):
            chosen[name] = members
            covered.update(members)
    return chosen
