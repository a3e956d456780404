"""The one catalogue of extracts. It drives the readers, `cnd init`, `cnd check` and the docs."""

from typing import Any

from cnd_cli.core.catalogue import decisions, market, measures, outlook, planning, weekly, xm
from cnd_cli.core.schema import Extract

CATALOGUE: dict[str, Extract[Any]] = {
    extract.name: extract
    for module in (weekly, decisions, planning, outlook, market, measures, xm)
    for extract in vars(module).values()
    if isinstance(extract, Extract)
}
