"""Text to terms and back: ML style, S-expressions, Lean constructors and JSON."""
