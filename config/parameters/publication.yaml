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
