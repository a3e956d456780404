# When an input is doubted, and when a doubt holds a result. None of these is a legal value.

screening.balance_pct:
  description: How far a day's volume may stray from the water balance before it is doubted.
  reference: >-
    XM's data, 2015 to 2026: inflows less the rise in volume strays over 130 GWh (0.76 %) from its
    median of the week before on 10 of 4,331 days
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2020-10-29: 0.8}

screening.gap_share:
  description: What each missing day adds to the tolerance of the water balance.
  reference: A choice; after one missing day a slip of 1.5 points must still show
  type: decimal
  unit: share of the tolerance
  low: 0
  values: {2020-10-29: 0.2}

screening.run_days:
  description: >-
    How long the days after a jump in volume or capacity stay in doubt, unless it returns or is
    confirmed.
  reference: A choice; a week holds both checks, so a lasting jump meets each
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 7}

screening.least_level_pct:
  description: A volume under this is doubted as another series.
  reference: A day's inflows are 1 to 3 % of capacity; the SIN's level has never been near it
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2020-10-29: 5}

screening.capacity_step_pct:
  description: A larger change in capacity is doubted, unless the volume moves with it.
  reference: >-
    XM's data, 2010 to 2026: capacity changes by more about once a year, and never spikes and
    returns
  type: decimal
  unit: "% of useful capacity"
  low: 0
  values: {2020-10-29: 0.5}

screening.capacity_water_share:
  description: The part of a change in capacity that the volume must follow to bear it out.
  reference: >-
    XM's data, 2010 to 2026: 10 of the 14 steps over 170 GWh moved the volume by 57 % or more, and
    the rest by 36 % or less
  type: decimal
  unit: share of the change
  low: 0
  values: {2020-10-29: 0.5}

screening.inflow_factor:
  description: Inflows this many times above or below their recent median are doubted.
  reference: >-
    XM's data, 2010 to 2026: from 0.39 to 3.36 times the median of the week before
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 3.5}

screening.mean_inflow_day_factor:
  description: How far the historical mean of a day may be from that of its month.
  reference: >-
    XM's data, 2015 to 2026: the mean holds for a month, and has moved 4.3 % within one
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.12}

screening.mean_inflow_month_factor:
  description: How far the historical mean of a month may be from those of the two before.
  reference: >-
    XM's data, 2015 to 2026: from 0.68 to 1.56 times the month before
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.75}

screening.demand_factor:
  description: Demand, or total generation, this far from its recent median is doubted.
  reference: >-
    XM's data, 2010 to 2026: from 0.76 to 1.22 times the median of the week before
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.4}

screening.generation_share:
  description: >-
    With no DemaSIN, how far a day's total generation may fall under the lowest of the last four
    weeks. It may pass the highest by half as much.
  reference: >-
    XM's data, 2010 to 2026: exports, imports and holidays put no day in doubt at this value
  type: decimal
  unit: share of the day's total
  low: 0
  values: {2020-10-29: 0.15}

screening.generation_gap_gwh:
  description: >-
    How far total generation less demand may be from its median of the week before.
  reference: >-
    XM's data, 2010 to 2026: exports and imports moved it further only on five days of 2011
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 15}

screening.generation_scatter_factor:
  description: >-
    Where generation and demand often disagree, they may part by this many times their median
    deviation of the last four weeks.
  reference: A choice; about five standard deviations
  type: decimal
  unit: times
  low: 0
  values: {2020-10-29: 8}

screening.least_kind_gwh:
  description: >-
    A type of generation smaller than this may come and go without a doubt.
  reference: >-
    A choice; the margin of the thermal table
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 2}

screening.point_factor:
  description: The mark of a misplaced point, for figures that vary too much for a closer test.
  reference: A choice; half of the factor of ten that a lost digit or point gives
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 5}

screening.peak_price_factor:
  description: A peak price of the pre-dispatch this far from the recent peaks is doubted.
  reference: >-
    XM's data, 2024 and 2026: within about 3 times the week before, but for 2024-09-30
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 5}

screening.peak_spike_factor:
  description: How far above the recent peaks a day may be, where its peak periods rise together.
  reference: XM's price of 2024-09-30, 7,233 COP/kWh, was 7.8 times those of the week before
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 8}

screening.scarcity_price_factor:
  description: How far a month's scarcity price may be from those of the two before.
  reference: >-
    XM's data, 2019 to 2026: from 0.75 to 1.36 times the month before
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.4}

screening.senda_daily_pp:
  description: A daily movement of the senda above this is never taken for its trend.
  reference: >-
    XM's sendas, 2023 to 2026: under 0.7 points a day within a season
  type: decimal
  unit: points
  low: 0
  values: {2020-10-29: 0.7}

screening.senda_break_pp:
  description: How far the senda's movement on a day may be from that of the days around it.
  reference: >-
    XM's sendas, 2023 to 2026: no day within a season is doubted at this value
  type: decimal
  unit: points
  low: 0
  values: {2020-10-29: 0.45}

screening.senda_thermal_gwh:
  description: How far GT_Senda_GWh may be from its median of the three weeks around it.
  reference: >-
    XM's senda of winter 2026 moves under 5 GWh from one week to the next; 25 GWh on one day is 0.15
    points of X
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 25}

screening.x_step_pp:
  description: How far a published X may be from its median of the five weeks before.
  reference: X computed for winter 2026 runs from 2.5 to 3.7 points
  type: decimal
  unit: points
  low: 0
  values: {2020-10-29: 1.4}

