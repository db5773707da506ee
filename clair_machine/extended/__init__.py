"""The `extended` semantics: only what it adds to the `lean` one, and what it mends."""
