"""How large a tournament may get, and how long a game may take."""

MAX_GAMES = 1_000_000
MAX_ENTRANTS = 1_000  # on each side, after the sweeps are written out
MAX_PLAN_BYTES = 1_000_000
MAX_WORKERS = 512
LISTED_GAMES = 2_000  # up to here the report lists every game; beyond, the worst of each pairing

DEFAULT_TIMEOUT = 600.0  # seconds for one game
LOADING_TIME = 15.0  # seconds that a strategy's imports may take, however short the timeout
