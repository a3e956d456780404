"""The Cantidad Máxima a Embalsar of one day: annex 3, sections 4 and 5."""

from cnd_cli.storage.maximum.quantity import maximum_storage
from cnd_cli.storage.maximum.result import MaximumStorage, ResourceStorage

__all__ = ["MaximumStorage", "ResourceStorage", "maximum_storage"]
