"""A custom player: covergame run examples/two_bins.py uniform"""

import covergame as cg


class TwoBins(cg.Player):
    """Keep two bins open, and give each item to the one that has more use for it."""

    def start(self):
        self.open = []

    def place(self, item, bins):
        self.open = [index for index in self.open if not bins[index].covered]
        if len(self.open) < 2:
            self.open.append(len(bins))
            return len(bins)

        def use(index):
            pairs = zip(item, bins[index].load, strict=True)
            return sum(min(x, max(1 - have, 0)) for x, have in pairs)

        return max(self.open, key=use)
