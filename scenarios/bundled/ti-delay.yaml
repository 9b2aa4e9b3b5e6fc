format: 1
extends: iss-rendezvous     # Its checklist of burns is flown as it stands, one revolution late
name: ti-delay
description: The crew is not ready at Ti, so it waits 8 nmi behind the ISS for one revolution

duration: 295 min
times:
  Planned: 92 min           # When Ti was to have been
  Ti: 184.9 min
base_time: Planned

crew:
  marks:
    - at: Planned - 88 min
      note: Star tracker pass
      keys: SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 12 EXEC, ITEM 23 EXEC
    - when: norm(DEL_R_TARG) < 150 kft
      note: Radar on
      keys: SPEC 33 PRO, ITEM 2 EXEC
    - when: RR_RANGE_GOOD and RR_RANGE < 135 kft
      note: Radar marks
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, SPEC 22 PRO, ITEM 9 EXEC

  delay:
    - at: Planned - 65 min
      burn: First NCC
      keys: SPEC 34 PRO, ITEM 1 +9 EXEC
      do: compute and burn

    # With the station's period, the Orbiter circles a point behind it and comes back to the Ti
    # point. No transfer of a whole revolution can be targeted, so this set aims at where that
    # loop is when the second NCC is due.
    - at: Planned - 12 min
      note: No go for Ti. The ground sends a target set for the delay
      uplink:
        target_set: {number: 15, t1: 0 min, dt: 35.2 min, offset: "-46950, 0, -870 ft"}
    - at: Planned - 7 min
      burn: Delay
      keys: SPEC 34 PRO, ITEM 1 +15 EXEC
      do: compute and burn
    - note: Move base time to the new Ti
      keys: SPEC 34 PRO, ITEM 21 {Ti} EXEC, ITEM 26 EXEC

  waiting:
    - {at: Planned + 23 min, check: norm(TRUE_POSITION) > 43 kft}
    - {at: Planned + 70 min, check: norm(TRUE_POSITION) < 54 kft}

expect:
  burns:
    Delay: 9, 16 ft/s
    NCC: 0, 1.5 ft/s
    Ti: 2, 5 ft/s           # Retrograde now, since the delay burn stopped the closing
