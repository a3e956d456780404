"""Extracts of the thermal programme and the senda proposal."""
