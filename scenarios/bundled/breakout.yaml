format: 1
extends: prox-ops           # For navigation that has settled, with the radar on the target
name: breakout
description: The radar fails on the last approach, and the crew keys a burn that takes them away

duration: 115 min
times:
  Breakout: 14 min

orbiter:
  relative:                 # Six minutes before MC4. Axes: +X ahead, +Y right, +Z down
    position: -1900, 0, 3100 ft
    velocity: 4.3, 0, -4.0 ft/s

target_sets:
  14: {t1: 0 min}

crew:
  trouble:
    - at: Breakout - 3 min
      fault: radar failed

  burns:
    - {burn: MC4, keys: SPEC 34 PRO ITEM 1 +14 EXEC, do: fly the leg}

    # An external-ΔV burn needs neither targeting nor the target's state. Down stops the climb
    # towards the station. Retrograde lowers the orbit, so the Orbiter passes under it and draws
    # further ahead on each revolution.
    - when: not RR_RANGE_GOOD
      note: No radar, so break out
      burn: Breakout
      keys:
        - OPS 202 PRO, ITEM 4 EXEC                                # The RCS
        - ITEM 10 {Breakout} EXEC, ITEM 19 -3 +0 +1.5 EXEC        # The time, and ΔV in LVLH
        - ITEM 22 EXEC                                            # Load it
    - at: BURN_TIG - 15 s
      keys: RESUME, EXEC
    - when: BURN_PHASE == 0
      keys: OPS 201 PRO

  legs:
    - {at: Breakout + 5 min, check: norm(TRUE_POSITION) > 1000 ft}
    - {at: Breakout + 30 min, check: "TRUE_POSITION[2] > 5 kft", note: Well below}
    - {at: Breakout + 93 min, check: "TRUE_POSITION[0] > 48 kft", note: Over 8 nmi ahead, end: true}

expect:
  outcome: completed
  burns:
    Omega-dt: null
    Hold 2: null
    Sep: null
    Breakout: 3.3, 3.4 ft/s
