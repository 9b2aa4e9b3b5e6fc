format: 1
extends: iss-rendezvous
name: false-target
description: Each star tracker in turn locks on a star, and navigation shakes it off

duration: 30 min

crew:
  burns: null
  marks:
    - at: START + 4 min
      note: Marks from the -Z tracker
      keys: SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 12 EXEC, ITEM 23 EXEC
    - when: N_ACCEPT[0] >= 30
      fault: tracker-z false-target horizontal 1 deg
    - when: ST_BREAK_TRACKS == 1
      note: Four marks in a row were rejected, so the lock has been broken

    - when: N_ACCEPT[0] >= 50
      note: Turn the -Y tracker to the target
      keys: SPEC 22 PRO, ITEM 5 EXEC, RESUME, ITEM 14 +4 EXEC
    - when: N_ACCEPT[0] >= 80
      fault: tracker-y false-target horizontal -1 deg
    - when: ST_BREAK_TRACKS == 2
      note: The lock has been broken again

    - when: N_ACCEPT[0] >= 100
      end: true

expect:
  outcome: completed
  burns: null
  allowed_alarms: null
  at_end:
    - ST_BREAK_TRACKS == 2
    - N_REJECT[0] == 8      # Four marks on each star, and none on the target
    - ST_GOOD
    - norm(R_REL_ERROR) < 8 kft     # Three sigma, nearly all of it along the line of sight
