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
