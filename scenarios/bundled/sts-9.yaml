# History, from press accounts: on 8 December 1983 Columbia's GPC 1 failed as the nose jets fired,
# and GPC 2 about five minutes later. The Orbiter drifted. GPC 2 was restored, and failed again on
# landing.
# Ours: the orbit, the jets' pulses and the other times. GPC 3 runs from the start, where the real
# one was asleep, and the Orbiter drifts because the crew selects FREE. Nothing lands, and no IMU
# fails.
format: 1
extends: iss-rendezvous
name: sts-9
description: As on STS-9, two computers fail five minutes apart, and one of them is restored

duration: 45 min
jets: {}
computers:
  count: 3

crew:
  navigation: null
  marks: null
  burns: null

  trouble:
    - at: START + 5 min
      note: The nose jets fire
      controls: DAP PRI, THC -X 2
      fault: gpc1 halt
    - at: START + 10 min
      fault: gpc2 halt
    - at: START + 40 min
      note: GPC 2 fails again
      fault: gpc2 halt

  computers:
    - when: GPC_FAILED[0]
      note: Give strings 1 and 4 to GPC 2
      keys: SPEC 6 PRO, ITEM 7 +2 EXEC, ITEM 10 +2 EXEC
    - when: GPC_FAILED[1]
      note: Three strings are lost, so let the Orbiter drift
      controls: DAP FREE
    - at: START + 15 min
      note: Give them to GPC 3, and hold attitude again
      keys: ITEM 7 +3 EXEC, ITEM 8 +3 EXEC, ITEM 10 +3 EXEC
    - controls: DAP INRTL, DAP VERN
    - at: START + 35 min
      note: Restore GPC 2
      fault: gpc2 reload
    - at: START + 36 min
      check: not GPC_FAILED[1]

expect:
  outcome: completed
  burns: {Ti: null}
  allowed_alarms: [GPC 1 FAIL, GPC 2 FAIL]
  at_end:
    - GPC_FAILED[0] and GPC_FAILED[1] and not GPC_FAILED[2]
    - JETS_CLOSED == 0
