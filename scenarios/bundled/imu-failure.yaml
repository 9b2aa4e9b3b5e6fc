format: 1
extends: iss-rendezvous
name: imu-failure
description: One of three IMUs goes wrong during Ti, and is outvoted before it can spoil the burn

# This is not history. An IMU did fail on STS-9, but the fault, its size and its time are ours.
# Fly with --set imus=2 to see it found by its skewed axis instead.
imus: 3

crew:
  imus:
    - at: Ti + 2 s
      fault: imu2 bias x 5000 ug for 10 min
    - when: IMU_FAILED[1] > 0 and MM_CODE == 201
      note: The burn is over, so deselect the IMU that was failed
      keys: SPEC 21 PRO, ITEM 8 EXEC, RESUME

expect:
  allowed_alarms: [TGT ELEVATION, IMU 2 FAIL]
  at_end:
    - IMU_FAILED[1] > 0 and IMU_FAILED[0] + IMU_FAILED[2] == 0
    - IMU_DILEMMAS == 0
