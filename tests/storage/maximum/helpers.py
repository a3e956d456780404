from datetime import timedelta
from decimal import Decimal

from cnd_cli.core.catalogue.market import CHAINS, RESERVOIRS, ChainPlant, Reservoir
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Source
from cnd_cli.storage.maximum import maximum_storage
from tests.dispatch.helpers import DAY

HEADER = "Fecha,Recurso,Volumen_GWh,NEP_GWh,CEN_MW\n"


def level(name, volume_gwh, nep_gwh=0, cen_mw=100, days_before=1):
    figures = (Decimal(str(value)) for value in (volume_gwh, nep_gwh, cen_mw))
    return Reservoir(DAY - timedelta(days_before), name, *figures, None, Source("embalses.csv", 2))


def plant(name, resource, gwh_mm3=None, downstream=None, mw_m3s=None):
    factors = (None if value is None else Decimal(str(value)) for value in (gwh_mm3, mw_m3s))
    return ChainPlant(name, resource, *factors, downstream, None, Source("cadenas.csv", 2))


def store(rules, day, total_gwh, levels, chains=(), undelivered_gwh=None):
    data = Dataset.of({RESERVOIRS: levels, CHAINS: chains})
    return maximum_storage(data, rules, day, Decimal(str(total_gwh)), undelivered_gwh or {})


def withheld(result):
    return {resource.name: float(resource.withheld_gwh) for resource in result.resources}