screening.largest_x_pp:
  description: A published X above this is doubted.
  reference: >-
    Arithmetic: 7,000 MW for a whole week is 6.9 points of 17,000 GWh
  type: decimal
  unit: points
  low: 0
  values: {2020-10-29: 7}

screening.assumed_gwh:
  description: An approved assumption within this of the other days' is never doubted.
  reference: A choice; losses and other generation are small, and may change many times over
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 40}

screening.assumed_share:
  description: >-
    An approved assumption is doubted if it lies this far outside those of the other days, and
    further than screening.assumed_gwh.
  reference: >-
    A choice; a Sunday's demand is about a seventh under a weekday's
  type: decimal
  unit: share of the usual value
  low: 0
  values: {2020-10-29: 0.35}

screening.fleet_step_pct:
  description: A larger change in the total CEN of the thermal plants is doubted.
  reference: XM's declared thermal availability moved at most 15 % in a week of winter 2026
  type: decimal
  unit: "% of total CEN"
  low: 0
  values: {2020-10-29: 20}

screening.fleet_rise_days:
  description: How long a rise in the total CEN stays in doubt. A fall stays until it is confirmed.
  reference: A choice; eight Tuesdays meet it, and a list of commissioning dates is let be
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 56}

screening.largest_plant_mw:
  description: A thermal plant above this is doubted, where most others are below it.
  reference: >-
    XM's lists of CEN, 2010 to 2022: no thermal plant reaches 1,000 MW
  type: decimal
  unit: MW
  low: 0
  values: {2020-10-29: 1500}

screening.confirmation_days:
  description: The days before a decision in which a check should have given riesgo.
  reference: CREG 209/2020 art. 3 gives CREG two days; a second week allows for a late circular
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 14}

screening.confirmation_ahead_days:
  description: A confirmation this far ahead of the data may be doubted.
  reference: A choice; a circular is recorded after it is issued, and data is seldom a month behind
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 45}

screening.offer_factor:
  description: >-
    An offer or start-stop price this far from the resource's median of the week is doubted.
  reference: A choice; offers move freely, so only a lost digit or point is told apart
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 8}

screening.hourly_demand_factor:
  description: How far a period's demand forecast may be from that period's median of the week.
  reference: A choice; wider than for a whole day, since a holiday lowers the morning most
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.5}

screening.reservoir_factor:
  description: >-
    With levels for a whole chain and no factors in cadenas, how many times its own plant's energy
    the chain is taken to give.
  reference: A choice; a long chain gives about three times its first plant
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 3}

screening.hourly_spike_factor:
  description: >-
    How far a period's demand may lie outside those of the periods on both sides.
  reference: >-
    XM's forecasts, 2019 to 2021: no period is doubted at this value
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.15}

screening.above_cen_pct:
  description: >-
    How far declared availability, or a day's EVE, may exceed what the CEN allows.
  reference: >-
    XM's declarations exceed a plant's CEN by up to 2 %
  type: decimal
  unit: "% of CEN"
  low: 0
  values: {2020-10-29: 5}

screening.least_mw:
  description: >-
    Availability within this of its limit is never doubted.
  reference: >-
    A choice; half a GWh in a day
  type: decimal
  unit: MW
  low: 0
  values: {2020-10-29: 20}

screening.unpriced_factor:
  description: >-
    How far a unit with no price and no CEN may rise above its most of the week.
  reference: >-
    A choice; minor plants and solar farms follow the river and the sun
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.5}

screening.idle_cen_factor:
  description: >-
    A thermal CEN this many times the most that the plant declared in a week is doubted.
  reference: >-
    A choice; a plant with two of its three units out still passes
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 3}

screening.setting_step_pct:
  description: >-
    A larger change in a reservoir's NEP, CEN or capacity is doubted.
  reference: >-
    A choice; they are settings, and change only by a decision
  type: decimal
  unit: "%"
  low: 0
  values: {2020-10-29: 0.5}

screening.reservoir_fall_factor:
  description: >-
    How many days of its plant at full output a reservoir may lose in one day.
  reference: >-
    A choice; half as much again allows for spills and releases
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 1.5}

screening.reservoir_rise_factor:
  description: >-
    How many days of its plant at full output a reservoir may gain in one day.
  reference: >-
    A choice; a flood may bring several times what the plant can turbine
  type: decimal
  unit: times
  low: 1
  values: {2020-10-29: 8}

screening.reservoir_inflow_share:
  description: >-
    The most that one reservoir may gain of the system's highest daily inflows of the week.
  reference: >-
    A choice; no one river brings most of the system's water
  type: decimal
  unit: share of inflows
  low: 0
  values: {2020-10-29: 0.6}

screening.adjustment_share:
  description: >-
    An ajuste_tabla this far from the table, and further than screening.adjustment_gwh, is doubted.
  reference: >-
    A choice; a ministry may well move a day by a quarter
  type: decimal
  unit: share of the table's value
  low: 0
  values: {2020-10-29: 0.3}

screening.adjustment_gwh:
  description: >-
    An ajuste_tabla within this of the table is never doubted.
  reference: >-
    A choice; about one large plant's day
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 15}

screening.table_margin_gwh:
  description: A doubt is decisive if it moves the thermal table, or its assumptions, by more.
  reference: >-
    A choice; about 2 % of a day's thermal availability, and well inside the table's own error
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 2}

screening.order_margin_gwh:
  description: >-
    A doubt is decisive if it moves a day's storage, or a resource's share of it, by more.
  reference: A choice; about 1 % of a day's thermal availability
  type: decimal
  unit: GWh
  low: 0
  values: {2020-10-29: 1}
