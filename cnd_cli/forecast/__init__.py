"""Forecasts of demand, inflows and losses, for the thermal programme and the senda."""
