# The transition menu, a draft. A period is named by the year in which it starts.

menu.resolution:
  description: The draft's name.
  reference: Draft CREG 701 118/2026
  type: text
  values: {2026-02-17: CREG 701 118/2026}

menu.horizon_months:
  description: The monthly payments in each present value.
  reference: Draft CREG 701 118/2026 art. 3.1
  type: integer
  unit: months
  low: 1
  high: 1200
  values: {2026-02-17: 60}

menu.critical_months:
  description: The last months of the horizon, in which the OEF are called.
  reference: Draft CREG 701 118/2026 art. 3.1
  type: integer
  unit: months
  low: 0
  high: 1200
  values: {2026-02-17: 6}

menu.spot_share_pct:
  description: The demand that buys in the spot market, and so pays the scarcity price.
  reference: Draft CREG 701 118/2026 art. 3.2
  type: decimal
  unit: "%"
  low: 0
  high: 100
  values: {2026-02-17: 15}

menu.discount_rate_pct:
  description: The monthly discount rate.
  reference: Draft CREG 701 118/2026 art. 3.3
  type: decimal
  unit: "% a month"
  low: 0
  high: 100
  values: {2026-02-17: 0.8165}

menu.tolerance_usd:
  description: How far apart the two present values may be.
  reference: Draft CREG 701 118/2026 art. 3.5
  type: decimal
  unit: USD
  low: 0
  values: {2026-02-17: 0.001}

menu.oef_period:
  description: The period whose monthly OEF weigh the payments.
  reference: Draft CREG 701 118/2026 art. 3.3
  type: integer
  unit: year
  low: 1900
  high: 2198
  values: {2026-02-17: 2025}

menu.period_first_month:
  description: The month in which a period of the Cargo por Confiabilidad starts.
  reference: A reading of draft CREG 701 118/2026; periods run from December to November
  type: integer
  unit: month
  low: 1
  high: 12
  values: {2026-02-17: 12}

menu.short_first_period:
  description: The first period of the short menu.
  reference: Draft CREG 701 118/2026 art. 1
  type: integer
  unit: year
  low: 1900
  high: 2198
  values: {2026-02-17: 2025}

menu.long_first_period:
  description: OEF that start in this period or later take the long menu.
  reference: Draft CREG 701 118/2026 art. 2
  type: integer
  unit: year
  low: 1900
  high: 2198
  values: {2026-02-17: 2028}

menu.short_notice_days:
  description: ASIC's time to give the short menu's charges, from entry into force.
  reference: Draft CREG 701 118/2026 art. 1.b.i
  type: integer
  unit: business days
  low: 0
  high: 366
  values: {2026-02-17: 5}

menu.long_notice_days:
  description: ASIC's time to give the long menu's charges, from entry into force.
  reference: Draft CREG 701 118/2026 art. 2.b.i
  type: integer
  unit: business days
  low: 0
  high: 366
  values: {2026-02-17: 10}

menu.reply_days:
  description: An agent's time to accept, from ASIC's notice.
  reference: Draft CREG 701 118/2026 arts. 1.b.ii and 2.b.ii
  type: integer
  unit: business days
  low: 0
  high: 366
  values: {2026-02-17: 10}
