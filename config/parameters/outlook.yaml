# The outlook's method. No law sets these, and none is a coefficient: those are fitted at each call.

outlook.least_history_days:
  description: The days with a level and inflows under which the outlook is refused.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: days
  low: 500
  high: 36500
  values: {2020-10-29: 1000}

outlook.advised_history_years:
  description: The history that a refusal's `cnd fetch` line asks for.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: years
  low: 3
  high: 50
  values: {2020-10-29: 10}

outlook.oldest_level_days:
  description: How long before the date the last known level may be.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 35}

outlook.bridged_gap_days:
  description: The longest gap in the history that a straight line crosses.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: days
  low: 0
  high: 31
  values: {2020-10-29: 7}

outlook.unlikely_level_pp:
  description: A level this far from the median of its week is set aside.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: points
  low: 1
  high: 100
  values: {2020-10-29: 4}

outlook.unlikely_inflow_ratio:
  description: Inflows this many times over or under the median of their week, or quarter, are set aside.
  reference: A choice of method, made on the years to 2022
  type: decimal
  low: 2
  high: 1000
  values: {2020-10-29: 4}

outlook.capacity_jump_pct:
  description: A day's change of capacity from which the step in the level is not learnt from.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: "% of useful capacity"
  low: 0
  high: 100
  values: {2020-10-29: 0.3}

outlook.middle_level_pct:
  description: The level at which the scale of the fit is not stretched.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: "% of useful capacity"
  low: 0
  high: 100
  values: {2020-10-29: 60}

outlook.stretch_width_pp:
  description: Without ONI, a point this far from the middle level counts about 1.5 times in the fit.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: points
  low: 10
  high: 10000
  values: {2020-10-29: 26}

outlook.season_waves:
  description: The pairs of sine and cosine that draw the season.
  reference: A choice of method, made on the years to 2022
  type: integer
  low: 1
  high: 6
  values: {2020-10-29: 2}

outlook.change_days:
  description: The spans over which the level's change is a predictor.
  reference: A choice of method, made on the years to 2022
  type: integers
  unit: days
  low: 1
  high: 120
  values: {2020-10-29: [1, 3, 7, 28]}

outlook.inflow_days:
  description: The spans over which the mean logarithm of inflows is a predictor.
  reference: A choice of method, made on the years to 2022
  type: integers
  unit: days
  low: 1
  high: 120
  values: {2020-10-29: [1, 3, 14, 90]}

outlook.oni_published_day:
  description: The day of the second month after its own from which an ONI is taken as out.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: day of the month
  low: 1
  high: 28
  values: {2020-10-29: 10}

outlook.oni_behind_months:
  description: How many months the oni table may lag and still be used.
  reference: A choice of method, made on the years to 2022
  type: integer
  unit: months
  low: 0
  high: 12
  values: {2020-10-29: 2}

outlook.oni_limit_c:
  description: The ONI, of either sign, beyond which a stronger event adds nothing.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: °C
  low: 0.1
  high: 5
  values: {2020-10-29: 1.5}

outlook.ridge:
  description: The penalty on each standardised predictor but the season.
  reference: A choice of method, made on the years to 2022
  type: decimal
  low: 0.0001
  high: 10
  values: {2020-10-29: 0.003}

outlook.spread_ridge:
  description: The same, in the regression that sizes the errors.
  reference: A choice of method, made on the years to 2022
  type: decimal
  low: 0.0001
  high: 1000
  values: {2020-10-29: 0.03}

outlook.widening:
  description: Errors are widened by this over the number of whole horizons that the history holds.
  reference: A choice of method, made on the years to 2022
  type: decimal
  low: 0
  high: 20
  values: {2020-10-29: 1}

outlook.oni_narrowing_pct:
  description: With ONI, errors are narrowed by this for each week ahead, up to the twelfth.
  reference: A choice of method, made on the years to 2022
  type: decimal
  unit: "%"
  low: 0
  high: 5
  values: {2020-10-29: 1.5}
