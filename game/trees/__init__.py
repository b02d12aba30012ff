"""Adversaries as trees of stages, and the bounds that such a tree proves."""
