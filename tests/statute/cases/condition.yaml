- {name: case 1, expect: {ne.level: superior, pbp.level: bajo, condition: normal}}
- {name: case 2, given: {peak_cop_kwh: 1000, inflows_gwh: 100}, expect: {condition: normal}}
- name: case 3
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: 100}
  expect: {condition: vigilancia, hsin.pct: 50}
- name: case 4
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: 100, peak_cop_kwh: 1000}
  expect: {condition: vigilancia}
- {name: case 5, given: {volume_gwh: 6000}, expect: {condition: riesgo, risk_period: false}}
- {name: case 6, given: {volume_gwh: 6000, peak_cop_kwh: 1000}, expect: {condition: no_aplica}}
- name: HSIN = 90 is normal
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: 180}
  expect: {condition: normal, hsin.pct: 90}
- name: one kWh under 90 is vigilancia
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: {always: 180, 2026-06-22: 179.999999}}
  expect: {condition: vigilancia}
- name: HSIN is a ratio of sums from 22 June to 19 July, 28 x 150 / (14 x 100 + 14 x 300)
  given:
    inflows_gwh: {2026-06-22..2026-07-19: 150}
    mean_inflows_gwh: {always: 100, 2026-07-06..: 300}
  expect: {hsin.pct: 75}
- name: Friday has Tuesday's HSIN
  date: 2026-07-24
  given: {volume_gwh: 6000, inflows_gwh: {2026-07-20..: 50}}
  expect: {hsin.pct: 100}

- name: a missing inflow does not matter when NE is inferior
  given: {volume_gwh: 6000, inflows_gwh: {2026-07-01: null}}
  expect: {hsin.pct: null, condition: riesgo}
  warns: AporEner for 2026-07-01
- name: it does when NE is alerta
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: {always: 180, 2026-07-01: null}}
  error: [AporEner for 2026-07-01, normal or vigilancia]
- name: missing prices do not matter when four other days are below
  given: {volume_gwh: 6000, peak_cop_kwh: {2026-07-18..: null}}
  expect: {pbp.level: bajo, pbp.days_below: 4, pbp.mean_cop_kwh: null, condition: riesgo}
- name: nor when four are not
  given: {volume_gwh: 6000, peak_cop_kwh: {always: 1000, 2026-07-18..: null}}
  expect: {condition: no_aplica}
- name: one missing period decides between three and four days
  given: {volume_gwh: 6000, peak_cop_kwh: {2026-07-17: {19: 500, 20: 500}, 2026-07-18..: 1000}}
  error: [predespacho (Periodo 21) for 2026-07-17]
- name: Saturday's volume never stands in for Sunday's
  given: {volume_gwh: {2026-07-19: null}}
  error: [VoluUtilDiarEner for 2026-07-19]
- name: nor its capacity
  given: {capacity_gwh: {2026-07-19: null}}
  error: [CapaUtilDiarEner for 2026-07-19]
- name: no maintenance file is missing data
  given: {mantenimientos: null, volume_gwh: {2026-07-19: 6900}}
  error: [mantenimientos]
- name: on the senda, any X gives alerta
  given: {mantenimientos: null, volume_gwh: {2026-07-19: 7000}}
  expect: {ne.x_pp: null, ne.level: alerta}
- name: after a raw alerta, under the senda is inferior whatever X
  given: {gt_senda_gwh: {2026-07-20..: null}, volume_gwh: {2026-07-12..: 6900}}
  expect: {ne.raw_level: null, ne.level: inferior, condition: riesgo}
- name: an alerta needs the week before
  given: {volume_gwh: {2026-07-12: null, 2026-07-19: 6900}}
  error: [VoluUtilDiarEner for 2026-07-12]
- name: the known inflows already reach 90, 27 x 210 / (28 x 225)
  given:
    volume_gwh: {2026-07-19: 6900}
    inflows_gwh: {always: 210, 2026-07-01: null}
    mean_inflows_gwh: 225
  expect: {hsin.pct: null, hsin.range_pct: [90, null], condition: normal}
- name: a missing mean can only lower HSIN, from 28 x 135 / (27 x 200)
  given: {volume_gwh: {2026-07-19: 6900}, inflows_gwh: 135, mean_inflows_gwh: {2026-07-01: null}}
  expect: {hsin.pct: null, hsin.range_pct: [0, 70], condition: vigilancia}
- name: with one of each missing, nothing bounds it
  given:
    volume_gwh: {2026-07-19: 6900}
    inflows_gwh: {always: 400, 2026-07-02: null}
    mean_inflows_gwh: {2026-07-01: null}
  error: [AporEner for 2026-07-02, AporEnerMediHist for 2026-07-01]
