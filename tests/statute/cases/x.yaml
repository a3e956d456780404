- name: X takes the week after the level's, (420 - 7 x 30) / 100
  given: {gt_senda_gwh: {2026-07-20..2026-07-26: 30}}
  expect: {ne.x_pp: 2.1, ne.dsm_gwh: 420, ne.gt_sr_gwh: 210}
- name: on Friday the level is Thursday's, so X moves a week on, (420 - 7 x 40) / 100
  date: 2026-07-24
  given: {volume_gwh: 6000, gt_senda_gwh: {2026-07-27..2026-08-02: 40}}
  expect: {date: "2026-07-24", period_end: "2026-07-23", ne.x_pp: 1.4}
- name: capacity is that of the period's last day, 280 / 14,000
  given: {capacity_gwh: {2026-07-19: 14000}}
  expect: {ne.x_pp: 2}
- name: maintenance by dates includes both, 500 MW x 48 h = 24 GWh
  given: {mantenimientos: ["UNO,2026-07-21,2026-07-22,500"]}
  expect: {ne.dsm_gwh: 396, ne.x_pp: 2.56}
- name: maintenance by times, 600 MW x 10.5 h = 6.3 GWh
  given: {mantenimientos: ["UNO,2026-07-21 20:00,2026-07-22 06:30,600"]}
  expect: {ne.dsm_gwh: 413.7}
- name: only the hours inside the week count, 1,000 MW x (24 + 6) h
  given:
    mantenimientos: ["UNO,2026-07-01,2026-07-20,1000", "DOS,2026-07-26 18:00,2026-08-09 00:00,1000"]
  expect: {ne.dsm_gwh: 390}
- name: overlapping maintenance stops at the plant's CEN, (700 + 1,000 + 600) MW x 24 h
  given: {mantenimientos: ["DOS,2026-07-21,2026-07-22,700", "dos,2026-07-22,2026-07-23,600"]}
  expect: {ne.dsm_gwh: 364.8}
- name: a plant that enters on Saturday adds 500 MW x 48 h
  given: {termicas: ["UNO,1500,,", "DOS,1000,,", "TRES,500,2026-07-25,"]}
  expect: {ne.dsm_gwh: 444}
- name: a plant that leaves on Monday takes its maintenance with it, 1,500 x 168 + 1,000 x 24
  given:
    termicas: ["UNO,1500,,", "DOS,1000,,2026-07-20"]
    mantenimientos: ["DOS,2026-07-22,2026-07-23,400"]
  expect: {ne.dsm_gwh: 276}
- name: maintenance of an unlisted plant is named
  given: {mantenimientos: ["OTRA,2026-07-21,2026-07-22,500"]}
  expect: {ne.dsm_gwh: 420}
  warns: OTRA
- name: at a season's end, above the senda, the next senda is not needed
  date: 2026-04-28
  given: {senda_pct: {2026-05-01..: null}}
  expect: {ne.x_pp: null, ne.level: superior, condition: normal}
  warns: 2026-05-01 to 2026-05-03
- name: under the senda it is
  date: 2026-04-28
  given: {senda_pct: {2026-05-01..: null}, volume_gwh: {2026-04-26: 6900}}
  error: [senda, 2026-05-01 to 2026-05-03]
- name: and with it the two seasons add up, (420 - 4 x 20 - 3 x 40) / 100
  date: 2026-04-28
  given: {gt_senda_gwh: {2026-05-01..: 40}, volume_gwh: {2026-04-26: 6900}}
  expect: {ne.x_pp: 2.2}

- name: a computed X is its own range
  expect: {ne.x_source: computed, ne.x_range_pp: [2.8, 2.8], possible_conditions: [normal]}
- name: with no maintenance list X is at most the whole CEN's 2.8, so one kWh beyond it is inferior
  given: {mantenimientos: null, volume_gwh: {2026-07-19: 6719.999999}}
  expect: {ne.x_pp: null, ne.x_source: bounded, ne.x_range_pp: [0, 2.8], condition: riesgo}
- name: exactly at that bound it may still be alerta, and the error gives the X that decides
  given: {mantenimientos: null, volume_gwh: {2026-07-19: 6720}}
  error: [normal or riesgo, "under 2.800 points, it is riesgo; otherwise, normal", umbral_x]
- name: a missing GT_SR is at least zero, (420 - 5 x 20) / 100
  given: {gt_senda_gwh: {2026-07-25..: null}, volume_gwh: {2026-07-19: 6600}}
  expect: {ne.x_range_pp: [0, 3.2], ne.level: inferior}
- name: known maintenance lowers the bound, (420 - 24 - 0) / 100
  given: {gt_senda_gwh: null, mantenimientos: ["UNO,2026-07-21,2026-07-22,500"]}
  expect: {ne.x_range_pp: [0, 3.96]}
- name: a day with no fleet leaves a least X, (6 x 60 - 140) / 100, and no most
  given: {termicas: ["UNO,2500,,2026-07-25"], volume_gwh: {2026-07-19: 6780}}
  expect: {ne.x_range_pp: [2.2, 100], ne.level: alerta}
- name: last week's X decides where this week's is known
  given: {gt_senda_gwh: {2026-07-13: null}, volume_gwh: {2026-07-12: 6850, 2026-07-19: 6900}}
  error: ["level of 2026-07-12 is under 1.500 points, it is normal; otherwise, riesgo"]

- name: a published X serves the level of its own week, from Monday
  given: {mantenimientos: null, umbral_x: ["2026-07-13,1.5", "2026-07-20,0.5"], volume_gwh: {2026-07-19: 6850}}
  expect: {ne.x_pp: 1.5, ne.x_source: published, ne.x_range_pp: [1.5, 1.5], ne.level: alerta}
  warns: the published one
- name: and to Sunday, for Friday's level too
  date: 2026-07-24
  given: {mantenimientos: null, umbral_x: ["2026-07-26,0.5"], volume_gwh: 6000}
  expect: {date: "2026-07-24", ne.x_pp: 0.5}
- name: another week's does not
  given: {mantenimientos: null, umbral_x: ["2026-07-12,1.5", "2026-07-20,1.5"]}
  expect: {ne.x_source: bounded}
- name: the computed X beats it, and the difference is told
  given: {umbral_x: ["2026-07-19,1.5"]}
  expect: {ne.x_pp: 2.8, ne.x_source: computed}
  warns: differs from the computed 2.800
- name: its rounding is no difference, 280 / 9,000 = 3.111
  given: {capacity_gwh: 9000, umbral_x: ["2026-07-19,3.11"]}
  expect: {ne.x_source: computed}
  quiet: true
- name: one beyond what the whole CEN would give is told
  given: {mantenimientos: null, umbral_x: ["2026-07-19,3.5"]}
  expect: {ne.x_pp: 3.5}
  warns: outside the 0.000 to 2.800
- name: two values in a week are an error
  given: {mantenimientos: null, umbral_x: ["2026-07-14,1.5", "2026-07-19,1.6"]}
  error: ["umbral_x.csv, line 2", "umbral_x.csv, line 3"]
