"""The tests behind `covergame check`."""
