format: 1
name: inspection
description: A 500 kg servicer on 1 N thrusters hops up to a satellite, holds, and flies round it

duration: 240 min
base_time: START + 10 min

route:                # Axes: +X ahead, +Y right, +Z down
  - {hop: "-300, 0, 0 m", in: 40 min}
  - {hop: "-100, 0, 0 m", in: 58 min}
  - {hold: 10 min}
  - {fly_around: 100 m, in: 100 min}

target:
  state:              # An invented satellite, 700 km up in a polar orbit
    name: CLIENT
    epoch: 2026-03-01T00:00:00
    position: 7078.137, 0, 0 km
    velocity: 0, -1.0703, 7.4276 km/s
    mass: 1200 kg
    drag_area: 8 m^2
    drag_coefficient: 2.2

orbiter:
  weight: 500 kg
  relative:
    position: -1000, 0, 0 m

world:                # The servicer, and a laser sensor in the radar's place. All are estimates.
  vehicle: {oms_thrust: 22 N, rcs_thrust: "1, 1, 1 N", rcs_isp: 220 s, areas: "2, 2, 2 m^2"}
  radar:
    antenna: 0, 0, 0 m
    min_range: 1 m
    max_range: 2 km
    range_count: 0.001 m
    range_noise: 0.05 m
    range_bias: 0.05 m
    rate_count: 0.001 m/s
    rate_noise: 0.01 m/s
    angle_count: 0.001 deg
    angle_noise: 0.02 deg
    angle_bias: 0.02 deg
  imu: {count: 0.00001 m/s, bias: 0.00001 m/s^2}
  environment: {disturbance: 1e-7 m/s^2}

ground_error:
  relative_position: 10, 10, 10 m
  relative_velocity: 0.01, 0.01, 0.01 m/s
  correlation: 0

iloads:               # The flight software must be told of the same vehicle
  RCS_THRUST: 1, 1, 1 N
  OMS_THRUST: 22 N
  THRUST: 22 N
  RCS_ISP: 220 s
  R_OFFSET_BODY: 0, 0, 0 m
  REF_ORB_AREA: 2 m^2
  IMU_COUNT: 0.00001 m/s
  RR_RANGE_COUNT: 0.001 m
  RR_RDOT_COUNT: 0.001 m/s
  RR_ANGLE_COUNT: 0.001 deg
  VGO_TRIM_TOL: 0.0005 m/s
  SIG_UPDATE: [40, 40, 40, 0.04, 0.04, 0.04]
  COV_COR_UPDATE: [0, 0, 0, 0, 0, 0, 0]
  SIG_RR_RNG: 0.05 m
  VAR_RR_RNG_MIN: 0.03
  VAR_RRDOT: [0.03, 0.0001]
  BIAS_VAR_RRDOT: [0.03, 0.0001]
  VAR_RANGE_DOT: 0.001
  VAR_SHAFT: 1.2e-07
  VAR_TRUN: 1.2e-07
  RNG_MIN: 2 m
  IMU_NAV_ACCEL_THRESH: 20
  VEL_THRESH: 0.0005
  MEAS_THRESHOLD: 0.001

expect:
  outcome: arrived
  miss: 20 m
