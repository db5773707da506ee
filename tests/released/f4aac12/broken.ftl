Theorem. Every cat is old.
