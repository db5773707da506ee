"""Traces in the `clair-trace/1` format: recording, writing, reading and comparing, all as streams."""
