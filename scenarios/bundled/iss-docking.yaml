format: 1
extends: iss-rendezvous
name: iss-docking
description: From 40 nmi behind the ISS to contact, on the Orbiter's own jets, and by hand from MC4

duration: 330 min

jets: {}
approach: {}

crew:
  approach:
    # Base time is MC2's by now, and MC4 comes 27 min after it.
    # Until navigation has a target state, the range reads zero.
    - when: >-
        NOW > PROX_BASE_TIME + 27.5 min and TARGET_STATE_VALID and norm(DEL_R_TARG) < 5000 ft
        and BURN_PHASE == 0 and MM_CODE == 201
      note: The manual phase
      pilot: true
    - when: TARGET_STATE_VALID and norm(DEL_R_TARG) < 250 ft
      note: The radar is too noisy this close, so stop rendezvous navigation
      keys: SPEC 33 PRO, ITEM 1 EXEC

expect:
  outcome: docked

dispersions:          # Beside the rendezvous's. Each seed also draws how the station lies.
  jets.centre_of_mass: {normal: {sigma: "2, 0.3, 1 in"}}
  approach:
    laser:
      angle_noise: {lognormal: {sigma: 0.2}}
      rate_noise: {lognormal: {sigma: 0.2}}
    camera:
      offset_noise: {lognormal: {sigma: 0.2}}
      alignment_noise: {lognormal: {sigma: 0.2}}
