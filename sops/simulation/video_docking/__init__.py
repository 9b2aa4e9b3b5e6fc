"""What a video docking (CR-162076) adds to the world: a tumbling target, its aid, and cameras.

Units are SI, and axes are M50's, centred on the target.
"""
