"""The Cantidad Máxima a Embalsar of one day: annex 3, sections 4 and 5."""

from cnd_cli.storage.maximum.quantity import MaximumStorage, ResourceStorage, maximum_storage

__all__ = ["MaximumStorage", "ResourceStorage", "maximum_storage"]
