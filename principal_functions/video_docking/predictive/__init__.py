"""The predictive mode, which CR-162076 §III.D recommends and leaves undone.

Far out, a picture gives only a position. Nearer, a bank of filters takes the pictures themselves,
in true perspective, and learns the target's attitude and rate. The chaser waits until it knows
them, and then comes down the docking axis as it turns.
"""
