# Nobody shaves exactly those who do not shave themselves.

[villager/-s] [shaves/shave]

Signature.  A villager is a notion.
Signature.  Let x,y be villagers. x shaves y is an atom.

Definition Barber.  A barber is a villager b such that
  for every villager x  b shaves x iff x does not shave x.

Theorem.  No villager is a barber.
