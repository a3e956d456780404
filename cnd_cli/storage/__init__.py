"""The energy balance, the thermal table, the senda, maximum storage and EVE."""
