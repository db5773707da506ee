"""Belief graphs: why a belief is held, and what changes when the evidence does."""
