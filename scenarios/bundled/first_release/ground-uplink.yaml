format: 1
extends: onorbit-coast
name: ground-uplink
description: The ground mends poor starting states, and sends each of the six command loads

duration: 15 min

ground_error:
  relative_position: 3, 30, 3 kft
  common_position: 3, 30, 3 kft

crew:
  coast: null
  ground:
    - keys: SPEC 33 PRO, ITEM 1 EXEC
    - when: DOING_REND_NAV
      note: Both states are poor. The covariance goes first, so that the new states take it up.
      check: [norm(R_FILT_ERROR) > 1 kft, norm(R_TV_ERROR) > 1 kft]
      uplink:
        covariance:
          position: 100, 400, 100 ft
          velocity: 0.4, 0.1, 0.1 ft/s
          correlations: 0, 0, -0.9, -0.9, 0, 0, 0

    - note: The Orbiter as it was tracked 10 minutes ago, 300 ft to the left of the truth
      uplink: {orbiter_state: {at: NOW - 10 min, position_error: "0, 0, 300 ft"}}
    - note: The target, as it was at the start
      uplink: {target_state: {at: START}}
    - when: not DO_OV_UPLINK and not DO_TV_UPLINK
      note: Navigation has both
      check:
        - -260 ft < R_FILT_ERROR[1] < -200 ft       # 300 ft, a ninth of an orbit later
        - norm(R_TV_ERROR) < 20 ft
        - abs(E[0, 0] + E[1, 1] + E[2, 2] - 180000) < 5000     # 100² + 400² + 100²

    - note: The air is thicker than the model's
      uplink: {drag: {kfactor: 1.2, target_kfactor: 0.8}}
    - note: A water dump is planned, though it does not take place
      check: [abs(KFACTOR - 1.2) < 1e-6, abs(TARGET_KFACTOR - 0.8) < 1e-6]
      uplink: {vent: {force: "0, 2, 0 lbf", start: START + 2 min, stop: START + 3 min}}
    - at: START + 2.5 min
      check: abs(norm(VENT_SS) - 0.000257 ft/s^2) < 1e-6 ft/s^2     # 2 lbf on 7,770 slugs
    - at: START + 3.5 min
      note: The Earth's orientation, for tomorrow
      check: norm(VENT_SS) == 0
      uplink: {rnp: {year: 2023, day: 84}}
    - when: not RNP_TIME_UL
      check: T_EPOCH == 84 day
    - at: START + 5 min
      end: true

expect:
  outcome: completed
  at_end: [norm(R_FILT_ERROR) < 300 ft, norm(R_TV_ERROR) < 100 ft]
