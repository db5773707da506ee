"""Terms to test with. Each generator takes its choices from `Dice`, so Hypothesis or a plain seed can drive it.

The generators recurse, but only as deep as the small depth that they are given.
"""
