# When a row cannot be right, and is refused. No regulation sets these, and --rules does not
# change them, since they apply while files are read.

# A misplaced decimal point is a factor of ten. In XM's data of 2010 to 2026 no volume or
# capacity moves by a quarter in a day.
slip_factor: 7
# Rows further apart than this are not each other's neighbours: a long weekend.
neighbour_days: 3
# Reservoirs run a little over their useful capacity while they spill.
most_full_pct: 110
# A volume in MWh under a capacity in kWh is 0.1 % at most.
least_full_pct: 0.5
# An outage with a bad start or end may last as long as its table's longest, and at least this:
# a month, which covers a slip in the day or of one month.
least_outage_reach_days: 31
