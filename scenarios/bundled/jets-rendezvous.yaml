format: 1
extends: iss-rendezvous
name: jets-rendezvous
description: The ISS rendezvous, with the Orbiter as a rigid body on its 44 jets and its autopilot

jets: {}

# The other checklists are those of iss-rendezvous.
crew:
  autopilot:
    - note: Load the rendezvous configurations, A7 and B7
      keys: SPEC 20 PRO, ITEM 1 +7 +7 EXEC, RESUME
    - do: five turns or burns
    - do: five turns or burns
    - do: five turns or burns
    - do: five turns or burns

procedures:
  turn or burn:       # The verniers hold attitude well, but are too weak for these
    - when: DAP_STEERING == 1 or BURN_PHASE >= 2
      controls: DAP B, DAP PRI
    - when: DAP_STEERING != 1 and BURN_PHASE < 2 and norm(RATE_ERROR) < 0.1 deg/s
      controls: DAP A, DAP VERN
  five turns or burns:
    [do: turn or burn, do: turn or burn, do: turn or burn, do: turn or burn, do: turn or burn]
