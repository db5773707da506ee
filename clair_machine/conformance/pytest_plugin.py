"""Makes each golden trace a test."""
