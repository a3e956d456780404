# When an input of the energy study is doubted. None of these is a legal value.
# "The 2026 system" is XM's data for the winter of that year, with flows from 2000.

screening.reserve_least_pct:
  description: The least error in one reservoir's figure that is worth a doubt.
  reference: A choice; small reservoirs overflow, fill and empty within days
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2026-04-27: 0.5}

screening.reserve_move_pct:
  description: How far a reservoir may move in a day, or stand above its capacity.
  reference: A choice
  type: decimal
  unit: "%"
  low: 0
  values: {2026-04-27: 10}

screening.reserve_capacity_factor:
  description: How many times a reservoir's capacity may be off that of its other days.
  reference: In the 2026 system, Guavio's changes 1.37 times
  type: decimal
  low: 1
  values: {2026-04-27: 1.5}

screening.reserve_total_pct:
  description: How far the reservoirs' sum may be from the system's volume or capacity.
  reference: A choice
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2026-04-27: 2}

screening.flow_least_pct:
  description: The least error in a river's month that is worth a doubt, of all the rivers' flow.
  reference: A choice; small diversions are closed for months at a time
  type: decimal
  unit: "%"
  low: 0
  values: {2026-04-27: 2}

screening.flow_day_least_pct:
  description: The least error in a river's day that is worth a doubt, of all the rivers' flow.
  reference: A choice; one day weighs little in a record of years
  type: decimal
  unit: "%"
  low: 0
  values: {2026-04-27: 30}

screening.flow_day_factor:
  description: How many times a day's flow may exceed its river's 99th percentile.
  reference: In the 2026 system, the large rivers reach 3.4 times
  type: decimal
  low: 1
  values: {2026-04-27: 4}

screening.flow_month_factor:
  description: How many times a month's flow, or its mean, may be off that month in the record.
  reference: A choice; under 10, so that a lost digit shows
  type: decimal
  low: 1
  values: {2026-04-27: 7}

screening.plant_flow_factor:
  description: How many times a hydro plant's full flow may be off twice its rivers' mean.
  reference: In the 2026 system, plants can turbine from 0.65 to 6 times their rivers' mean
  type: decimal
  low: 1
  values: {2026-04-27: 5}

screening.nearby_factor:
  description: >-
    How many times a month of the scenario, a mean flow or a fuel's price may be off the rows
    around it.
  reference: A choice; the seasons move them less, and a lost digit more
  type: decimal
  low: 1
  values: {2026-04-27: 3}

screening.scenario_demand_factor:
  description: How many times a month's demand may be off the months around it, or the measured one.
  reference: In the 2026 system, the highest month is 1.1 times the lowest
  type: decimal
  low: 1
  values: {2026-04-27: 1.2}

screening.scenario_inflow_factor:
  description: How many times the scenario's inflows may be off its demand.
  reference: In the 2026 system, they are from 0.36 to 1.14 times the demand
  type: decimal
  low: 1
  values: {2026-04-27: 6}

screening.heat_rate_range:
  description: The least and the most that a heat rate is expected to be.
  reference: In the 2026 system, they run from 6.9 to 15.6
  type: integers
  unit: MBTU/MWh
  low: 0
  values: {2026-04-27: [5, 25]}

screening.fuel_price_range:
  description: The least and the most that a fuel is expected to cost, unless it is free.
  reference: In the 2026 system, they run from 13,221 to 85,045
  type: integers
  unit: COP/MBTU
  low: 0
  values: {2026-04-27: [9000, 200000]}

screening.other_cost_range:
  description: The least and the most that variable costs besides fuel are expected to be.
  reference: In the 2026 system, they run from 32 to 52
  type: integers
  unit: COP/kWh
  low: 0
  values: {2026-04-27: [1, 300]}

screening.fuel_limit_factor:
  description: How many times a fuel's limit may be off what its plants can burn.
  reference: A choice
  type: decimal
  low: 1
  values: {2026-04-27: 10}

screening.level_order_pp:
  description: How far a reservoir's alert level may be under its minimum or above its maximum.
  reference: In the 2026 system, Chuza's is 17.6 points under its minimum
  type: decimal
  unit: points
  low: 0
  values: {2026-04-27: 20}

screening.level_jump_pp:
  description: How far a reservoir's level for a month may lie outside the months on both sides.
  reference: In the 2026 system, Playas's alert level lies 35 points outside
  type: decimal
  unit: points
  low: 0
  values: {2026-04-27: 40}

screening.car_jump_pp:
  description: How far a week of the CAR may lie outside the weeks on both sides.
  reference: In the 2026 system, the CAR moves at most 3.2 points in a week
  type: decimal
  unit: points
  low: 0
  values: {2026-04-27: 4}
