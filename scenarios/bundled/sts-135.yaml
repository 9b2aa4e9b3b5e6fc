# History, from press accounts: on 10 July 2011 the mode switch of Atlantis's GPC 3 bounced as it
# was brought up for the rendezvous. The other two voted it out, and the Orbiter docked on two.
# Ours: the orbit, the date, the time of the failure, and the strings and their new commanders.
format: 1
extends: iss-docking
name: sts-135
description: As on STS-135, GPC 3 drops out as the rendezvous begins, and the Orbiter docks on two

computers:
  count: 3

crew:
  trouble:
    - at: START + 2 min
      note: GPC 3's mode switch bounces
      fault: gpc3 halt

  computers:
    - when: GPC_FAILED[2]
      note: Give string 3 to GPC 2
      keys: SPEC 6 PRO, ITEM 9 +2 EXEC, RESUME, MSG RESET

expect:
  allowed_alarms: [TGT ELEVATION, GPC 3 FAIL]
  at_end:
    - GPC_FAILED[2] and not GPC_FAILED[0] and not GPC_FAILED[1]
    - not STRING_LOST[2]
