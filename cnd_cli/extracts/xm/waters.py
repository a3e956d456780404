"""The SIN's rivers and reservoirs as config/xm lists them, read on first use."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from cnd_cli.core.names import fold
from cnd_cli.extracts.xm.names import known_names, spellings
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_FILLERS = "(?:total|agregado|agre|embalses?|aportes|del?|interconectado|general)*"
_SYSTEM = re.compile(f"(?:{_FILLERS}(?:sin|sistema|nacional|colombia|system))+{_FILLERS}")
_SUM = re.compile(r"(?i)\W*(?:sub|gran |grand )?(?:total(?:es)?|suma)(?![^\W_])")
BASINS_CAVEAT = tr(
    "Which plant draws on which reservoir, and which lies downstream, is from cnd's own table, "
    "which XM has not confirmed."
)


def is_system(name: str) -> bool:
    """Such as AGREGADO_SIN or Total nacional. AGREGADO alone is Bogotá's group."""
    return bool(_SYSTEM.fullmatch(fold(name)))


def is_a_sum(name: str) -> bool:
    """The system's figure, or a total that may be of only some parts."""
    return is_system(name) or bool(_SUM.match(name))


class Water(NamedTuple):
    """A river or a reservoir. rivers.yaml explains the fields."""

    gwh: float
    since: date
    required: date
    dry: bool


class Basin(NamedTuple):
    """A hydro resource as it offers. What is derived from it must warn with BASINS_CAVEAT."""

    resource: str
    reservoirs: list[str]
    downstream: str | None = None


@dataclass(frozen=True, eq=False)
class Roster:
    noun: Text
    waters: dict[str, Water]
    groups: dict[str, list[str]]
    by_spelling: dict[str, str]

    def name(self, written: str) -> str:
        """One spelling, so that two files cannot make two parts of one."""
        plain = " ".join(filter(None, map(fold, re.split(r"[\s_.,()-]+", written)))).upper()
        return self.by_spelling.get(fold(written).removesuffix("cp")) or plain or written

    def runs_dry(self, name: str) -> bool:
        return name.startswith("DESV") or (name in self.waters and self.waters[name].dry)

    def without_overlap(self, names: Collection[str]) -> dict[str, list[str]]:
        """The names to add up so that no water counts twice, each with the parts that it covers."""
        chosen: dict[str, list[str]] = {}
        covered: set[str] = set()
        for group, members in self.groups.items():
            if group in names and members and covered.isdisjoint(members):
                chosen[group] = members
                covered.update(members)
        return chosen | {n: [n] for n in sorted(names) if n not in covered and n not in self.groups}


@cache
def roster(are_reservoirs: bool) -> Roster:
    noun = tr("reservoirs") if are_reservoirs else tr("rivers")
    parts = known_names(noun.en)["parts"]
    waters = {
        name: Water(
            float(entry.get("gwh", 0)),
            date.fromisoformat(entry.get("since", str(date.min))),
            date.fromisoformat(entry.get("required", str(date.max))),
            entry.get("dry") == "true",
        )
        for name, entry in parts.items()
    }
    groups = {name: entry["members"] for name, entry in parts.items() if "members" in entry}
    by_spelling = {
        fold(spelling): name
        for name, entry in parts.items()
        for spelling in spellings(name, *entry.get("also", ()))
    }
    return Roster(noun, waters, groups, by_spelling)


@cache
def basins() -> list[Basin]:
    return [Basin(name, **entry) for name, entry in known_names("reservoirs")["basins"].items()]


def plant_of_reservoir() -> dict[str, str]:
    """The resource that first takes the water of each reservoir, and of each group."""
    plants = {name: basin.resource for basin in basins() for name in basin.reservoirs}
    groups = roster(are_reservoirs=True).groups
    return plants | {group: plants[members[0]] for group, members in groups.items() if members}
