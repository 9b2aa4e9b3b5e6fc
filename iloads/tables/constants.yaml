# Constants and K-loads: values that STS 83-0006 prints (tables 4.1.3, 4.2.11 and 4.3.3).

# The Earth
EARTH_MU:
  meaning: The Earth's gravitational parameter
  value: 1.40764487566e+16
  unit: ft^3/s^2
  range: [1.4e+16, 1.42e+16]
  origin: spec
EARTH_RADIUS_EQUATOR:
  meaning: Equatorial radius of the reference ellipsoid
  value: 20925741.4698
  unit: ft
  range: [2.08e+7, 2.1e+7]
  origin: spec
EARTH_RADIUS_GRAV:
  meaning: Reference radius of the gravity field
  value: 20925656.168
  unit: ft
  range: [2.08e+7, 2.1e+7]
  origin: spec
EARTH_RATE:
  meaning: The Earth's rate of rotation
  value: 7.29211514646e-5
  unit: rad/s
  range: [0, 1.0e-4]
  origin: spec
ELLIPT:
  meaning: Flattening of the reference ellipsoid
  value: 0.003352329869
  unit: ""
  range: [0, 0.01]
  origin: spec
GO:
  meaning: Standard gravity
  value: 32.174049
  unit: ft/s^2
  range: [32, 33]
  origin: spec
G_2_FPS2:
  meaning: Pounds in a slug
  value: 32.174049
  unit: lb/slug
  range: [32, 33]
  origin: spec
ZONAL:
  meaning: Zonal harmonics from J1
  longest: 36
  value: [0.0, 0.0010826271, -2.5358868e-6, -1.624618e-6]
  unit: ""
  range: [-0.01, 0.01]
  origin: spec
C:
  meaning: Unnormalised cosine tesserals (2,1), (2,2), (3,1) and so on
  longest: 665
  value: [-2.7635957e-10, 1.5711423e-6, 2.1907694e-6, 3.0466825e-7, 9.7966803e-8, -5.0552749e-7, 7.8842515e-8, 5.9073749e-8, -4.1542493e-9]
  unit: ""
  range: [-1.0e-4, 1.0e-4]
  origin: spec
S:
  meaning: Unnormalised sine tesserals, in the order of C
  longest: 665
  value: [-5.2357454e-9, -9.0231337e-7, 2.7267074e-7, -2.1259298e-7, 1.9681077e-7, -4.4125015e-7, 1.4818958e-7, -1.2140873e-8, 6.3163541e-9]
  unit: ""
  range: [-1.0e-4, 1.0e-4]
  origin: spec
GM_DEG:
  meaning: Degree of the gravity field for navigation and prediction
  value: 4
  unit: ""
  range: [0, 36]
  origin: spec
GM_ORD:
  meaning: Highest degree whose tesserals are included
  value: 4
  unit: ""
  range: [0, 36]
  origin: spec
GM_DEG_LOW:
  meaning: Degree of the gravity field for user parameters
  value: 2
  unit: ""
  range: [0, 4]
  origin: spec
GM_ORD_LOW:
  meaning: Order of the gravity field for user parameters
  value: 0
  unit: ""
  range: [0, 4]
  origin: spec

# Atmosphere, Sun and drag
RREF:
  meaning: Density at sea level
  value: 0.0023769016
  unit: slug/ft^3
  range: [0, 0.01]
  origin: spec
CBD1:
  meaning: Amplitude of the seasonal and latitude density term
  value: 1.4036e-5
  unit: 1/ft
  range: [0, 0.001]
  origin: spec
CBD2:
  meaning: Decay of that term with height
  value: -1.3716e-5
  unit: 1/ft
  range: [-0.001, 0]
  origin: spec
LOS_R:
  meaning: Rate of the Sun's mean longitude
  value: 1.990986594e-7
  unit: rad/s
  range: [1.9e-7, 2.1e-7]
  origin: spec
OMEG_C:
  meaning: Rate of the Sun's mean anomaly
  value: 1.990968715e-7
  unit: rad/s
  range: [1.9e-7, 2.1e-7]
  origin: spec
REF_ORB_CD:
  meaning: The Orbiter's drag coefficient in predictions
  value: 2.0
  unit: ""
  range: [0, 5]
  origin: spec
TARGET_AREA:
  meaning: The target's nominal area; TARGET_KFACTOR carries the real one
  value: 1.0
  unit: ft^2
  range: [0, 1.0e+6]
  origin: spec
