"""Holding one implementation against another: replay, goldens, fuzzing and the bridge to Lean."""
