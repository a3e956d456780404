# The senda de referencia: its calendar, and the choices of the screening model.

senda.winter_first_month:
  description: The month on whose first day winter starts.
  reference: CREG 209/2020 art. 5.b, which takes the seasons of CREG 025/1995
  type: integer
  unit: month
  low: 1
  high: 12
  values: {2020-10-29: 5}

senda.summer_first_month:
  description: The month on whose first day summer starts.
  reference: CREG 209/2020 art. 5.b and paragraph 3
  type: integer
  unit: month
  low: 1
  high: 12
  values: {2020-10-29: 12}

senda.proposal_last_day:
  description: The day of the month before a season by which CNO and CND send their proposals.
  reference: CREG 209/2020 art. 5.c
  type: integer
  low: 1
  high: 28
  values: {2020-10-29: 15}

senda.assumptions_days:
  description: The days that CREG has to give its assumptions, once the proposals are sent.
  reference: CREG 209/2020 art. 5.d
  type: integer
  unit: calendar days
  low: 0
  high: 366
  values: {2020-10-29: 10}

senda.publication_days_before:
  description: The days before a season by which CND publishes its senda.
  reference: CREG 209/2020 art. 5.e
  type: integer
  unit: calendar days
  low: 0
  high: 366
  values: {2020-10-29: 2}

senda.horizon_months:
  description: The months of operation that a proposal covers.
  reference: CREG 209/2020 art. 5, paragraph 1.v
  type: integer
  unit: months
  low: 1
  high: 60
  values: {2020-10-29: 18}

senda.expiry_notice_days:
  description: How long before the senda runs out `cnd check` says so.
  reference: A choice of this program; the whole month in which the next one is prepared
  type: integer
  unit: days
  low: 0
  high: 366
  values: {2020-10-29: 30}

senda.floor_pct:
  description: The floor of a proposal where neither a CAR nor --floor-pct is given.
  reference: A choice of this model; about the lowest week of the CAR in XM's winter 2026 study
  type: decimal
  unit: "% of useful capacity"
  low: 0
  high: 100
  values: {2020-10-29: 30}

senda.loss_days:
  description: The days whose residuals, over their inflows, give the share that a proposal loses.
  reference: A choice of this model; a year holds both seasons
  type: integer
  unit: days
  low: 1
  high: 3660
  values: {2020-10-29: 365}

senda.deadline_notice_days:
  description: The days before a deadline of art. 5.c or 5.e from which a run tells of it.
  reference: Our choice
  type: integer
  unit: calendar days
  low: 0
  high: 150
  values: {2020-10-29: 14}
