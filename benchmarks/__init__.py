"""`make bench`: this machine against models of the same rules in Maude and PLT Redex."""
