"""The study's cascades where there is no cadenas: config/xm's layout, with XM's factors."""

from collections.abc import Collection
from decimal import Decimal
from functools import cache

from cnd_cli.core.catalogue.market import ChainPlant
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind, Source
from cnd_cli.energy.chains import MW_M3S_PER_GWH_MM3
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.xm import paratec, waters
from cnd_cli.extracts.xm.names import known_names, listed_names, spellings
from cnd_cli.extracts.xm.plants.resource_list import NAME, ResourceList

_HEADER, *_ALIASES = spellings("Factor de Conversión", "Factor de Conversión [MW/m3/s]")
_FACTOR = Column(_HEADER, Kind.NUMBER, "MW/(m3/s)", "", Blank.NONE, high=360, aliases=(*_ALIASES,))
_CONFIG = Source("config/xm/plants.yaml")
_Factor = tuple[Decimal, Source]


def has_factors(context: Context) -> bool:
    return bool(context.pieces(paratec.ReservoirInfo) or _lists(context))


def cascades(context: Context, rated: Collection[str]) -> list[ChainPlant]:
    """The plants with a reservoir in PARATEC or a folded name in `rated`, and all below them."""
    known = known_names("plants").get("cascades", {})
    below = {basin.resource: basin.downstream for basin in waters.basins()}
    below |= {name: entry.get("downstream") for name, entry in known.items()}
    chains = paratec.chain_factors(context) if context.pieces(paratec.ReservoirInfo) else {}
    stated = {name: (Decimal(e["factor"]), _CONFIG) for name, e in known.items() if "factor" in e}
    stated |= _listed_factors(context, below)

    def down_from(name: str) -> list[str]:
        following = below[name]
        return [following, *down_from(following)] if following else []

    @cache
    def factor(name: str) -> _Factor | None:
        """PARATEC's comes first, since XM counts each reservoir's GWh with it."""
        lower = [found[0] for other in down_from(name) if (found := factor(other))]
        if name in chains and len(lower) == len(down_from(name)):
            own = chains[name][0] * MW_M3S_PER_GWH_MM3 - sum(lower)
            if own > 0:
                return own, chains[name][1]
        return stated.get(name)

    heads = [name for name in below if name in chains or fold(name) in rated]
    rows = []
    for name in sorted({plant for head in heads for plant in (head, *down_from(head))}):
        mw_m3s, source = factor(name) or (None, _CONFIG)
        rows.append(ChainPlant(name, name, None, mw_m3s, below[name], True, source=source))
    context.doubt(
        "With no cadenas file, the study's cascades are worked out from XM's files. {caveat}",
        caveat=waters.BASINS_CAVEAT,
    )
    if ours := [row.plant for row in rows if row.factor_mw_m3s and row.source == _CONFIG]:
        context.doubt(
            "No file gives the conversion factor of {names}, so cnd's own figures are used. "
            "Listado_Recursos_Generacion.xlsx has today's.",
            names=listed_names(ours),
        )
    return rows


def _lists(context: Context) -> list[ResourceList]:
    return [p for p in context.pieces(ResourceList) if p.found.header.has(_FACTOR.names)]


def _listed_factors(context: Context, plants: Collection[str]) -> dict[str, _Factor]:
    """Only these plants' rows are read: another kind of plant has no factor in this unit."""
    usual = {fold(name): name for name in plants}
    factors = {}
    for piece in _lists(context):
        table = piece.found.table
        table = table.where([fold(as_text(name)) in usual for name in table.cells(NAME.names)])
        for name, value, line in zip(*table.read(NAME, _FACTOR), table.lines, strict=True):
            if value:
                factors[usual[fold(name)]] = (value, Source(table.origin.file, line))
    return factors
