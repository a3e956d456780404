"""`rios`, from config/xm, for the rivers whose flows are there."""

from collections.abc import Sequence
from typing import Any

from cnd_cli.core.catalogue.market import ChainPlant
from cnd_cli.core.catalogue.study import FLOWS, MEAN_FLOWS, River
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Source
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.xm.flows import FlowTable
from cnd_cli.extracts.xm.names import known_names, listed_names, spellings

_CONFIG = Source("config/xm/rivers.yaml")


def rivers(context: Context, typed: Sequence[River], plants: Sequence[ChainPlant]) -> list[River]:
    """Your own rios is completed only with rivers that XM's own files bring."""
    files = {table.found.file.name for table in context.pieces(FlowTable)}
    if typed and not files:
        return list(typed)
    data = context.data.tolerant()
    flows: list[Any] = [*data.rows(FLOWS), *data.rows(MEAN_FLOWS)]
    known = {
        name_key(spelling): entry
        for name, entry in known_names("rivers").get("series", {}).items()
        for spelling in spellings(name)
    }
    given = {name_key(name): name for name in sorted({row.river for row in flows})}
    wanted = {row.river for row in flows if not typed or row.source.file in files}
    said = {name_key(name) for row in typed for name in (row.river, row.part_of) if name}
    plant_names = {name_key(plant.plant): plant.plant for plant in plants}
    # Such an older series still holds the rivers that XM has since split from it.
    whole = {name_key(row.river) for row in typed} & {k for k in known if "replaced_by" in known[k]}
    rows, left_out = [], []
    for key in sorted(set(map(name_key, wanted)) - said):
        entry = known.get(key, {})
        older = name_key(entry.get("part_of", ""))
        if name_key(entry.get("replaced_by", "")) in given or older in whole:
            continue
        if plant := plant_names.get(name_key(entry.get("plant", ""))):
            rows.append(River(given[key], plant, given.get(older), _CONFIG))
        else:
            left_out.append(given[key])
    if rows:
        context.doubt(
            "Which plant each river reaches is from cnd's own table, which XM has not confirmed. "
            "Rows of rios take its place."
        )
    if left_out and (rows or typed):
        context.doubt(
            "The flows of {names} reach no plant of the study, and are left out. A row of rios "
            "would name the plant.",
            names=listed_names(left_out),
        )
    fed = {name_key(row.plant) for row in (*typed, *rows)}
    usually_fed = {name_key(entry["plant"]) for entry in known.values()}
    if rows and (dry := (usually_fed & plant_names.keys()) - fed):
        context.doubt(
            "No file has the flows of the rivers of {names}, which so get water only from plants "
            "upstream. Add recent flows.",
            names=listed_names(plant_names[key] for key in dry),
        )
    return [*typed, *rows]
