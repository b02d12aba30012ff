"""Every player against every adversary.

`runner` is the outline: read a `plan`, check its entrants, have `workers` play the games, keep
them in a `folder`, then make a `ranking` and write the `report`.
"""
