- name: one kWh above the senda is superior
  given: {volume_gwh: {2026-07-19: 7000.000001}}
  expect: {ne.level: superior, condition: normal, date: "2026-07-21", period_end: "2026-07-19"}
  quiet: true
- name: real = senda is alerta
  given: {volume_gwh: {2026-07-19: 7000}}
  expect: {ne.level: alerta, ne.volume_pct: 70, ne.path_pct: 70, ne.x_pp: 2.8}
- name: numbers equal as typed are equal, though binary floats would differ
  given: {volume_gwh: {2026-07-19: 7452}, senda_pct: 74.52}
  expect: {ne.raw_level: alerta}
- name: real = senda - X is still alerta
  given: {volume_gwh: {2026-07-19: 6720}}
  expect: {ne.level: alerta}
- name: real = senda - X where neither is a finite decimal (70 % of 9,000 less 280 is 6,020)
  given: {capacity_gwh: 9000, volume_gwh: {2026-07-19: 6020}}
  expect: {ne.level: alerta}
- name: one kWh under senda - X is inferior
  given: {volume_gwh: {2026-07-19: 6719.999999}}
  expect: {ne.raw_level: inferior, ne.level: inferior, condition: riesgo}
- name: X = 0 and real = senda is alerta
  given: {gt_senda_gwh: 60, volume_gwh: {2026-07-19: 7000}}
  expect: {ne.x_pp: 0, ne.level: alerta}
- name: X is never negative, and with X = 0 anything under the senda is inferior
  given: {gt_senda_gwh: 75, volume_gwh: {2026-07-19: 6999.9}}
  expect: {ne.x_pp: 0, ne.level: inferior}
- name: only Sunday's level counts
  given: {volume_gwh: {always: 6000, 2026-07-19: 7100}}
  expect: {ne.level: superior}

- name: a second alerta is inferior, though HSIN made the first week normal
  given: {volume_gwh: {2026-07-12..: 6900}}
  expect: {ne.raw_level: alerta, ne.level: inferior, condition: riesgo}
- name: a third alerta is inferior too
  given: {volume_gwh: {2026-07-05..: 6900}}
  expect: {ne.level: inferior}
- name: alertas two weeks apart do not add up
  given: {volume_gwh: {2026-07-05: 6900, 2026-07-19: 6900}}
  expect: {ne.level: alerta}
- name: a raw inferior the week before does not count
  given: {volume_gwh: {2026-07-12: 6000, 2026-07-19: 6900}}
  expect: {ne.level: alerta}
- name: unless the switch says so
  rules: {ne.inferior_counts_as_alert: true}
  given: {volume_gwh: {2026-07-12: 6000, 2026-07-19: 6900}}
  expect: {ne.level: inferior}

- name: the 2020 text knows no 70 % rule, and says what amended would give
  date: 2025-07-22
  given: {senda_pct: 80, volume_gwh: 7000}
  expect: {condition: riesgo}
  warns: Under the amended rules
- name: amended, 70 % is superior
  date: 2025-07-22
  rules: amended
  given: {senda_pct: 80, volume_gwh: 7000}
  expect: {ne.level: superior, condition: normal}
- name: amended, just under 70 % is not
  date: 2025-07-22
  rules: amended
  given: {senda_pct: 80, volume_gwh: 6999.99}
  expect: {condition: riesgo}
- name: amended, on the last Tuesday of the rule
  date: 2026-06-16
  rules: amended
  given: {senda_pct: 80, volume_gwh: 7500}
  expect: {condition: normal}
- name: amended, once the rule is gone
  date: 2026-06-23
  rules: amended
  given: {senda_pct: 80, volume_gwh: 7500}
  expect: {condition: riesgo}
- name: amended, before the rule
  date: 2021-12-28
  rules: amended
  given: {senda_pct: 80, volume_gwh: 7500}
  expect: {condition: riesgo}
- {name: the last check before the suspension, date: 2026-08-25, expect: {condition: normal}, quiet: true}
- {name: suspended, date: 2026-09-01, expect: {condition: normal}, warns: suspended until 2027-05-31}
- {name: the first check after it, date: 2027-06-01, expect: {condition: normal}, quiet: true}
- {name: before the resolution, date: 2020-10-27, expect: {condition: normal}, warns: what-if}
