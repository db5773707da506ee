[cat/-s]
Signature. A cat is a notion.
Signature. Let c be a cat. c is old is an atom.
Theorem. Every cat is old.
