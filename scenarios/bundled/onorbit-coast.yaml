format: 1
name: onorbit-coast
description: One orbit of free flight, navigated by the force model alone

met: 1/00:00:00
duration: 93 min

target:               # It only places the Orbiter. Rendezvous navigation stays off.
  state:              # From the ISS ephemeris published by NASA JSC's trajectory office
    name: ISS
    epoch: 2023-03-24T18:41:29.004
    frame: EME2000
    position: 4482.285420, -1945.879050, -4735.454317 km
    velocity: 5.092194343892, 4.987268857019, 2.771174646982 km/s

orbiter:
  relative: {position: "-240, 0, 0 kft"}

ground_error:         # A perfect start, so that all the drift is navigation's own
  relative_position: 0, 0, 0 ft
  relative_velocity: 0, 0, 0 ft/s
  common_position: 0, 0, 0 ft
  common_velocity: 0, 0, 0 ft/s

crew:
  coast:
    - at: START + 5 min
      note: Navigation is still close to the truth
      check: norm(R_FILT_ERROR) < 50 ft

expect:
  outcome: completed
  at_end:
    - norm(R_FILT_ERROR) < 4000 ft        # 4×4 gravity, the integrator's lag and unmodelled leaks
    - abs(R_FILT_ERROR[1]) < 400 ft       # Nearly all of it is along track
    - abs(R_FILT_ERROR[2]) < 600 ft
    - DV_COUNT == 0                       # The IMU's bias was never taken for a burn
    - not DOING_REND_NAV
