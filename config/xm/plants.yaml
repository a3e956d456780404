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
