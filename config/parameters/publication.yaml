# When results are published. The other documents are due on the day of their date.

publication.monthly_deadline_day:
  description: The last day of the month on which the monthly report is on time.
  reference: CREG 209/2020 art. 4.i
  type: integer
  unit: day of the month
  low: 1
  high: 28
  values: {2020-10-29: 5}

publication.daily_report_on_eve:
  description: Whether the Sunday before a risk period has a daily report, for Monday's storage.
  reference: A reading of CREG 209/2020, annex, section 5
  type: flag
  switch: [true, false]
  values: {2020-10-29: true}

publication.large_table_change_gwh:
  description: A change in the week's thermal total, from the last table's, that is explained to the operator.
  reference: A choice of this model
  type: decimal
  unit: GWh
  low: 0.1
  high: 10000
  values: {2020-10-29: 25}

publication.large_order_change_gwh:
  description: A change in the maximum storage, from the last order's, that is explained to the operator.
  reference: A choice of this model
  type: decimal
  unit: GWh
  low: 0.1
  high: 1000
  values: {2020-10-29: 5}

publication.large_share_change_gwh:
  description: A change in one resource's share of the storage that is explained to the operator.
  reference: A choice of this model
  type: decimal
  unit: GWh
  low: 0.1
  high: 1000
  values: {2020-10-29: 2}
