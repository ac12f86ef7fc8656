"""Every limit on the input, stated once. docs/input.md lists them for users."""

STATEMENT_MAX_ROOMS = 500
STATEMENT_MAX_VISITS = 10**6
STATEMENT_MAX_TIME = 10**9

MAX_ROOMS = 10_000  # a room number is stored in 16 bits
MAX_VISITS = 10**8  # a count of trips is stored in 32 bits
MAX_TOTAL = 2**63 - 1  # for one time, and for the total with no portal
MAX_PLOT_ROOMS = 2_000  # a heat map scores every pair

MAX_SITES = 100_000
MAX_ZONES = 10_000  # origins, and likewise destinations
MAX_TABLE_CELLS = 5 * 10**8  # sites * (origins + destinations), at 8 bytes each
# A network's time, demand, speed or coordinate is 0 or between these in size,
# which keeps every product far from overflow and underflow.
MIN_AMOUNT = 1e-100
MAX_AMOUNT = 1e100
