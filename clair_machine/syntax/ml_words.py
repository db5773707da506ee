"""The words of ML style that its reader and its printer must agree on."""

from clair_machine.calculus import terms as t

CALLS = (t.Val, t.Conf, t.Just, t.Introspect, t.Fst, t.Snd, t.Derive, t.Aggregate, t.Undercut, t.Rebut)
"""The constructors that are written like calls, by their tags."""

KEYWORDS = ("let", "in", "case", "of", "fun", "inl", "inr", "true", "false", "belief", *(call.tag for call in CALLS))
