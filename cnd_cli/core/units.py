"""Conversions between units of energy."""

KWH_PER_MWH = 1000
MWH_PER_GWH = 1000
KWH_PER_GWH = KWH_PER_MWH * MWH_PER_GWH
