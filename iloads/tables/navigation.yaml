# Navigation I-loads. STS 83-0006 names them and gives no values. The estimates are tuned to the
# default sensor models.

# Rates
DT_NAV_STATE_PROP:
  meaning: Navigation period; a multiple of the 1.92 s sequencer period
  value: 3.84
  unit: s
  range: [1.92, 7.68]
  origin: estimate
N_CYCLE_SUB:
  meaning: Navigation cycles to one covariance and measurement cycle
  value: 2
  unit: ""
  range: [1, 100]
  origin: estimate

# Powered flight
IMU_NAV_ACCEL_THRESH:
  meaning: Thrust is sensed when a cycle gains more than this does in 1 s; above one IMU count on every axis
  value: 2000.0
  unit: ug
  range: [0, 1.0e+6]
  origin: estimate
VEL_THRESH:
  meaning: Smallest sensed maneuver that is kept; near 1 ft/s the midcourse burns are lost
  value: 0.01
  unit: ft/s
  range: [0, 100]
  origin: estimate
MEAS_THRESHOLD:
  meaning: Sensed acceleration above which marks are not taken
  value: 0.017
  unit: ft/s^2
  range: [0, 100]
  origin: estimate
VAR_IMU_ALIGN:
  meaning: Variance of the IMU's alignment
  value: 1.3e-7
  unit: rad^2
  range: [0, 0.01]
  origin: estimate

# Babb-Mueller density, fitted to NRLMSIS 2.1 at F10.7 150 and Ap 15 by iloads.fit_density
ABM:
  meaning: "Night profile: constant, height and 1/height terms, below and above ALT_L"
  value: [[-23.77606, -23.50194], [-3.587765e-6, -4.002193e-6], [2553632.0, 2720731.0]]
  unit: ["", "", 1/ft, 1/ft, ft, ft]
  range: [-1.0e+8, 1.0e+8]
  origin: fitted
BM:
  meaning: "Daytime bulge: constant, height and 1/height terms"
  value: [-0.3212918, 9.672609e-7, -126352.3]
  unit: ["", 1/ft, ft]
  range: [-1.0e+8, 1.0e+8]
  origin: fitted
ALT_L:
  meaning: Height between the two layers
  value: 1.0e+6
  unit: ft
  range: [0, 5.0e+6]
  origin: estimate
GDIE:
  meaning: Sharpness of the bulge
  value: 1.5
  unit: ""
  range: [0, 10]
  origin: fitted
COS_LAG:
  meaning: Cosine of the angle by which the bulge trails the Sun
  value: 0.7660444
  unit: ""
  range: [-1, 1]
  origin: fitted
SIN_LAG:
  meaning: Sine of that angle
  value: 0.6427876
  unit: ""
  range: [-1, 1]
  origin: fitted
C_DENSEA:
  meaning: Base height of the seasonal and latitude term
  value: 295276.0
  unit: ft
  range: [0, 1.0e+6]
  origin: estimate
CBM2:
  meaning: Season factor of that term, which is negligible above 90 nmi
  value: 0.0
  unit: ""
  range: [-1, 1]
  origin: estimate

# The Orbiter's drag and vents
REF_ORB_AREA:
  meaning: Reference area
  value: 2690.0
  unit: ft^2
  range: [0, 1.0e+5]
  origin: estimate
KFACTOR:
  meaning: Scale on drag in propagation
  value: 1.0
  unit: ""
  range: [0, 100]
  origin: estimate
CDF:
  meaning: Drag coefficient nose first
  value: 0.6
  unit: ""
  range: [0, 10]
  origin: estimate
CDN:
  meaning: What flying belly first adds
  value: 2.3
  unit: ""
  range: [0, 10]
  origin: estimate
CDS:
  meaning: Drag coefficient wing first
  value: 1.9
  unit: ""
  range: [0, 10]
  origin: estimate
CDA:
  meaning: Coupling of sideslip and angle of attack
  value: 0.4
  unit: ""
  range: [-10, 10]
  origin: estimate
EXP_SHAPE_FACTOR:
  meaning: Exponent on the squared sine of the angle of attack
  value: 0.6
  unit: ""
  range: [0.01, 10]
  origin: estimate
VFORCE:
  meaning: Vent force in body axes
  value: [0.0, 0.0, 0.0]
  unit: lbf
  range: [-10000.0, 10000.0]
  origin: estimate
TFON:
  meaning: GMT at which the vent opens
  value: 0.0
  unit: s
  range: [0, 4.0e+7]
  origin: estimate
