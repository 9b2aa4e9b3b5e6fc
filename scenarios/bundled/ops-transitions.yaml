format: 1
extends: onorbit-coast
name: ops-transitions
description: Every change of OPS and major mode, a cancelled prediction, and a stale state's recovery

duration: 20 min

crew:
  coast: null
  transitions:
    - at: START + 10 s
      note: Event 60 has brought OPS 1 to OPS 2
      check: [MM_CODE == 201, norm(R_FILT_ERROR) < 10 ft]
      keys: SPEC 33 PRO, ITEM 1 EXEC, ITEM 5 EXEC
    - when: DOING_REND_NAV
      note: Event 67, to major mode 202, turns powered flight navigation on
      check: not PWRD_FLT_NAV
      keys: OPS 202 PRO, SPEC 33 PRO, ITEM 3 EXEC
    - note: Event 73, back to 201, disables marks in 202. The filter runs on.
      check: [MM_CODE == 202, PWRD_FLT_NAV, MEAS_ENABLE]
      keys: OPS 201 PRO
    - check: [MM_CODE == 201, not MEAS_ENABLE, DOING_REND_NAV]
      uplink: {drag: {kfactor: 2}}

    - note: A state 14 hours old, and 10 nmi wrong, keeps the predictor busy
      check: KFACTOR == 2
      uplink: {orbiter_state: {at: NOW - 14 h, position_error: "0, 10, 0 nmi"}}
    - when: PRED_USE == 1
      note: Event 60B, to OPS 8, cancels that prediction
      keys: OPS 801 PRO
    - at: START + 2 min
      note: The state and the mass survive. The uplinks and the filter do not.
      check: [MM_CODE == 801, PRED_USE == 0, T_ORB_STATE_UPDATE == 0, KFACTOR == 1, not DOING_REND_NAV]
      do: check the state
    - note: Event 60A, to OPS 2
      keys: OPS 201 PRO
    - do: check the state

    - note: Event 83, to OPS 0
      keys: OPS 000 PRO
    - at: START + 3 min
      note: Event 84, to OPS 2, predicts the saved state across the gap
      check: MM_CODE == 0
      keys: OPS 201 PRO
    - do: check the state

    - note: Events 60B and 60H, through OPS 8 to OPS 3
      keys: OPS 801 PRO, OPS 301 PRO
    - at: START + 4 min
      note: Event E1, to OPS 2
      check: MM_CODE == 301
      keys: OPS 201 PRO
    - do: check the state

    - note: Event 85, to OPS 3, for longer than DT_LIM
      keys: OPS 301 PRO
    - at: START + 15 min
      keys: OPS 201 PRO
    - when: T_LAST_FILT > 0
      note: The saved state was stale, so the ground replaces the dummy orbit
      check: [not GPS_REF_INIT_VALID, norm(R_FILT_ERROR) > 100 nmi]
      uplink: {orbiter_state: {at: NOW - 2 min, position_error: "0, 50, 0 ft"}}
    - when: not DO_OV_UPLINK
      do: check the state
    - end: true

procedures:
  check the state:
    - when: DT_FILT > 0         # Navigation has run in this OPS
      check:
        - norm(R_FILT_ERROR) < 100 ft
        - abs(CURR_ORB_MASS - 7770.2 slug) < 0.1 slug

expect:
  outcome: completed
  allowed_alarms: NAV STATE STALE
  at_end: [MM_CODE == 201, T_ORB_STATE_UPDATE > 0]
