format: 1
extends: dock-three-light
name: dock-ring
description: Video docking from 300 m by a ring of lights, which fails, as it did in 1982

docking:
  system: ring

expect:
  outcome: timeout    # As most seeds do: the chaser cannot tell on which side the docking axis lies
