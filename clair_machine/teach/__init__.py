"""Reductions for people: explanations, the REPL, grading, the page and LaTeX."""
