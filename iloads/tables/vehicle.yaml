# I-loads for the SOPs and burn guidance, which the two specs leave to other documents.

# Sensor counts and mounting
IMU_COUNT:
  meaning: Velocity in one IMU count
  value: 0.0344
  unit: ft/s
  range: [1.0e-9, 1]
  origin: estimate
RR_RANGE_COUNT:
  meaning: Range in one radar count
  value: 0.3125
  unit: ft
  range: [1.0e-9, 100]
  origin: estimate
RR_RDOT_COUNT:
  meaning: Range rate in one radar count
  value: 0.05
  unit: ft/s
  range: [1.0e-9, 10]
  origin: estimate
RR_ANGLE_COUNT:
  meaning: Angle in one radar count
  value: 0.088
  unit: deg
  range: [1.0e-9, 1]
  origin: estimate
ST_ANGLE_COUNT:
  meaning: Angle in one star tracker count
  value: 1.0e-5
  unit: rad
  range: [1.0e-12, 0.01]
  origin: estimate
COAS_ANGLE_COUNT:
  meaning: Angle in one COAS count
  value: 1.0e-4
  unit: rad
  range: [1.0e-12, 0.01]
  origin: estimate
M_BODY_TO_ST:
  meaning: Body to tracker axes, for the −Y tracker and the −Z
  value: [[[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]], [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]]]
  unit: ""
  range: [-1, 1]
  origin: estimate

# Burn guidance
OMS_THRUST:
  meaning: Thrust of one OMS engine
  value: 6000.0
  unit: lbf
  range: [1, 1.0e+6]
  origin: estimate
OMS_AXIS:
  meaning: Its direction in body axes
  value: [0.9659258, 0.0, 0.258819]
  unit: ""
  range: [-1, 1]
  origin: estimate
OMS_ISP:
  meaning: Its specific impulse
  value: 316.0
  unit: s
  range: [10, 10000.0]
  origin: estimate
OMS_ALIGN_TOL:
  meaning: The OMS fires only this close to the velocity to go
  value: 0.17
  unit: rad
  range: [0.001, 1.5]
  origin: estimate
OMS_VGO_MIN:
  meaning: Velocity to go that is left to the RCS
  value: 0.5
  unit: ft/s
  range: [0, 100]
  origin: estimate
RCS_THRUST:
  meaning: RCS thrust along each body axis
  value: [1740.0, 1740.0, 2610.0]
  unit: lbf
  range: [0.01, 1.0e+5]
  origin: estimate
RCS_ISP:
  meaning: Its specific impulse
  value: 280.0
  unit: s
  range: [10, 10000.0]
  origin: estimate
VGO_TRIM_TOL:
  meaning: Residual per axis that ends a burn; the checklist allows 0.2
  value: 0.04
  unit: ft/s
  range: [1.0e-4, 10]
  origin: estimate
CLOSED_LOOP_BURNS:
  meaning: Steer burns, and guide Lambert burns to their aim; OFF flies fixed velocity changes in a fixed attitude
  value: true
  earlier: false
  unit: ""
  origin: estimate
STEERING_FREEZE:
  meaning: Steering holds the attitude for this long before cutoff
  value: 6.0
  unit: s
  range: [1, 10000.0]
  origin: estimate
OMS_PROPELLANT:
  meaning: Propellant in the OMS tanks at the start
  value: 25000.0
  earlier: 1.0e+6
  unit: lb
  range: [0, 1.0e+6]
  origin: estimate
  mission: true
RCS_PROPELLANT:
  meaning: Propellant in the RCS tanks at the start
  value: 7500.0
  earlier: 1.0e+6
  unit: lb
  range: [0, 1.0e+6]
  origin: estimate
  mission: true
