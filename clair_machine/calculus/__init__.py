"""The calculus of the Lean formalization: terms, substitution and `step`. Pure: no input or output."""
