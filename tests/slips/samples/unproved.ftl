# The theorem does not follow, so no slip should get it verified in silence.

[cat/-s] [dog/-s]

Signature. A cat is a notion.
Signature. A dog is a notion.
Let c denote a cat.
Signature. c is old is an atom.
Signature. c is quick is an atom.

Axiom. No cat is a dog.
Axiom. Every old cat is not quick.
Axiom. Some cat is old.

Theorem. No cat is quick.
