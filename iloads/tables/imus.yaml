# I-loads for several IMUs. NASA's skews and thresholds were not found, so all are estimates.

IMU_UNITS:
  meaning: IMUs that the Orbiter has; the scenario's `imus` sets this
  value: 1
  unit: ""
  range: [1, 3]
  origin: estimate
  mission: true
# Fifths of a turn about an icosahedron's vertex. No two of the nine axes are closer than 36°.
IMU_SKEW:
  meaning: For each of several IMUs, the rotation vector that turns M50's axes into its platform's
  value: [[0.0, 37.8526, 61.2469], [0.0, 75.7053, 122.4937], [0.0, -37.8526, -61.2469]]
  unit: deg
  range: [-180, 180]
  origin: estimate
IMU_MEMORY:
  meaning: Time in which a difference between IMUs is forgotten, by a factor of e
  value: 60.0
  unit: s
  range: [1, 10000.0]
  origin: estimate
IMU_DIFF_THRESH:
  meaning: Two IMUs disagree if their recent velocities differ by more than this, while coasting
  value: 0.3
  unit: ft/s
  range: [1.0e-3, 1.0e+6]
  origin: estimate
IMU_DIFF_SLOPE:
  meaning: Share of the recent sensed velocity that is added to that, for scale errors and tilts
  value: 0.003
  unit: ""
  range: [0, 1]
  origin: estimate
IMU_PAIR_FACTOR:
  meaning: With only two IMUs in use the threshold is so many times larger, to show a clear direction
  value: 2.0
  unit: ""
  range: [1, 100]
  origin: estimate
IMU_AXIS_CONE:
  meaning: A difference within this angle of a platform's axis is put down to that accelerometer
  value: 14.0
  unit: deg
  range: [0, 45]
  origin: estimate
IMU_FAIL_LIMIT:
  meaning: Tests in a row, 0.96 s apart, that fail an IMU or declare a dilemma
  value: 3
  unit: ""
  range: [1, 1000]
  origin: estimate