TFOFF:
  meaning: GMT at which it closes
  value: 0.0
  unit: s
  range: [0, 4.0e+7]
  origin: estimate

# The filter
SHUTTLE_FILTER_FLAG:
  meaning: Marks correct the Orbiter's state; if off, the target's
  value: true
  unit: ""
  origin: estimate
SIG_UPDATE:
  meaning: "Initial standard deviations: radial, along track, normal"
  value: [400.0, 4000.0, 400.0, 4.0, 0.4, 0.7]
  unit: [ft, ft, ft, ft/s, ft/s, ft/s]
  range: [0, 1.0e+6]
  origin: estimate
COV_COR_UPDATE:
  meaning: Initial correlations (1,2), (1,4), (1,5), (2,4), (2,5), (3,6), (4,5)
  value: [0.0, 0.0, -0.9, -0.95, 0.0, 0.0, 0.0]
  unit: ""
  range: [-1, 1]
  origin: estimate
UNMOD_ACC_UPDATE_FLAG:
  meaning: Marks correct the unmodelled acceleration
  value: true
  unit: ""
  origin: estimate
TAU_UNMOD_ACC_STATE:
  meaning: Time constant of the estimated unmodelled acceleration
  value: 1000.0
  unit: s
  range: [1, 1.0e+6]
  origin: estimate
TAU_U_A_COAST:
  meaning: Time constant of its covariance when coasting
  value: 1000.0
  unit: s
  range: [1, 1.0e+6]
  origin: estimate
VAR_U_A_COAST:
  meaning: Its steady variance when coasting, in UVW
  value: [4.0e-9, 4.0e-9, 4.0e-9]
  unit: ft^2/s^4
  range: [0, 1]
  origin: estimate
COV_U_A_COAST:
  meaning: Its initial variance when coasting
  value: [4.0e-9, 4.0e-9, 4.0e-9]
  unit: ft^2/s^4
  range: [0, 1]
  origin: estimate
TAU_U_A_PWRD_FLT:
  meaning: Time constant of its covariance under thrust
  value: 20.0
  unit: s
  range: [1, 1.0e+6]
  origin: estimate
VAR_U_A_PWRD_FLT:
  meaning: Its steady variance under thrust, which must cover the IMU's counts
  value: [6.0e-6, 6.0e-6, 6.0e-6]
  unit: ft^2/s^4
  range: [0, 1]
  origin: estimate
COV_U_A_PWRD_FLT:
  meaning: Its initial variance under thrust
  value: [6.0e-6, 6.0e-6, 6.0e-6]
  unit: ft^2/s^4
  range: [0, 1]
  origin: estimate

# Editing and underweighting
K_RESID_EDIT:
  meaning: Square of the number of sigmas at which a mark is rejected
  value: 25.0
  unit: ""
  range: [1.0e-6, 1.0e+12]
  origin: estimate
DELTA_RESID_RATIO:
  meaning: How far FORCE opens the gate beyond the last ratio
  value: 0.5
  unit: ""
  range: [0, 1.0e+6]
  origin: estimate
K_UND_WGT:
  meaning: Share of the predicted variance added to the noise while underweighting
  value: 0.2
  unit: ""
  range: [0, 100]
  origin: estimate
MS_POS_UND_WGT:
  meaning: Position variance above which marks are underweighted
  value: 1.0e+6
  unit: ft^2
  range: [0, 1.0e+14]
  origin: estimate
RNG_MIN:
  meaning: Range inside which marks are not used
  value: 100.0
  unit: ft
  range: [0, 1.0e+7]
  origin: estimate
ACC_MIN:
  meaning: Accepts in a row beyond which the down arrow clears
  value: 3
  unit: ""
  range: [0, 1000]
  origin: estimate
REJ_MAX:
  meaning: Rejects in a row beyond which the down arrow shows
  value: 3
  unit: ""
  range: [0, 1000]
  origin: estimate
N_MAX_EDIT:
  meaning: Star tracker rejects in a row that mean a false target
  value: 4
  unit: ""
  range: [1, 1000]
  origin: estimate

# Radar
SIG_RR_RNG:
  meaning: Range noise at zero range
  value: 12.0
  unit: ft
  range: [0, 1.0e+5]
  origin: estimate
SLOPE_SIG_RR_RNG:
  meaning: Its growth with range
  value: 0.0015
  unit: ""
  range: [0, 1]
  origin: estimate
