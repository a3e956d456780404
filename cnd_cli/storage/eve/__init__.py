"""Energía Vendida y Embalsada: storage from day to day, its ledger and its settlement."""

from cnd_cli.storage.eve.daily import DailyStorage, daily_storage
from cnd_cli.storage.eve.net import NetStored
from cnd_cli.storage.eve.statement import EveStatement, eve_statement

__all__ = ["DailyStorage", "EveStatement", "NetStored", "daily_storage", "eve_statement"]
