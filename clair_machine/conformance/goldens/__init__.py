"""Programs, each held against the trace that lies beside it."""
