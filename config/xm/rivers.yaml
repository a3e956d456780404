# The SIN's rivers, to tell whether a file by river is whole.
# Names, weights and unmarked dates are from XM's inflow workbooks of 2010, 2018, 2021 and 2022.
# Entries and dates marked "model" are model-labelled, from general knowledge; XM has not confirmed them.
#
# gwh: the usual inflow of a day. Without it, the name is known but never expected.
# since: from when it is expected. A sum without it gets a warning. The default is always.
# required: from when there is no sum without it. The default is never.
# also: its other names. A final CP (a river's own basin, below another's dam) is ignored.
# dry: XM leaves its cell empty when it brings nothing, as it does for every diversion.
version: 1
parts:
  A. SAN LORENZO: {gwh: 10.4, required: 2000-01-01}  # model
  BATA: {gwh: 13, required: 2000-01-01}  # model
  GRANDE: {gwh: 12.5, required: 2000-01-01}  # model
  GUAVIO: {gwh: 17.3, required: 2000-01-01}  # model
  NARE: {gwh: 20.5, required: 2000-01-01}  # model
  ALTOANCHICAYA: {gwh: 5.3, required: 2010-01-01}
  BETANIA: {gwh: 3.2, required: 2010-01-01, also: [MAGDALENA BETANIA]}
  CALIMA: {gwh: 0.7, required: 2010-01-01}
  CAUCA SALVAJINA: {gwh: 3.6, required: 2010-01-01}
  GUADALUPE: {gwh: 6.7, required: 2010-01-01}
  GUATAPE: {gwh: 6.7, required: 2010-01-01}
  PRADO: {gwh: 0.9, required: 2010-01-01}
  SAN CARLOS: {gwh: 4.1, required: 2010-01-01}
  MIEL I: {gwh: 3.9, since: 2003-01-01, required: 2010-01-01}  # since: model
  PORCE II: {gwh: 5.6, since: 2002-01-01, required: 2010-01-01, also: [PORCE2]}  # since: model
  SINU URRA: {gwh: 4.2, since: 2001-01-01, required: 2010-01-01}  # since: model
  EL QUIMBO: {gwh: 10.6, since: 2016-01-01, required: 2018-01-01}  # since: model
  PORCE III: {gwh: 1.5, since: 2012-01-01, required: 2018-01-01, also: [PORCE3]}  # since: model
  SOGAMOSO: {gwh: 15.3, since: 2015-01-01, required: 2018-01-01}  # since: model
  BOGOTA N.R.: {gwh: 17, dry: true}
  CHUZA: {gwh: 4.7, dry: true}
  CONCEPCION: {gwh: 2}
  "DESV. EEPPM (NEC,PAJ,DOL)": {gwh: 1.8}
  DIGUA: {gwh: 0.4}
  FLORIDA II: {gwh: 0.2}
  OTROS RIOS (ESTIMADOS): {gwh: 4.5}
  TENCHE: {gwh: 1.4}
  AMOYA: {gwh: 1.7, since: 2018-01-01}
  DESV. MANSO: {gwh: 0.1, since: 2018-01-01}
  CARLOS LLERAS: {gwh: 5.6, since: 2018-05-01}
  CUCUANA: {gwh: 1, since: 2018-05-01}
  DESV. SAN MARCOS: {gwh: 0.2, since: 2018-05-01}
  # The workbook of 2018 lacks it, and falls short of the system's series by about its weight.
  DESV. GUARINO: {gwh: 0.5, since: 2011-01-01}  # since: model
  QUEBRADONA: {gwh: 0.1, since: 2021-01-01}
  SAN MIGUEL: {gwh: 1.7, since: 2021-01-01}
  BLANCO: {dry: true}
  ESCUELA DE MINAS: {}  # model
  ITUANGO: {}  # model

# XM's series of flows, for the energy study's `rios`. Here a final CP makes another series.
# Model-labelled, from PARATEC's stations and general knowledge; XM has not confirmed it.
#
# plant: the first to take its water. Blanco, Digua and Florida II are not listed, and are left out.
# part_of: the older series that held this river.
# replaced_by: where that series is there too, this one only lends its history.
series:
  # Nare and Guatapé
  NARE: {plant: GUATAPE, replaced_by: NARE CP}
  NARE CP: {plant: GUATAPE, part_of: NARE}
  ESCUELA DE MINAS: {plant: ESCUELA DE MINAS, part_of: NARE}
  A. SAN LORENZO: {plant: JAGUAS}
  GUATAPE: {plant: PLAYAS}
  SAN CARLOS: {plant: SAN CARLOS}
  SAN MIGUEL: {plant: SAN MIGUEL}
  # Porce
  GRANDE: {plant: LA TASAJERA}
  PORCE II: {plant: PORCE II, replaced_by: PORCE2 CP}
  PORCE2 CP: {plant: PORCE II, part_of: PORCE II}
  CARLOS LLERAS: {plant: CARLOS LLERAS, part_of: PORCE II}
  QUEBRADONA: {plant: PORCE II}
  PORCE III: {plant: PORCE III}
  CONCEPCION: {plant: GUATRON}
  "DESV. EEPPM (NEC,PAJ,DOL)": {plant: GUATRON}
  GUADALUPE: {plant: GUATRON}
  TENCHE: {plant: GUATRON}
  # Cauca
  CAUCA SALVAJINA: {plant: SALVAJINA}
  CAMPOALEGRE: {plant: ESMERALDA}
  CHINCHINA: {plant: ESMERALDA}
  ESTRELLA: {plant: ESMERALDA}
  SAN EUGENIO: {plant: ESMERALDA}
  SAN FRANCISCO: {plant: SAN FRANCISCO}
  ITUANGO: {plant: ITUANGO}
  # Magdalena and its other tributaries
  MAGDALENA BETANIA: {plant: BETANIA, replaced_by: BETANIA CP}
  BETANIA CP: {plant: BETANIA, part_of: MAGDALENA BETANIA}
  EL QUIMBO: {plant: EL QUIMBO, part_of: MAGDALENA BETANIA}
  AMOYA: {plant: AMOYA LA ESPERANZA}
  BOGOTA N.R.: {plant: PAGUA}
  CHUZA: {plant: PAGUA}
  CUCUANA: {plant: CUCUANA}
  DESV. SAN MARCOS: {plant: CUCUANA}
  MIEL I: {plant: MIEL I}
  DESV. GUARINO: {plant: MIEL I}
  DESV. MANSO: {plant: MIEL I}
  PRADO: {plant: PRADO}
  SOGAMOSO: {plant: SOGAMOSO}
  # The east, the Pacific and the Caribbean
  BATA: {plant: CHIVOR}
  GUAVIO: {plant: GUAVIO}
  DESV. BATATAS: {plant: GUAVIO, part_of: GUAVIO}
  DESV. CHIVOR: {plant: GUAVIO, part_of: GUAVIO}
  ALTOANCHICAYA: {plant: ALBAN}
  CALIMA: {plant: CALIMA}
  SINU URRA: {plant: URRA}
