# The cap on the spot price. It is a draft, so the dispatch applies it only as a what-if.

spot_cap.resolution:
  description: The draft's name.
  reference: Draft CREG 701 028/2023
  type: text
  values: {2023-12-18: CREG 701 028/2023}

spot_cap.first_day:
  description: The first day of application. The draft's own date stands in for its publication.
  reference: Draft CREG 701 028/2023 arts. 3 and 12
  type: date
  values: {2023-12-18: 2023-12-18}

spot_cap.last_day:
  description: The last day of application, unless CREG extends it or ends it early.
  reference: Draft CREG 701 028/2023 art. 3
  type: date
  values: {2023-12-18: 2024-04-30}

spot_cap.cost_factor:
  description: What a thermal plant's variable costs are multiplied by.
  reference: Draft CREG 701 028/2023 arts. 4.i and 7.i.b
  type: decimal
  low: 0
  high: 100
  values: {2023-12-18: 1.05}

spot_cap.variable_margin_cop_mwh:
  description: What CVPV adds to the highest CVPT.
  reference: Draft CREG 701 028/2023 art. 4.ii
  type: decimal
  unit: COP/MWh
  low: 0
  values: {2023-12-18: 1}

spot_cap.tie_step_cop_mwh:
  description: The step between tied reservoirs, from the second on.
  reference: Draft CREG 701 028/2023 art. 4.ii
  type: decimal
  unit: COP/MWh
  low: 0
  values: {2023-12-18: 1}

spot_cap.pbna_cop_kwh:
  description: The adjusted national spot price, in an hour with thermal generation in merit.
  reference: Draft CREG 701 028/2023 art. 6
  type: decimal
  unit: COP/kWh
  low: 0
  high: 20000
  values: {2023-12-18: 532}

spot_cap.implementation_days:
  description: The calendar days that CND and ASIC have to implement the rules.
  reference: Draft CREG 701 028/2023 art. 11
  type: integer
  unit: days
  low: 0
  high: 366
  values: {2023-12-18: 8}
