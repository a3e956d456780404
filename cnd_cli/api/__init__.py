"""cnd from Python: a function for each command, which gives what its `--format json` prints.

Nothing is printed, and no cnd.yaml is looked for. Errors derive from CndError.
"""

from cnd_cli.api.arguments import Day, RuleSet, load
from cnd_cli.api.computing import (
    assumptions,
    compare,
    dispatch,
    evaluate,
    eve,
    gas_rationing,
    menu,
    outlook,
    replay,
    rules,
    senda_calendar,
    senda_propose,
    senda_verify,
    spot_cap,
    storage,
    study,
    thermal,
    thermal_table,
    track,
)
from cnd_cli.api.extracts import check, fetch, init_day
from cnd_cli.api.publishing import export, reprocess, run, send, status, verify
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, InputError, MissingDataError, ServiceError, UsageError

__all__ = [
    "CndError",
    "Dataset",
    "Day",
    "InputError",
    "MissingDataError",
    "RuleSet",
    "ServiceError",
    "UsageError",
    "assumptions",
    "check",
    "compare",
    "dispatch",
    "evaluate",
    "eve",
    "export",
    "fetch",
    "gas_rationing",
    "init_day",
    "load",
    "menu",
    "outlook",
    "replay",
    "reprocess",
    "rules",
    "run",
    "send",
    "senda_calendar",
    "senda_propose",
    "senda_verify",
    "spot_cap",
    "status",
    "storage",
    "study",
    "thermal",
    "thermal_table",
    "track",
    "verify",
]
