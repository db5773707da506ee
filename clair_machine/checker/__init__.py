"""Typing and subtyping, which give derivation trees, and the warnings for where Lean's rules fail."""
