# When a faulty row in one of XM's files of parts is too small to matter. No regulation sets
# these, and --rules does not change them, since they apply while files are read.
version: 1

# The most that a day's faulty rows may weigh together, in per cent of that day's sum. It also
# limits the plants of unknown type, and those that have no row.
most_pct: 0.1
# The same for the reservoirs' volumes and capacities, whose ratio is published to two decimals.
most_pct_of_reservoirs: 0.01
# A value that cannot be read is weighed by the plant's largest, up to this many days either side.
nearby_days: 7
