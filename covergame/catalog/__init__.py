"""From a name such as `lower-bound:k=10`, `mine.py::Greedy` or `pods.csv` to a strategy."""
