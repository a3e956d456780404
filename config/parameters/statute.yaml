# The weekly evaluation. Each value holds from its date until the next one's.
# `switch` lists the settings of a reading that the text leaves open.

statute.in_force:
  description: Whether the resolution had been issued. Earlier results are what-ifs.
  reference: CREG 209/2020 art. 14; its date of issue stands in for that of publication
  type: flag
  values: {1900-01-01: false, 2020-10-29: true}

statute.suspended:
  description: Whether the statute is suspended. Results are still computed, and say so.
  reference: CREG 101 127/2026
  type: flag
  values: {2020-10-29: false, 2026-08-27: true, 2027-06-01: false}

pbp.peak_periods:
  description: The hourly periods whose mean price is a day's PBP.
  reference: CREG 209/2020 art. 1
  type: integers
  unit: period
  low: 1
  high: 24
  switch: [[19, 20, 21], [18, 19, 20, 21], [19, 20, 21, 22]]
  values: {2020-10-29: [19, 20, 21]}

pbp.window_days:
  description: The days before a check whose PBP is compared.
  reference: CREG 209/2020 art. 2.a
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 7}

pbp.days_for_low:
  description: The days below the activation price that make the index bajo.
  reference: CREG 209/2020 art. 2.a
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 4}

pbp.marginal_price_stands_in:
  description: Whether PrecEscaMarg serves for a month whose PrecEscaAct is absent, or is its rounding.
  reference: A reading; XM's two series agree to the peso from 2021 to February 2025
  type: flag
  values: {2020-10-29: true}

ne.inferior_counts_as_alert:
  description: Whether a raw inferior in the previous week counts toward the two checks.
  reference: A reading of CREG 209/2020 art. 2.b.2
  type: flag
  switch: [false, true]
  values: {2020-10-29: false}

ne.always_superior_pct:
  description: The level from which NE is superior whatever the senda; null for no such rule.
  reference: CREG 209/2020 art. 2.b has none
  type: decimal or null
  unit: "% of useful capacity"
  low: 0
  high: 100
  values: {2020-10-29: null}

hsin.window_days:
  description: The days of inflows, to the Sunday before the check's week.
  reference: CREG 209/2020 arts. 1 and 3
  type: integer
  unit: days
  low: 1
  high: 366
  values: {2020-10-29: 28}

hsin.threshold_pct:
  description: Below this, an NE in alerta is vigilancia; otherwise it is normal.
  reference: CREG 209/2020 art. 3
  type: decimal
  unit: "% of the historical mean"
  low: 0
  values: {2020-10-29: 90}

check.friday_after_vigilancia:
  description: Whether a Tuesday of vigilancia also brings a check on its Friday.
  reference: Not in CREG 209/2020 art. 4; inferred from reports of September 2024
  type: flag
  switch: [false, true]
  values: {2020-10-29: false}

risk_period.ends_on_vigilancia:
  description: Whether a check of vigilancia ends a risk period, from the date below.
  reference: Not in CREG 209/2020 art. 6; inferred from reports of November 2024
  type: flag
  switch: [false, true]
  values: {2020-10-29: false}

risk_period.vigilancia_rule_since:
  description: The first check to which risk_period.ends_on_vigilancia applies, when it is on.
  reference: The day on which the mechanism is reported to have ended under CREG 101 063/2024
  type: date
  values: {2020-10-29: 2024-11-22}
