"""The one catalogue of extracts. It drives the readers, `cnd init`, `cnd check` and the docs."""

from typing import Any

from cnd_cli.core.catalogue import decisions, market, outlook, planning, study, weekly, xm
from cnd_cli.core.catalogue.measures import gas, menu, settlement, spot
from cnd_cli.core.schema import Extract

# In the order in which they are listed: as defined, but each measure's alphabetically.
_DEFINED = (
    *(item for m in (weekly, decisions, planning, outlook, market) for item in vars(m).items()),
    *(item for m in (gas, menu, settlement, spot) for item in sorted(vars(m).items())),
    *vars(study).items(),
    *vars(xm).items(),
)
CATALOGUE: dict[str, Extract[Any]] = {e.name: e for _, e in _DEFINED if isinstance(e, Extract)}
