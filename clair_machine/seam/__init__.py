"""All that the tools know of a language or an input: three protocols, findings, explanations, and the table."""
