# Energía Vendida y Embalsada.

eve.monthly_cap_cop_kwh:
  description: The most of a positive ΔPEVE that demand pays in one month.
  reference: CREG 209/2020 art. 8, g.3.b
  type: decimal
  unit: COP/kWh
  low: 0
  values: {2020-10-29: 5}
