# The SIN's reservoirs: whether a file by reservoir is whole, and which resource draws on which.
# Names, groups and capacities are from XM's files; the capacities are PARATEC's of May 2025.
# The dates and all of `basins` are model-labelled, from general knowledge; XM has not confirmed them.
#
# gwh is the useful capacity. The other keys of a part are as in rivers.yaml.
version: 1
parts:
  ALTOANCHICAYA: {gwh: 37, required: 2010-01-01, also: [ALTOANCH]}
  AMANI: {gwh: 233, since: 2003-01-01, required: 2010-01-01, also: [MIEL1, MIEL I]}
  BETANIA: {gwh: 121, required: 2010-01-01}
  CALIMA: {gwh: 219, required: 2010-01-01, also: [CALIMA1]}
  CHUZA: {gwh: 971, required: 2000-01-01}
  EL QUIMBO: {gwh: 1081, since: 2016-01-01, required: 2016-01-01}
  ESMERALDA: {gwh: 1125, required: 2000-01-01, also: [ESMERALD]}
  GUAVIO: {gwh: 1449, required: 2000-01-01}
  ITUANGO: {gwh: 261, since: 2023-01-01, required: 2023-01-01}
  MIRAFLORES: {gwh: 455, required: 2000-01-01, also: [MIRAFLOR]}
  MUÑA: {gwh: 55, required: 2010-01-01}
  NEUSA: {gwh: 511, required: 2000-01-01}
  PEÑOL: {gwh: 4115, required: 2000-01-01}
  PLAYAS: {gwh: 95, required: 2010-01-01}
  PORCE II: {gwh: 122, since: 2002-01-01, required: 2010-01-01, also: [PORCE2]}
  PORCE III: {gwh: 112, since: 2012-01-01, required: 2012-01-01, also: [PORCE3]}
  PRADO: {gwh: 89, required: 2010-01-01}
  PUNCHINA: {gwh: 65, required: 2010-01-01}
  RIOGRANDE2: {gwh: 544, required: 2000-01-01, also: [RIOGRAN2]}
  SALVAJINA: {gwh: 529, required: 2000-01-01, also: [SALVAJIN]}
  SAN LORENZO: {gwh: 425, required: 2000-01-01, also: [SANLOREN]}
  SISGA: {gwh: 411, required: 2000-01-01}
  TOMINE: {gwh: 3070, required: 2000-01-01}
  TOPOCORO: {gwh: 1037, since: 2015-01-01, required: 2015-01-01, also: [SOGAMOSO]}
  TRONERAS: {gwh: 64, required: 2010-01-01}
  URRA: {gwh: 162, since: 2001-01-01, required: 2010-01-01, also: [URRA1]}
  EMBALSE LA FE: {also: [LAFE]}
  QUEBRADONA: {also: [QUBRADON, QUEBRADON]}
  SAN RAFAEL: {also: [SNRAFAEL]}
  # Groups, the largest first: where one is given, its members are already in it.
  EMBALSES BOGOTA: {members: [NEUSA, SISGA, TOMINE, CHUZA, MUÑA], also: [EMBABOGO]}
  AGREGADO_BOGOTA: {members: [NEUSA, SISGA, TOMINE], also: [AGREGADO]}
  AGREGADO MIRAFLORES - TRONERAS: {members: [MIRAFLORES, TRONERAS], also: [MIRATRON]}
  # Listed like a reservoir, but it cannot be drawn on.
  PEÑOL (ENERG. ATRAPADA): {members: [], also: [ATRAPA]}

# Each hydro resource as it offers, its reservoirs, and the next resource down the river.
# PARATEC's own `plant` field names a reservoir's plant for some, and one further down for others.
basins:
  ALBAN: {reservoirs: [ALTOANCHICAYA]}
  BETANIA: {reservoirs: [BETANIA]}
  CALIMA: {reservoirs: [CALIMA]}
  CHIVOR: {reservoirs: [ESMERALDA]}
  EL QUIMBO: {reservoirs: [EL QUIMBO], downstream: BETANIA}
  GUATAPE: {reservoirs: [PEÑOL], downstream: PLAYAS}
  # Only this link leaves it, in PARATEC's chain, the factor of XM's list: 8.9 MW per m³/s.
  GUATRON: {reservoirs: [MIRAFLORES, TRONERAS], downstream: PORCE III}
  GUAVIO: {reservoirs: [GUAVIO]}
  ITUANGO: {reservoirs: [ITUANGO]}
  JAGUAS: {reservoirs: [SAN LORENZO], downstream: PLAYAS}
  LA TASAJERA: {reservoirs: [RIOGRANDE2], downstream: CARLOS LLERAS}
  MIEL I: {reservoirs: [AMANI]}
  PAGUA: {reservoirs: [NEUSA, SISGA, TOMINE, CHUZA, MUÑA]}
  PLAYAS: {reservoirs: [PLAYAS], downstream: SAN CARLOS}
  PORCE II: {reservoirs: [PORCE II], downstream: PORCE III}
  PORCE III: {reservoirs: [PORCE III]}
  PRADO: {reservoirs: [PRADO]}
  SALVAJINA: {reservoirs: [SALVAJINA], downstream: ITUANGO}
  SAN CARLOS: {reservoirs: [PUNCHINA]}
  SOGAMOSO: {reservoirs: [TOPOCORO]}
  URRA: {reservoirs: [URRA]}
