from players.next_fit import NextFit


class BestFit(NextFit):
    """Placeholder while the rule is tuned."""