VAR_RR_RNG_MIN:
  meaning: Least variance of range noise
  value: 225.0
  unit: ft^2
  range: [1.0e-6, 1.0e+10]
  origin: estimate
VAR_RANGE_DOT:
  meaning: Variance of range rate noise
  value: 0.1
  unit: ft^2/s^2
  range: [1.0e-12, 10000.0]
  origin: estimate
TAU_RRDOT:
  meaning: Time constants of the range and range rate biases
  value: [20000.0, 2000.0]
  unit: s
  range: [1, 1.0e+9]
  origin: estimate
VAR_RRDOT:
  meaning: Their initial variances
  value: [730.0, 0.005]
  unit: [ft^2, ft^2/s^2]
  range: [0, 1.0e+10]
  origin: estimate
BIAS_VAR_RRDOT:
  meaning: Their steady variances
  value: [730.0, 0.005]
  unit: [ft^2, ft^2/s^2]
  range: [0, 1.0e+10]
  origin: estimate
RRDOT_BIAS_INIT:
  meaning: Their initial values
  value: [0.0, 0.0]
  unit: [ft, ft/s]
  range: [-1.0e+5, 1.0e+5]
  origin: estimate
VAR_SHAFT:
  meaning: Variance of shaft angle noise
  value: 2.3e-6
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
VAR_TRUN:
  meaning: Variance of trunnion angle noise
  value: 2.3e-6
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
TAU_RR_ANGLES:
  meaning: Time constants of the shaft and trunnion biases
  value: [20000.0, 20000.0]
  unit: s
  range: [1, 1.0e+9]
  origin: estimate
VAR_RR_ANGLES:
  meaning: Their initial variances
  value: [3.6e-6, 3.6e-6]
  unit: rad^2
  range: [0, 1]
  origin: estimate
BIAS_VAR_RR_ANGLES:
  meaning: Their steady variances
  value: [3.6e-6, 3.6e-6]
  unit: rad^2
  range: [0, 1]
  origin: estimate
RR_ANGLES_BIAS_INIT:
  meaning: Their initial values
  value: [0.0, 0.0]
  unit: rad
  range: [-1, 1]
  origin: estimate
K_ANG:
  meaning: Angle about body Z at which the antenna is mounted
  value: 1.169370599
  unit: rad
  range: [-7, 7]
  origin: estimate
M_BODY_TO_RR:
  meaning: "Body to radar axes: the rotation by K_ANG"
  value: [[0.390731128, 0.920504854, 0.0], [-0.920504854, 0.390731128, 0.0], [0.0, 0.0, 1.0]]
  unit: ""
  range: [-1, 1]
  origin: estimate
R_OFFSET_BODY:
  meaning: The antenna from the centre of mass; an error here hides in the biases
  value: [45.0, 11.0, -6.0]
  unit: ft
  range: [-500, 500]
  origin: estimate
T_BIAS_REND_RADAR:
  meaning: Known lateness of the radar's time tags
  value: 0.0
  unit: s
  range: [-10, 10]
  origin: estimate

# Star trackers
VAR_ST_HORIZ:
  meaning: Variance of horizontal angle noise
  value: 1.5e-8
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
VAR_ST_VERT:
  meaning: Variance of vertical angle noise
  value: 1.5e-8
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
# The biases also carry the IMU's tilt, which is fixed in space. As the tracker follows the target
# round the orbit, the tilt's share of the horizontal angle swings once a revolution, just as motion
# out of the plane does. A bias has most power at that rate if its time constant is one radian of orbit.
TAU_ST_ANGLES:
  meaning: Time constants of the horizontal and vertical biases
  value: [900.0, 10000.0]
  unit: s
  range: [1, 1.0e+9]
  origin: estimate
VAR_ST_ANGLES:
  meaning: Their initial variances
  value: [2.5e-7, 2.5e-7]
  unit: rad^2
  range: [0, 1]
  origin: estimate
BIAS_VAR_ST_ANGLES:
  meaning: Their steady variances
  value: [2.5e-7, 2.5e-7]
  unit: rad^2
  range: [0, 1]
  origin: estimate
ST_ANGLES_BIAS_INIT:
  meaning: Their initial values
  value: [0.0, 0.0]
  unit: rad
  range: [-1, 1]
  origin: estimate
DELTAT_ST_MIN:
  meaning: Least time between two marks
  value: 0.08
  unit: s
  range: [0, 1000]
  origin: estimate
T_BIAS_ST:
  meaning: Known lateness of the trackers' time tags
  value: 0.0
  unit: s
  range: [-10, 10]
  origin: estimate

