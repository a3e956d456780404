# The energy study of article 5: XM's assumptions, and the choices of our method.

study.weeks:
  description: The weeks that a study reports, unless it is given others.
  reference: CREG 209/2020 art. 5, paragraph 1.v; 18 months are 78 weeks in XM's study
  type: integer
  unit: weeks
  low: 1
  high: 520
  values: {2020-10-29: 78}

study.tail_weeks:
  description: The weeks solved after the reported ones, so that the water left has a value.
  reference: XM's senda workbook of winter 2026
  type: integer
  unit: weeks
  low: 0
  high: 520
  values: {2026-04-27: 52}

study.factor_pct:
  description: The share of its conversion factor that a hydro plant yields.
  reference: XM's senda workbook of winter 2026
  type: decimal
  unit: "%"
  low: 1
  high: 100
  values: {2026-04-27: 95}

study.deficit_cop_kwh:
  description: The cost of demand that is not served.
  reference: XM's senda workbook of winter 2026; UPME's fourth step of rationing
  type: decimal
  unit: COP/kWh
  low: 1
  high: 1000000
  values: {2026-04-27: 15191.83}

study.car_penalty_cop_kwh:
  description: Paid on each Sunday for each kWh by which the aggregate level is under the CAR.
  reference: XM's senda workbook of winter 2026; UPME's first step of rationing
  type: decimal
  unit: COP/kWh
  low: 0
  high: 1000000
  values: {2026-04-27: 2413}

study.minimum_penalty_cop_kwh:
  description: Paid on each Sunday for each kWh by which a reservoir is under its minimum level.
  reference: Our choice, as XM's workbook gives none; the same as the CAR's
  type: decimal
  unit: COP/kWh
  low: 0
  high: 1000000
  values: {2026-04-27: 2413}

study.alert_penalty_cop_kwh:
  description: Paid on each Sunday for each kWh by which a reservoir is under its alert level.
  reference: Our choice, as XM's workbook gives none; a little above the dearest thermal plant
  type: decimal
  unit: COP/kWh
  low: 0
  high: 1000000
  values: {2026-04-27: 1300}

study.discount_pct:
  description: The rate at which later costs count for less.
  reference: Our choice, as XM's workbook gives none
  type: decimal
  unit: "% a year"
  low: 0
  high: 100
  values: {2026-04-27: 8}

study.openings:
  description: The equally likely inflows that the policy weighs in each week.
  reference: Our choice
  type: integer
  low: 2
  high: 100
  values: {2026-04-27: 10}

study.stop_rise_pct:
  description: The policy has converged once its bound rises by no more in study.stop_iterations.
  reference: Our choice
  type: decimal
  unit: "%"
  low: 0
  high: 100
  values: {2026-04-27: 1}

study.stop_iterations:
  description: The last iterations over which that rise is measured, or two a reservoir if more.
  reference: Our choice
  type: integer
  low: 1
  high: 10000
  values: {2026-04-27: 10}

study.min_iterations:
  description: The iterations before which the policy is never taken to have converged.
  reference: Our choice
  type: integer
  low: 1
  high: 10000
  values: {2026-04-27: 40}

study.max_iterations:
  description: The iterations after which the policy stops, and says that it has not converged.
  reference: Our choice
  type: integer
  low: 1
  high: 10000
  values: {2026-04-27: 1000}