TARGET_CD:
  meaning: The target's nominal drag coefficient
  value: 2.0
  unit: ""
  range: [0, 5]
  origin: spec
TARGET_MASS:
  meaning: The target's nominal mass
  value: 1.0
  unit: slug
  range: [0.001, 1.0e+6]
  origin: spec

# Acceleration model flags
ATFL_OV:
  meaning: Attitude mode for propagating the Orbiter
  value: 0
  unit: ""
  range: [0, 0]
  origin: spec
ATFL_TV:
  meaning: Attitude mode for the target
  value: 2
  unit: ""
  range: [2, 2]
  origin: spec
DFL:
  meaning: Drag in predictions and in target propagation
  value: 1
  unit: ""
  range: [0, 1]
  origin: spec
DFL_AVG:
  meaning: Drag in user parameter propagation
  value: 0
  unit: ""
  range: [0, 1]
  origin: spec
VFL_TV:
  meaning: Unmodelled acceleration in target propagation
  value: 1
  unit: ""
  range: [0, 1]
  origin: spec
VFL_TV_PROP:
  meaning: Unmodelled acceleration in the target's backup state
  value: 0
  unit: ""
  range: [0, 1]
  origin: spec
VFL_OV_PRED:
  meaning: Vents in Orbiter predictions
  value: 0
  unit: ""
  range: [0, 1]
  origin: spec
VFL_TV_PRED:
  meaning: Vents in target predictions and user parameter propagation
  value: 0
  unit: ""
  range: [0, 1]
  origin: spec

# Prediction
DT_LIM:
  meaning: Oldest state that is predicted on entering an OPS
  value: 600.0
  unit: s
  range: [0, 54000]
  origin: spec
R_TEMP:
  meaning: Position that replaces an older state
  value: [22166000.0, 0.0, 0.0]
  unit: ft
  range: [-2.0e+8, 2.0e+8]
  origin: spec
V_TEMP:
  meaning: Velocity that replaces an older state
  value: [0.0, 25270.0, 0.0]
  unit: ft/s
  range: [-40000.0, 40000.0]
  origin: spec
MAX_TIME_TOL:
  meaning: Longest prediction of an uplinked or stored state
  value: 54000.0
  unit: s
  range: [0, 1.0e+6]
  origin: spec
PREC_STEP_PRED:
  meaning: Step for those predictions
  value: 300.0
  unit: s
  range: [1, 1200]
  origin: spec
PRED_STEP_OPS_INIT:
  meaning: Step for the prediction on entering an OPS
  value: 610.0
  unit: s
  range: [1, 1200]
  origin: spec
DT_MAX:
  meaning: Largest step that the predictor takes
  value: 1200.0
  unit: s
  range: [1, 3600]
  origin: spec
PRED_TIME_TOL:
  meaning: Time left at which a prediction is finished
  value: 1.0e-8
  unit: s
  range: [1.0e-9, 0.001]
  origin: spec
SV_TIME_TAG_DIFF:
  meaning: How close a prediction must come to the navigation time
  value: 0.5
  unit: s
  range: [1.0e-6, 1]
  origin: spec
NUM_KEP_ITER:
  meaning: One more than the Newton steps taken on Kepler's equation
  value: 5
  unit: ""
  range: [2, 50]
  origin: spec
AA:
  meaning: Runge-Kutta-Gill stage weights
  value: [0.5, 0.292893218813, 1.70710678119, 0.166666666667]
  unit: ""
  range: [0, 2]
  origin: spec
BB:
  meaning: Runge-Kutta-Gill stage times and carry weights
  value: [0.0, 1.0, 1.0, 2.0]
  unit: ""
  range: [0, 2]
  origin: spec
CC:
  meaning: Runge-Kutta-Gill carry from the stage
  value: [1.0, 0.585786437627, 3.41421356237, 0.0]
  unit: ""
  range: [0, 4]
  origin: spec
DD:
  meaning: Runge-Kutta-Gill carry from the last carry
  value: [0.0, 0.121320343556, -4.12132034356, 0.0]
  unit: ""
  range: [-5, 1]
  origin: spec

# Line of sight
SENSOR_EPS:
  meaning: Range below which the line of sight is undefined
  value: 1.0
  unit: ft
  range: [1.0e-6, 100]
  origin: spec
SENSOR_DELTA:
  meaning: Each component of the line of sight used there
  value: 0.5773503
  unit: ""
  range: [0.57, 0.58]
  origin: spec
