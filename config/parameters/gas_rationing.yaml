# Gas rationing: one mechanism in two versions, each from the date of its resolution.
# The copy of the 2024 resolution has no numbers, so its articles are counted in order.

gas_rationing.resolution:
  description: The resolution whose version applies.
  reference: CREG of 28 October 2024; CREG 101 083/2025
  type: text
  values: {2024-10-28: CREG of 28 October 2024, 2025-09-30: CREG 101 083/2025}

gas_rationing.first_day:
  description: The first day of operation under the measure.
  reference: CREG of 28 October 2024 arts. 1 and 2; 101 083/2025 arts. 1 to 4
  type: date
  values: {2024-10-28: 2024-10-31, 2025-09-30: 2025-10-10}

gas_rationing.last_day:
  description: The last day of operation under the measure.
  reference: CREG of 28 October 2024 arts. 1 and 2; 101 083/2025 arts. 1 to 4
  type: date
  values: {2024-10-28: 2024-11-04, 2025-09-30: 2025-10-14}

gas_rationing.rationing_last_day:
  description: The last day of the ministry's rationing. An early end stops article 1 alone.
  reference: CREG of 28 October 2024 and 101 083/2025, art. 1 par. 1
  type: date
  values: {2024-10-28: 2024-11-04, 2025-09-30: 2025-10-14}

gas_rationing.splits_uncovered_demand:
  description: Whether the cost of uncovered demand is split by cause.
  reference: CREG of 28 October 2024 art. 1 par. 2
  type: flag
  values: {2024-10-28: true, 2025-09-30: false}

gas_rationing.splits_over_scarcity_prices:
  description: Whether the EGR is split over a plant's scarcity prices.
  reference: CREG 101 083/2025 art. 1 par. 2
  type: flag
  values: {2024-10-28: false, 2025-09-30: true}

gas_rationing.refund_excludes_start_stop:
  description: Whether the refund takes start-stop costs out of the reconciliation price.
  reference: CREG 101 083/2025 art. 2.c
  type: flag
  values: {2024-10-28: false, 2025-09-30: true}

gas_rationing.out_of_merit_lowers_obligation:
  description: Whether forced generation out of merit lowers the obligation, or counts toward it.
  reference: CREG of 28 October 2024 and 101 083/2025, art. 2.e
  type: flag
  values: {2024-10-28: false, 2025-09-30: true}

gas_rationing.excludes_ihf_events:
  description: Whether events caused by the rationing can leave the IHF.
  reference: CREG 101 083/2025 art. 3
  type: flag
  values: {2024-10-28: false, 2025-09-30: true}

gas_rationing.cap_article:
  description: The article that caps the offers.
  reference: CREG of 28 October 2024 art. 3; 101 083/2025 art. 4
  type: integer
  values: {2024-10-28: 3, 2025-09-30: 4}

gas_rationing.start_stop_hours:
  description: The hours over which a start-stop price per MW is spread.
  reference: CREG of 28 October 2024 art. 3; 101 083/2025 art. 4
  type: integer
  unit: hours
  low: 1
  values: {2024-10-28: 24}

gas_rationing.tie_covers_offers_at_limit:
  description: Whether the tie-break also orders those that offered exactly the limit.
  reference: CREG of 28 October 2024 art. 3; 101 083/2025 art. 4
  type: flag
  values: {2024-10-28: false, 2025-09-30: true}

gas_rationing.tie_by_reserve_factor:
  description: Whether tied reservoirs go by reserve factor, or by their original offer.
  reference: CREG of 28 October 2024 art. 3.ii; 101 083/2025 art. 4.b
  type: flag
  values: {2024-10-28: true, 2025-09-30: false}
