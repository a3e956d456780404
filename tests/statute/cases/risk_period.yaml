- {name: a normal week has no Friday check, date: 2026-07-26, expect: {date: "2026-07-21"}}
- {name: on Monday the latest check is last week's, date: 2026-07-20, expect: {date: "2026-07-14"}}
- name: riesgo on Tuesday brings a Friday check
  date: 2026-07-27
  given: {volume_gwh: 6000}
  expect: {date: "2026-07-24", risk_period: false}
- name: no_aplica does not
  date: 2026-07-24
  given: {volume_gwh: 6000, peak_cop_kwh: 1000}
  expect: {date: "2026-07-21"}
- name: Friday's two checks look at last week's Tuesday, not at this week's
  date: 2026-07-24
  given: {volume_gwh: {2026-07-12: 6900, 2026-07-19: 6000, 2026-07-23: 6900}}
  expect: {ne.raw_level: alerta, ne.level: inferior}
- name: a confirmation waits for its Monday
  date: 2026-07-24
  given: {volume_gwh: 6000, decisiones: [2026-07-23 confirmacion_riesgo]}
  expect: {risk_period: false, risk_period_start: "2026-07-27"}
- name: a Saturday's confirmation serves
  given: {volume_gwh: 6000, decisiones: [2026-07-18 confirmacion_riesgo]}
  expect: {risk_period: true, risk_period_start: "2026-07-20"}
- name: a Monday's starts the Monday after
  given: {volume_gwh: 6000, decisiones: [2026-07-20 confirmacion_riesgo]}
  expect: {risk_period: false}
- name: no_aplica does not end the period, which brings a Friday check
  date: 2026-07-24
  given: {volume_gwh: 6000, peak_cop_kwh: 1000, decisiones: [2026-07-09 confirmacion_riesgo]}
  expect: {date: "2026-07-24", condition: no_aplica, risk_period: true}
- name: nor does vigilancia
  given:
    volume_gwh: {always: 6000, 2026-07-19: 6900}
    inflows_gwh: 100
    decisiones: [2026-07-09 confirmacion_riesgo]
  expect: {condition: vigilancia, risk_period: true}
- name: a normal Tuesday ends it, and there is no Friday check
  date: 2026-07-24
  given: {volume_gwh: {always: 6000, 2026-07-19: 7100}, decisiones: [2026-07-09 confirmacion_riesgo]}
  expect: {date: "2026-07-21", condition: normal, risk_period: false}
- name: a normal Friday ends it too
  date: 2026-07-24
  given:
    volume_gwh: {always: 6000, 2026-07-23: 7100}
    peak_cop_kwh: 1000
    decisiones: [2026-07-09 confirmacion_riesgo]
  expect: {date: "2026-07-24", condition: normal, risk_period: false}
- name: a later riesgo needs a new confirmation
  given: {volume_gwh: {always: 6000, 2026-07-16: 7100}, decisiones: [2026-07-09 confirmacion_riesgo]}
  expect: {condition: riesgo, risk_period: false}
- name: a recorded end
  given: {volume_gwh: 6000, decisiones: [2026-07-09 confirmacion_riesgo, 2026-07-21 fin_riesgo]}
  expect: {condition: riesgo, risk_period: false}
- name: a later decision changes nothing
  given: {volume_gwh: 6000, decisiones: [2026-07-09 confirmacion_riesgo, 2026-07-22 fin_riesgo]}
  expect: {risk_period: true}
- name: a check that lacks data does not end the period, and the doubt is told
  given: {volume_gwh: {always: 6000, 2026-07-16: null}, decisiones: [2026-07-09 confirmacion_riesgo]}
  expect: {risk_period: true}
  warns: the checks of 2026-07-17 lack data
- name: rationing sets the statute aside, and needs no data
  given: {volume_gwh: null, decisiones: [2026-07-15 inicio_racionamiento]}
  expect: {condition: racionamiento}
- name: until it ends
  given: {decisiones: [2026-07-15 inicio_racionamiento, 2026-07-20 fin_racionamiento]}
  expect: {condition: normal}

- name: vigilancia on Tuesday brings no Friday check
  date: 2026-07-24
  given: &watch {volume_gwh: {2026-07-19: 6900, 2026-07-23: 6000}, inflows_gwh: 100}
  expect: {date: "2026-07-21", condition: vigilancia}
- name: unless the switch says so
  date: 2026-07-24
  rules: {check.friday_after_vigilancia: true}
  given: *watch
  expect: {date: "2026-07-24", condition: riesgo}
- name: with the other switch, vigilancia ends a period from 22 November 2024
  date: 2024-11-22
  rules: {risk_period.ends_on_vigilancia: true}
  given: &easing
    volume_gwh: {always: 6000, 2024-11-17..: 6900}
    inflows_gwh: 100
    decisiones: [2024-11-07 confirmacion_riesgo]
  expect: {date: "2024-11-22", condition: vigilancia, risk_period: false, risk_period_ended: "2024-11-22"}
- name: and not before
  date: 2024-11-19
  rules: {risk_period.ends_on_vigilancia: true}
  given: *easing
  expect: {condition: vigilancia, risk_period: true, risk_period_ended: null}
