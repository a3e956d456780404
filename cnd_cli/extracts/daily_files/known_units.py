"""config/units.yaml: the units whose names do not tell their resource."""

from functools import cache

from cnd_cli.core.catalogue.market import KnownUnit
from cnd_cli.core.errors import InputError
from cnd_cli.core.files import bundled
from cnd_cli.core.schema import Source
from cnd_cli.settings.yaml_file import read_yaml
from cnd_cli.translation.text import quoted

FORMAT_VERSION = 1
# No file of DATA has this name, so it cannot be taken for one.
FILE = "cnd:config/units.yaml"


@cache
def known_units() -> tuple[KnownUnit, ...]:
    document = read_yaml(bundled("config") / "units.yaml", FILE)
    if document["version"] != str(FORMAT_VERSION):
        raise InputError(
            "{file}: format version {value} is not one that this cnd reads ({version}). Install "
            "cnd again.",
            file=FILE,
            value=quoted(document["version"]),
            version=FORMAT_VERSION,
        )
    units = document["units"]
    return tuple(
        KnownUnit(unit, tuple(units[unit]), Source(FILE, units.lines[unit]))
        for unit in sorted(units)
    )
