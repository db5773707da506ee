"""Traces from CLAIR's Lean sources: an interpreter for a small part of Lean, and a driver for Lean itself.

The interpreter goes tokens → project (declarations and names) → parser → elaborator (types) → runtime.
It knows Lean, and nothing of CLAIR's rules.
"""
