"""The belief graph of a CLAIR program: recording it from a run, and revising it."""
