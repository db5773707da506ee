"""Errors, limits, files, numbers and text. Nothing here knows a language or one of our formats."""
