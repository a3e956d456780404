# The thermal programme (annex 3 of CREG 155/2014, as set by CREG 209/2020).
# The annex names no model, so only the first value is law. The rest are this model's own:
# `python -m benchmarks.backtest` measures them and repeats the fits.

thermal.decimals:
  description: The decimals of each day's Generación Térmica Total, in GWh.
  reference: CREG 209/2020, annex 3, section 3
  type: integer
  low: 0
  high: 6
  values: {2020-10-29: 3}

thermal.hydro_min_gwh:
  description: The least that hydro plants generate in a day, which thermal cannot displace.
  reference: A reading of annex 3, section 3, which sets none
  type: decimal
  unit: GWh a day
  low: 0
  values: {2020-10-29: 0}

thermal.hydro_max_gwh:
  description: The most that hydro plants can generate in a day. Demand beyond it is refused.
  reference: A check on the inputs; 400 GWh is 16,667 MW all day, above the SIN's hydro fleet
  type: decimal or null
  unit: GWh a day
  low: 0
  values: {2020-10-29: 400}

thermal.oldest_volume_days:
  description: The oldest volume from which a table may start.
  reference: A check on the inputs
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 14}

thermal.scenario_inflow_pct:
  description: How far the drier and the wetter tables move the inflows.
  reference: A choice of this model
  type: decimal
  unit: "%"
  low: 0
  high: 100
  values: {2020-10-29: 20}

thermal.mean_error_pp:
  description: The mean absolute error of the volume projected ten days on.
  reference: The backtest on the Fridays from 2025-08-22 to 2026-07-10, given only thermal
  type: decimal
  unit: points of capacity
  low: 0
  high: 100
  values: {2020-10-29: 1.43}

thermal.error_band_pp:
  description: The error ten days on that four Fridays in five stayed within. It grows by the day.
  reference: The backtest on the Fridays from 2025-08-22 to 2026-07-10, given only thermal
  type: decimal
  unit: points of capacity
  low: 0
  high: 100
  values: {2020-10-29: 2.3}

forecast.inflow_recent_days:
  description: The days whose share of the historical mean starts the inflow forecast.
  reference: A choice of this model; one day alone is too often revised
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 3}

forecast.inflow_base_days:
  description: The days whose share of the historical mean the inflow forecast fades to.
  reference: The best of 28, 56, 90 and 120 on XM's inflows from 2019-01-01 to 2025-07-14
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 56}

forecast.inflow_first_weight:
  description: The part of the recent anomaly that is left on the first day ahead.
  reference: Least squares on XM's inflows from 2019-01-01 to 2025-07-14
  type: decimal
  low: 0
  high: 1
  values: {2020-10-29: 0.74}

forecast.inflow_daily_fade:
  description: The part of the anomaly that passes from each day ahead to the next.
  reference: Least squares on XM's inflows from 2019-01-01 to 2025-07-14
  type: decimal
  low: 0
  high: 1
  values: {2020-10-29: 0.85}

forecast.mean_smoothing_days:
  description: The days on each side over which the historical mean is averaged; 0 for none.
  reference: A choice of this model; XM's mean moves in monthly steps, and rivers do not
  type: integer
  unit: days
  low: 0
  high: 60
  values: {2020-10-29: 15}

forecast.loss_level_days:
  description: The days whose mean residual sets the level of the losses.
  reference: A choice of this model
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 14}

forecast.loss_slope_days:
  description: The days over which the residual is regressed on inflows; 0 for level losses.
  reference: A choice of this model
  type: integer
  unit: days
  low: 0
  high: 3660
  values: {2020-10-29: 90}

forecast.loss_slope_least_days:
  description: With fewer days than this, no slope is fitted.
  reference: A choice of this model
  type: integer
  unit: days
  low: 2
  values: {2020-10-29: 21}

forecast.capacity_jump_pct:
  description: A day's change of capacity beyond which its residual is no loss, and is left out.
  reference: A choice of this model; about 17 GWh, less than a usual day's losses
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2020-10-29: 0.1}

forecast.demand_days:
  description: The days averaged, by type of day, for demand and other generation.
  reference: A choice of this model
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 28}

forecast.thermal_days:
  description: The days averaged for thermal generation until Monday, where none is programmed.
  reference: A choice of this model
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 7}

track.thermal_tolerance_pct:
  description: How far real thermal generation may fall behind the programme and be on course.
  reference: A reading of annex 3, section 4, which leaves the judgement to MME and CREG
  type: decimal
  unit: "% of the energy programmed so far"
  low: 0
  high: 100
  values: {2020-10-29: 5}

track.volume_tolerance_pp:
  description: How far the reservoir may stray from its projection and be on course.
  reference: A reading of annex 3, section 4, which leaves the judgement to MME and CREG
  type: decimal
  unit: points of capacity
  low: 0
  high: 100
  values: {2020-10-29: 0.25}
