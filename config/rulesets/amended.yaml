version: 1
description: The 2020 text with the later changes that can be computed, known only at second hand.
parameters:
  ne.always_superior_pct:
    reference: CREG 210/2021, from an unconfirmed date; removed by CREG 101 112/2026
    values: {2022-01-01: 70, 2026-06-17: null}
