- name: a PBP equal to the scarcity price is not below it
  given: {peak_cop_kwh: 900}
  expect: {pbp.level: alto, pbp.days_below: 0, pbp.mean_cop_kwh: 900}
- name: equal as a mean of three, (900.1 + 900.2 + 900.3) / 3
  given: {peak_cop_kwh: {always: {19: 900.1, 20: 900.2, 21: 900.3}}, activation_cop_kwh: 900.2}
  expect: {pbp.days_below: 0}
- name: nothing is rounded before comparing
  given: {peak_cop_kwh: 932.07, activation_cop_kwh: 932.49018}
  expect: {pbp.days_below: 7}
- name: three days of seven is alto, with a mean of (3 x 500 + 4 x 1,200) / 7
  given: {peak_cop_kwh: {2026-07-17..: 1200}}
  expect: {pbp.level: alto, pbp.days_below: 3, pbp.mean_cop_kwh: 900}
- name: four days of seven is bajo, though the mean is above the scarcity price
  given: {peak_cop_kwh: {2026-07-18..: 4000}}
  expect: {pbp.level: bajo, pbp.days_below: 4, pbp.mean_cop_kwh: 2000}
- name: the window is the 14th to the 20th
  given: {peak_cop_kwh: {2026-07-14..2026-07-20: 1000}}
  expect: {pbp.days_below: 0}
- name: periods 18 and 22 are not peak
  given: {peak_cop_kwh: {always: {18: 9000, 19: 400, 20: 500, 21: 600, 22: 9000}}}
  expect: {pbp.mean_cop_kwh: 500}
- name: unless the switch says so
  rules: {pbp.peak_periods: [18, 19, 20, 21]}
  given: {peak_cop_kwh: {always: {18: 2500, 19: 400, 20: 500, 21: 600}}}
  expect: {pbp.mean_cop_kwh: 1000, pbp.level: alto}
- name: at a month's end each day meets its own month's price (4 days of July, 3 of August)
  date: 2026-08-04
  given: {peak_cop_kwh: 850, activation_cop_kwh: {2026-08-01..: 800}}
  expect: {pbp.days_below: 4, pbp.level: bajo}
- name: one day's value serves the month
  given: {activation_cop_kwh: {always: null, 2026-07-31: 400}}
  expect: {pbp.level: alto}
- name: two values in a month are an error
  given: {activation_cop_kwh: {2026-07-02: 901}}
  error: [PrecEscaAct.csv, 2026-07, "901"]
- name: the marginal price stands in, and the result says so
  given: {activation_cop_kwh: null, marginal_cop_kwh: 400}
  expect: {pbp.level: alto}
  warns: PrecEscaMarg stands in
- name: not where the activation price is there
  given: {marginal_cop_kwh: 400}
  expect: {pbp.level: bajo}
  quiet: true
- name: it does so in any year
  date: 2019-02-26
  given: {activation_cop_kwh: null, marginal_cop_kwh: 400}
  expect: {pbp.level: alto}
- name: unless the reading is turned off
  rules: {pbp.marginal_price_stands_in: false}
  given: {activation_cop_kwh: null, marginal_cop_kwh: 400}
  expect: {pbp.level: null, condition: normal}
  warns: PrecEscaAct
- name: an exact marginal price beats its own rounding, since 900.2 is under 900.4 and not under 900
  given: {peak_cop_kwh: 900.2, marginal_cop_kwh: 900.4}
  expect: {pbp.level: bajo}
  warns: rounded to pesos
- name: also where it was rounded up
  given: {peak_cop_kwh: 899.8, marginal_cop_kwh: 899.5}
  expect: {pbp.level: alto}
- name: not where it rounds to another peso
  given: {peak_cop_kwh: 900.2, marginal_cop_kwh: 900.6}
  expect: {pbp.level: alto}
  quiet: true
- name: nor where the activation price has decimals of its own
  given: {peak_cop_kwh: 900.2, activation_cop_kwh: 900.1, marginal_cop_kwh: 900.4}
  expect: {pbp.level: alto}
- name: two periods that add up to three times the scarcity price settle a day without the third
  given: {volume_gwh: 6000, peak_cop_kwh: {2026-07-17: {19: 1350, 20: 1350}, 2026-07-18..: 1000}}
  expect: {pbp.level: alto, pbp.mean_cop_kwh: null, condition: no_aplica}
