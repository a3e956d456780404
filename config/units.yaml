# Which units of an OFEI make up which resource, where their names do not say so.
#
# Model-labelled, from the names in twelve OFEI files of 2017 to 2021 and from general knowledge of
# the plants. XM has not checked it. A row of `unidades` in DATA overrides it.
#
# Each line gives a unit and then every name that its resource may bear: the first that has a price
# on the day takes the unit. A name also stands for itself with a number after it, so PARAISO covers
# PARAISO1 and a future PARAISO4, and the longest name wins. A list that ends with the unit itself
# marks a plant of its own, which may have no price.
#
# A unit that repeats its resource's name needs no line: ITUANGO4, TESORITO11, or TERMOCANDELARIA3
# of TERMOCANDELARIACC.
version: 1
units:
  # Chains of hydro plants that make one offer.
  ALTOANCHICAYA: [ALBAN]
  BAJOANCHICAYA: [ALBAN]
  GUADALUPE: [GUATRON]
  TRONERAS: [GUATRON]
  PARAISO: [PAGUA]
  LAGUACA: [PAGUA]

  # Combined cycles, which were renamed when they began to declare unit by unit.
  FLORES1: [FLORESICC]
  FLORES2: &flores4 [FLORES4CC, FLORES4B, FLORESIVB]
  FLORES3: *flores4
  FLORES4: *flores4
  FLORES4B: *flores4
  TEBSA: &tebsa [TEBSAB, TEBSABCC]
  TEBSAB: *tebsa
  TERMOSIERRA: &sierra [TERMOSIERRAB, TERMOSIERRACC]
  TERMOSIERRAB: *sierra

  # Plants of their own, though their names read as a unit of another.
  GECELCA32: [GECELCA32]

  # Plants of their own that have run with no price.
  TERMOYOPALG3: [TERMOYOPALG3]
  TERMOYOPALG4: [TERMOYOPALG4]
  TERMOYOPALG5: [TERMOYOPALG5]

  # Later plants and names. No OFEI with these resources has been seen.
  TERMOCARIBEIII: [TERMOCARIBEIII, TERMOCARIBEIII1, TERMOCARIBE3]
  ELPASOPANELES: [ELPASO, ELPASOPANELES]
