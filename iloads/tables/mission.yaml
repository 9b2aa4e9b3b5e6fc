# What the ground loads for one flight. A scenario computes these; the values here only give
# their shapes, and describe a flight of 1 January 2000.

# States and times. GMT counts seconds of the year, with 1 January 00:00 at 86,400.
R_FILT_INIT:
  meaning: The Orbiter's M50 position on entering OPS 2
  value: [21824624.2, 0.0, 0.0]
  mission: true
  unit: ft
  range: [-2.0e+8, 2.0e+8]
  origin: estimate
V_FILT_INIT:
  meaning: Its velocity
  value: [0.0, 22330.0, 12124.2]
  mission: true
  unit: ft/s
  range: [-40000.0, 40000.0]
  origin: estimate
T_FILT_INIT:
  meaning: Their GMT
  value: 86400.0
  mission: true
  unit: s
  range: [0, 4.0e+7]
  origin: estimate
R_TV:
  meaning: The target's M50 position
  value: [21830624.2, 0.0, 0.0]
  mission: true
  unit: ft
  range: [-2.0e+8, 2.0e+8]
  origin: estimate
V_TV:
  meaning: Its velocity
  value: [0.0, 22330.0, 12124.2]
  mission: true
  unit: ft/s
  range: [-40000.0, 40000.0]
  origin: estimate
T_TV:
  meaning: Their GMT
  value: 86400.0
  mission: true
  unit: s
  range: [0, 4.0e+7]
  origin: estimate
WT_DISP:
  meaning: The Orbiter's weight on entering OPS 2
  value: 2.5e+5
  mission: true
  unit: lb
  range: [1.0, 1.0e+6]
  origin: estimate
TARGET_KFACTOR:
  meaning: The target's CD × area / (2 × mass), in ft^2/slug
  value: 0.67
  mission: true
  unit: ""
  range: [0, 1000]
  origin: estimate
BASE_MET:
  meaning: GMT of lift-off, from which mission elapsed time counts
  value: 86400.0
  mission: true
  unit: s
  range: [-4.0e+7, 4.0e+7]
  origin: estimate
BASE_START_DAY:
  meaning: "Base time for the target sets, as MET: day"
  value: 0
  mission: true
  unit: ""
  range: [0, 365]
  origin: checklist
BASE_START_HR:
  meaning: "Base time: hour"
  value: 0
  mission: true
  unit: ""
  range: [0, 23]
  origin: checklist
BASE_START_MIN:
  meaning: "Base time: minute"
  value: 0
  mission: true
  unit: ""
  range: [0, 59]
  origin: checklist
BASE_START_SEC:
  meaning: "Base time: second"
  value: 0.0
  mission: true
  unit: s
  range: [0, 60]
  origin: checklist

# The Earth's orientation and the Sun
LAUNCH_YEAR:
  meaning: The year in which GMT counts
  value: 2000
  mission: true
  unit: ""
  range: [1950, 2100]
  origin: estimate
RNP_DAY:
  meaning: Day of that year for which the Earth's orientation is computed
  value: 1
  mission: true
  unit: ""
  range: [1, 400]
  origin: estimate
LOS_ZERO:
  meaning: The Sun's mean M50 longitude at GMT zero
  value: 4.85
  mission: true
  unit: rad
  range: [-7, 7]
  origin: fitted
LOC:
  meaning: Amplitude of the equation of centre
  value: 0.0334
  mission: true
  unit: rad
  range: [0, 0.1]
  origin: fitted
PHASE_C:
  meaning: The Sun's mean anomaly at GMT zero, plus π
  value: 3.07
  mission: true
  unit: rad
  range: [-7, 7]
  origin: fitted
LOSK1:
  meaning: Cosine of the obliquity
  value: 0.917437
  mission: true
  unit: ""
  range: [0.9, 0.93]
  origin: fitted
LOSK3:
  meaning: Sine of the obliquity
  value: 0.397881
  mission: true
  unit: ""
  range: [0.38, 0.42]
  origin: fitted
