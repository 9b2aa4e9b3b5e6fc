# Ours: the whole of it. History supplies only the lesson. The Shuttle carried a fifth computer,
# with software written by another company, because a set cannot outvote a fault that all share.
format: 1
extends: iss-rendezvous
name: common-fault
description: Three computers share a constant in the wrong unit, agree to the last bit, and miss the ISS

computers:
  count: 3

iloads:
  IMU_COUNT: 0.0105 ft/s        # The right number in m/s. In ft/s it is 0.0344.

expect:
  outcome: missed
  allowed_alarms: [TGT ELEVATION, OMS FAILED]     # The computers blame the engine
  burns: {Ti: null}
  at_end:
    - not (GPC_FAILED[0] or GPC_FAILED[1] or GPC_FAILED[2] or GPC_DILEMMA)
