format: 1
extends: iss-rendezvous     # For the target, the navigation checklist and the procedures
name: coelliptic-rendezvous
description: The Skylab way to the ISS, by NCC, NSR, a coast 5 nmi below it, TPI and braking

duration: 140 min
times:
  Ti: null
  NCC: 24 min         # Corrective combination: aims at the coelliptic orbit
  NSR: 61 min         # Slow rate: enters it
  TPI: 86 min         # Terminal phase initiation: leaves it, when the target stands 28° high
base_time: TPI        # It moves to the time at which that elevation is found

orbiter:
  loop: null
  relative:           # Low, and catching up. Axes: +X ahead, +Y right, +Z down
    position: -430, 1, 55 kft
    velocity: 93, 0, 0 ft/s

target_sets:
  # Lambert: 130° of orbit to a point under the target, and two corrections on the way
  1: {t1: 0 min, dt: 33.5 min, elevation: 28 deg, offset: "0, 0, 600 ft"}
  2: {t1: 12 min, dt: 21.5 min, offset: "0, 0, 600 ft"}
  3: {t1: 22 min, dt: 11.5 min, offset: "0, 0, 600 ft"}
  # Clohessy-Wiltshire: each gate brakes, by putting off the arrival
  21: {t1: 29 min, dt: 7 min, offset: "0, 0, 600 ft"}
  22: {t1: 33 min, dt: 6 min, offset: "0, 0, 600 ft"}
  23: {t1: 36.5 min, dt: 5 min, offset: "0, 0, 600 ft"}

crew:
  marks:
    - at: START + 4 min
      note: Star tracker pass
      keys: SPEC 22 PRO, ITEM 6 EXEC, SPEC 33 PRO, ITEM 12 EXEC, ITEM 23 EXEC
    - when: norm(DEL_R_TARG) < 170 kft
      note: Radar on
      keys: SPEC 33 PRO, ITEM 2 EXEC
    - when: RR_RANGE_GOOD
      note: Radar marks
      keys: SPEC 33 PRO, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, SPEC 22 PRO, ITEM 9 EXEC

  burns:
    - at: START + 1 min
      note: Key the three times, 28° of elevation and 30,000 ft of height difference
      keys: SPEC 35 PRO, ITEM 1 {NCC} {NSR} {TPI} EXEC, ITEM 13 +28 +30 EXEC

    - at: NCC - 6 min
      burn: NCC
      keys: SPEC 35 PRO, ITEM 16 EXEC
      do: burn the coelliptic solution

    - at: NSR - 6 min
      burn: NSR
      keys: SPEC 35 PRO, ITEM 17 EXEC
      do: burn the coelliptic solution

    - at: TPI - 12 min
      note: Find the time of TPI
      keys: SPEC 34 PRO, ITEM 1 +1 EXEC
      do: compute
    - at: PROX_BASE_TIME - 6 min
      burn: TPI
      do: compute and burn

    - at: PROX_BASE_TIME + 10.5 min
      burn: MC1
      keys: SPEC 34 PRO, ITEM 1 +2 EXEC
      do: compute and burn
    - at: PROX_BASE_TIME + 20.5 min
      burn: MC2
      keys: SPEC 34 PRO, ITEM 1 +3 EXEC
      do: compute and burn

    - at: PROX_BASE_TIME + 27.5 min
      burn: Gate 1
      keys: SPEC 34 PRO, ITEM 1 +21 EXEC
      do: compute and burn
    - at: PROX_BASE_TIME + 31.5 min
      burn: Gate 2
      keys: SPEC 34 PRO, ITEM 1 +22 EXEC
      do: compute and burn
    - at: PROX_BASE_TIME + 35 min
      burn: Gate 3
      keys: SPEC 34 PRO, ITEM 1 +23 EXEC
      do: compute and burn
    - at: T2_TIG - 90 s
      burn: Stop
      do: stop at T2

    - note: At rest on the R-bar
      aim: 0, 0, 600 ft
      end: true

  coast:
    - {at: NSR, do: check the height}
    - {at: NSR + 5 min, do: check the height}
    - {at: NSR + 10 min, do: check the height}
    - {at: NSR + 15 min, do: check the height}
    - {at: NSR + 20 min, do: check the height}
    - {at: PROX_BASE_TIME, do: check the height}

procedures:
  limit the slip of MC2: null

  check the height:   # True heights within 2.4% of one value are within 5% of their mean
    - check: abs(TRUE_POSITION[2] / COE_DH_AT_NSR - 1) < 0.024

  burn the coelliptic solution:
    - when: not COE_COMPUTING
    - if: not COE_ALARM
      do: burn

  stop at T2:
    - keys: SPEC 34 PRO, ITEM 28 EXEC
    - when: not PROX_T2_STAR_STATUS
    - if: not ALARM
      do: burn

expect:
  miss: 100 ft
  burns:
    Ti: null
    NCC: 6, 9 ft/s
    NSR: 8, 11 ft/s
    TPI: 9, 12 ft/s
    MC1: 0, 1.5 ft/s
    MC2: 0, 1.5 ft/s
    Stop: 1, 2.5 ft/s
  allowed_alarms: []
  at_end:
    - abs(PROX_BASE_TIME - TPI) < 4 min
    - abs(COE_DH_AT_NSR - 30 kft) < 2 kft
