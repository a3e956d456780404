# Former names of plants, so that a later list can give an older file its types.
# Model-labelled: paired by name, agent and size between XM's capacity workbooks of 2016 and 2022.
version: 1
renamed:
  FLORES 1: FLORES I CC
  FLORES 4B: FLORES 4 CC
  TEBSAB: TEBSAB CC
  TERMOEMCALI 1: TERMOEMCALI CC
  TERMOSIERRAB: TERMOSIERRA CC
  TERMOVALLE 1: TERMOVALLE CC

# The rest is for the energy study alone.

# Names in the sheet "IH y ICP" of XM's senda workbook. Model-labelled, from that of winter 2026.
in_senda_workbook:
  BARRANQUILL3: BARRANQUILLA 3
  BARRANQUILL4: BARRANQUILLA 4
  C_CANDELARIA: TERMOCANDELARIA CC
  ELTESORITO: TESORITO
  FLORES4: FLORES 4 CC
  MERILECTRICA: MERILECTRICA 1
  PROELECTRIC1: PROELECTRICA 1
  PROELECTRIC2: PROELECTRICA 2
  TC_GECELCA3: GECELCA 3
  TC_GECELCA32: GECELCA 32
  TERMOCARIBE3: TERMOCARIBE III 1
  TERMOCENTRO: TERMOCENTRO CC
  TERMOEMCALI: TERMOEMCALI CC
  TERMOSIERRA: TERMOSIERRA CC
  TERMOVALLE: TERMOVALLE CC
  VILLANUEVA: VILLANUEVA 1

# The resources that the same sheet splits into plants, with the MW that weigh each plant's ICP.
# Model-labelled, from general knowledge. Each adds up to the resource's CEN of 2022.
plants_mw:
  ALBAN: {ALTO ANCHICAYA: 355, BAJO ANCHICAYA: 72}
  GUATRON: {TRONERAS: 40, GUADALUPE III: 270, GUADALUPE IV: 202}
  PAGUA: {PARAISO: 276, LA GUACA: 324}

# What the study adds to `basins` of reservoirs.yaml: above all, the plants with no reservoir.
# `factor` is in MW/(m3/s), from XM's resource list, and serves where no file gives one.
# `downstream` is model-labelled; XM has not confirmed it.
cascades:
  AMOYA LA ESPERANZA: {factor: 4.85}
  CARLOS LLERAS: {factor: 1.20, downstream: PORCE II}
  CUCUANA: {factor: 5.95}
  ESCUELA DE MINAS: {factor: 1.60, downstream: GUATAPE}
  ESMERALDA: {factor: 1.31, downstream: SAN FRANCISCO}
  SAN FRANCISCO: {factor: 1.58, downstream: ITUANGO}
  SAN MIGUEL: {factor: 1.41}
