"""Every player against every adversary.

`conduct` is the outline: read a `plan`, check its entrants, `schedule` the games on a `workers` of
local processes or on a `cluster`, keep them in a `folder`, then write `standings` and a `report`.
"""