# COAS
VAR_COAS_HORIZ:
  meaning: Variance of horizontal angle noise
  value: 3.2e-6
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
VAR_COAS_VERT:
  meaning: Variance of vertical angle noise
  value: 3.2e-6
  unit: rad^2
  range: [1.0e-16, 1]
  origin: estimate
TAU_COAS_ANGLES:
  meaning: Time constants of the horizontal and vertical biases
  value: [10000.0, 10000.0]
  unit: s
  range: [1, 1.0e+9]
  origin: estimate
VAR_COAS_ANGLES:
  meaning: Their initial variances
  value: [1.0e-6, 1.0e-6]
  unit: rad^2
  range: [0, 1]
  origin: estimate
BIAS_VAR_COAS_ANGLES:
  meaning: Their steady variances
  value: [1.0e-6, 1.0e-6]
  unit: rad^2
  range: [0, 1]
  origin: estimate
COAS_ANGLES_BIAS_INIT:
  meaning: Their initial values
  value: [0.0, 0.0]
  unit: rad
  range: [-1, 1]
  origin: estimate
M_BODY_TO_COAS:
  meaning: Body to COAS axes, at the forward window and at the overhead one
  value: [[[0.0, 0.0, -1.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0]], [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]]]
  unit: ""
  range: [-1, 1]
  origin: estimate
DELTAT_COAS_MIN:
  meaning: Least time between two marks
  value: 0.08
  unit: s
  range: [0, 1000]
  origin: estimate
DELTAT_COAS_MAX:
  meaning: Age at which a mark is stale
  value: 10.0
  unit: s
  range: [0, 1000]
  origin: estimate
T_BIAS_COAS:
  meaning: Known lateness of the crew's marks
  value: 0.0
  unit: s
  range: [-10, 10]
  origin: estimate
EPS_TIME:
  meaning: Age below which a mark needs no interpolation
  value: 0.001
  unit: s
  range: [0, 1]
  origin: estimate

# GPS
GPS_LOCKOUT:
  meaning: Below 2, GPS alarms are suppressed
  value: 2
  unit: ""
  range: [0, 3]
  origin: estimate
T_GPS_CYCLE:
  meaning: Least time between automatic GPS resets
  value: 300.0
  unit: s
  range: [0, 1.0e+6]
  origin: estimate
GPS_FOM_LIMIT:
  meaning: Worst figure of merit that a receiver may report
  value: 3
  unit: ""
  range: [1, 9]
  origin: estimate
GPS_MAX_AGE:
  meaning: Oldest solution that is used
  value: 12.0
  unit: s
  range: [1, 60]
  origin: estimate
GPS_JUMP_LIMIT:
  meaning: Greatest change in a receiver's state from one navigation cycle to the next
  value: [200.0, 1.0]
  unit: [ft, ft/s]
  range: [1.0e-6, 1.0e+9]
  origin: estimate
GPS_PAIR_LIMIT:
  meaning: Greatest difference between receivers that agree
  value: [350.0, 1.0]
  unit: [ft, ft/s]
  range: [1.0e-6, 1.0e+9]
  origin: estimate
GPS_NAV_LIMIT_MIN:
  meaning: Greatest difference from navigation, just after a reset
  value: [1500.0, 2.5]
  unit: [ft, ft/s]
  range: [1.0e-6, 1.0e+9]
  origin: estimate
GPS_NAV_LIMIT_RATE:
  meaning: Growth of that limit
  value: [2.0, 0.002]
  unit: [ft/s, ft/s^2]
  range: [0, 1.0e+6]
  origin: estimate
GPS_NAV_LIMIT_MAX:
  meaning: Where it stops growing
  value: [20000.0, 25.0]
  unit: [ft, ft/s]
  range: [1.0e-6, 1.0e+9]
  origin: estimate
GPS_OUTAGE_TIME:
  meaning: Time without a selected state that raises an alarm
  value: 120.0
  unit: s
  range: [4, 1.0e+6]
  origin: estimate
SIG_DIAG_GPS:
  meaning: UVW error that a GPS reset adds to the relative state; none if the first is zero
  value: [1.0, 1.0, 1.0, 0.001, 0.001, 0.001]
  unit: [ft, ft, ft, ft/s, ft/s, ft/s]
  range: [0, 1.0e+6]
  origin: estimate
CORR_COEFF_GPS:
  meaning: Its correlations, in the order of COV_COR_UPDATE
  value: [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
  unit: ""
  range: [-1, 1]
  origin: estimate
