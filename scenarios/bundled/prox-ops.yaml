format: 1
extends: iss-rendezvous     # For the target and the procedures
name: prox-ops
description: From under the ISS to its V-bar, an omega-dt leg, stationkeeping, a flyaround and away

duration: 90 min
times: {Ti: null}
base_time: START + 6 min

orbiter:
  loop: null
  relative:           # Where a rendezvous ends. Axes: +X ahead, +Y right, +Z down
    position: 0, 0, 600 ft
    velocity: 0.3, 0, -0.45 ft/s

# The GPC starts with what the rendezvous has taught it, not with the ground's vectors.
ground_error:
  relative_position: 30, 30, 30 ft
  relative_velocity: 0.1, 0.1, 0.1 ft/s
  correlation: 0
iloads:
  SIG_UPDATE: [40, 40, 40, 0.15, 0.15, 0.15]
  COV_COR_UPDATE: [0, 0, 0, 0, 0, 0, 0]

target_sets:          # All are Clohessy-Wiltshire
  21: {t1: 0 min, dt: 6 min, offset: "450, 0, 450 ft"}
  22: {t1: 6 min, dt: 6 min, offset: "650, 0, 0 ft"}
  # Omega-dt: the time is chosen so that the next burn fires no jet towards the target.
  23: {t1: 12 min, dt: -5 min, offset: "520, 0, 0 ft"}
  # The rest count from the end of that leg.
  24: {t1: 0 min, dt: 5 min, offset: "400, 0, 0 ft"}
  25: {t1: 5 min, dt: 5 min, offset: "400, 0, 0 ft"}
  26: {t1: 10 min, dt: 5 min, offset: "400, 0, 0 ft"}
  27: {t1: 15 min, dt: 6 min, offset: "0, 0, -400 ft"}
  28: {t1: 21 min, dt: 6 min, offset: "-400, 0, 0 ft"}
  29: {t1: 27 min, dt: 6 min, offset: "0, 0, 400 ft"}
  30: {t1: 33 min, dt: 6 min, offset: "400, 0, 0 ft"}
  31: {t1: 39 min, dt: 6 min, offset: "700, 0, -500 ft"}

crew:
  navigation:
    - note: Start rendezvous navigation, with the radar on the target
      keys: SPEC 33 PRO, ITEM 1 EXEC, ITEM 2 EXEC
    - when: DOING_REND_NAV
      keys: RESUME, ITEM 8 +1 EXEC, ITEM 14 +3 EXEC, ITEM 19 EXEC
    - note: Target from the filtered state
      keys: SPEC 33 PRO, ITEM 4 EXEC

  marks:
    - when: DOING_REND_NAV and RR_RANGE_GOOD
      note: Radar marks
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC

  burns:
    - {burn: R-bar, keys: SPEC 34 PRO ITEM 1 +21 EXEC, do: fly the leg}
    - {burn: Halfway, keys: SPEC 34 PRO ITEM 1 +22 EXEC, do: fly the leg}
    - {burn: Omega-dt, keys: SPEC 34 PRO ITEM 1 +23 EXEC, do: fly the leg}
    - note: Move base time to the end of the omega-dt leg
      keys: SPEC 34 PRO, ITEM 21 {T2_TIG} EXEC, ITEM 26 EXEC
    - {burn: Close in, keys: SPEC 34 PRO ITEM 1 +24 EXEC, do: fly the leg}
    - {burn: Hold 1, keys: SPEC 34 PRO ITEM 1 +25 EXEC, do: fly the leg}
    - {burn: Hold 2, keys: SPEC 34 PRO ITEM 1 +26 EXEC, do: fly the leg}
    - {burn: Fly 1, keys: SPEC 34 PRO ITEM 1 +27 EXEC, do: fly the leg}
    - {burn: Fly 2, keys: SPEC 34 PRO ITEM 1 +28 EXEC, do: fly the leg}
    - {burn: Fly 3, keys: SPEC 34 PRO ITEM 1 +29 EXEC, do: fly the leg}
    - {burn: Fly 4, keys: SPEC 34 PRO ITEM 1 +30 EXEC, do: fly the leg}
    - {burn: Sep, keys: SPEC 34 PRO ITEM 1 +31 EXEC, do: fly the leg}

  legs:               # Where each should end
    - {at: START + 12 min, aim: "450, 0, 450 ft", note: Halfway to the V-bar}
    - {at: START + 18 min, aim: "650, 0, 0 ft", note: On the V-bar}
    - when: PROX_BASE_TIME > NOW
    - {at: PROX_BASE_TIME, aim: "520, 0, 0 ft", note: End of the omega-dt leg}
    - {at: PROX_BASE_TIME + 5 min, aim: "400, 0, 0 ft", note: On station}
    - {at: PROX_BASE_TIME + 10 min, aim: "400, 0, 0 ft", note: On station for 5 min}
    - {at: PROX_BASE_TIME + 15 min, aim: "400, 0, 0 ft", note: On station for 10 min}
    - {at: PROX_BASE_TIME + 21 min, aim: "0, 0, -400 ft", note: Above}
    - {at: PROX_BASE_TIME + 27 min, aim: "-400, 0, 0 ft", note: Behind}
    - {at: PROX_BASE_TIME + 33 min, aim: "0, 0, 400 ft", note: Below}
    - {at: PROX_BASE_TIME + 39 min, aim: "400, 0, 0 ft", note: Ahead again}
    - {at: PROX_BASE_TIME + 45 min, aim: "700, 0, -500 ft", note: Separated, end: true}

procedures:
  limit the slip of MC2: null
  fly the leg:
    - at: T1_TIG - 70 s
      do: compute and burn

expect:
  miss: 100 ft
  burns:
    Ti: null
    Omega-dt: 0.8, 1.6 ft/s
    Hold 2: 0, 0.4 ft/s
    Sep: 0.5, 1.3 ft/s
  allowed_alarms: []
