# The ideal pre-dispatch and the Cantidad Máxima a Embalsar.

dispatch.largest_unpriced_mw:
  description: A unit above this that matches no priced resource is named in a warning.
  reference: The size up to which a plant may stay out of central dispatch
  type: decimal
  unit: MW
  low: 0
  values: {2020-10-29: 20}

storage.start_stop_hours:
  description: The hours of lowest availability over which the start-stop price is spread.
  reference: A reading of CREG 209/2020 art. 1, Precio de Oferta Ajustado
  type: integer
  unit: hours
  low: 1
  high: 24
  switch: [1, 24]
  values: {2020-10-29: 1}

storage.selection_order:
  description: The order in which hydro resources are given the adjusted price.
  reference: A reading; the text of CREG 026/2014 art. 8 was not available
  type: text
  switch: [cheapest_first, dearest_first, largest_reserve_first]
  values: {2020-10-29: cheapest_first}

storage.first_release_arithmetic:
  description: Ignored, except in verifying what cnd 0.2.0 published with it turned on.
  reference: Not a rule; docs/methods/storage.md lists what it changes
  type: flag
  values: {2020-10-29: false}
