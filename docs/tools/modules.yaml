# The modules of each specification, from which docs/reference/traceability.md is written.
#
# A module is the function of its name in lower case, whose docstring holds the citation: `cite`,
# with the section in place of {}. A test of it has that citation, as a literal, in a `verifies` mark.

- title: "Navigation: STS 83-0006"
  cite: STS 83-0006 §{}
  other_sections:   # These have tests, but no module of their own
    "3.5": Protected arithmetic
  modules:
    "4.1.1": ONORBIT_REND_NAV_SEQUENCER
    "4.1.1.1": REND_NAV_EXIT
    "4.1.1.2": NAV_EXIT
    "4.1.2": OPS_2_OR_8_INITIALIZE
    "4.1.2.2": REND_NAV_INIT
    "4.1.2.2.1": REND_COV_INIT
    "4.1.2.2.1.1": COVINIT_UVW
    "4.1.2.2.1.2": DISPLAY_COUNT_INIT
    "4.1.2.2.1.3": COV_LAST_RESET
    "4.1.2.2.2": TARGET_RESET
    "4.2.1": NAV_ONORBIT_RENDEZVOUS
    "4.2.1.1": SHUTTLE_RESET
    "4.2.2.1": IMU_AND_ATTITUDE_DATA_SNAP
    "4.2.2.2": GPS_DATA_SNAP
    "4.2.2.3": RENDEZVOUS_SENSOR_DATA_SNAP
    "4.2.3.1": ONORBIT_REND_AUTO_INFLIGHT_UPDATE
    "4.2.3.1.1": STATE_VECTOR_PREDICT_TASK
    "4.2.3.2": REL_NAV_DISPLAY_UPDATES
    "4.2.4": ONORBIT_REND_R_V_STATE_PROP
    "4.2.4.1": SUPER_G
    "4.2.4.1.1": ACCEL_ONORBIT
    "4.2.4.1.1.1": H_ELLIPSOID
    "4.2.4.1.1.2": V_REL
    "4.2.4.1.1.3": SOLAR_EPHEM
    "4.2.5": REND_BIAS_AND_COV_PROP
    "4.2.5.1": U_A_BIAS_AND_COVINIT
    "4.2.5.2": MEAN_CONIC_PARTIAL_TRANSITION_MATRIX_6X6
    "4.2.5.2.1": F_AND_G
    "4.2.6": REND_SENSOR_SELECT
    "4.2.7": REND_NAV_SENSOR_INIT
    "4.2.7.1": SETUP
    "4.2.8.1": RRDOT_NAV
    "4.2.8.1.1": REND_NAV_INTERP
    "4.2.8.1.1.1": ONORBIT_SV_INTERP
    "4.2.8.1.2": REND_NAV_FILTER
    "4.2.8.2": RR_ANGLE_NAV
    "4.2.8.2.1": REND_ANGLE_PARTIALS
    "4.2.8.3": STAR_TRACKER_NAV
    "4.2.8.3.1": ANGLE_NAV
    "4.2.8.4": COAS_NAV
    "4.2.9": MEAS_PROCESSING_STATISTICS_REND
    "4.2.10.1": GPS_UPDATE
    "4.2.10.2": GPS_RESYNCH
    "4.3": ONORBIT_PREDICT
    "4.3.1": RK_GILL
    "4.3.2": PINES_METHOD
    "4.4": ONORBIT_REND_UPP_SEQ
    "4.5.1": ONORBIT_REND_USER_PARAM_STATE_PROP
    "4.5.1.1": AVERAGE_G_INTEGRATOR
    "4.5.2": ONORBIT_USER_PARAMETER_CALCULATIONS
    "4.9.1": ORBITER_STATE_VECTOR_UPLINK
    "4.9.2": RENDEZVOUS_STATE_VECTOR_UPLINK
    "4.9.3": VENT_RCS_MODEL_PARAM_UPLINK
    "4.9.4": DRAG_MODEL_PARAM_UPLINK
    "4.9.5": COV_MATRIX_PARAM_UPLINK
    "4.9.6": RNP_MATRIX_TIME_UPLINK_PROCESSING
    "4.10.2": EARTH_FIXED_TO_M50_COORD
    "4.10.3": GEODETIC_TO_EF
    "4.10.4": EF_TO_TOPDET
    "4.10.5": EF_TO_RUNWAY
    "4.10.6": EF_TO_SCANNER
    "4.10.7": SBODY_TO_M50
    "4.10.8": QUAT_TO_MAT
    "4.10.9": EF_TO_GEODETIC
    "4.10.10": UVW_TO_M50

- title: "Orbit targeting: JSC-14393"
  cite: JSC-14393 §{}
  modules:
    "4.1": PROX_EXEC
    "4.2": PROX_STAT
    "4.3": PROX_TGT_SEL
    "4.4": PROX_INIT
    "4.5": PROX_TRANS
    "4.6": PROX_TGT_SUP
    "4.7": PROX_TGT_SUP_LAMB
    "4.8": PROX_STIME
    "4.9": OFFSET_TGT
    "4.10": REL_PRED
    "4.11": REL_COMP
    "4.12": PROX_DISP_LOAD
    "4.13": TIME_CONVRT
    "4.14": DT_COMP
    "4.15": OMEGA_DT_COMP
    "4.16": TELEV
    "4.17": PREVR
    "4.18": COMELE
    "4.19": ELITER
    "4.20": LAMBERT
    "4.21": UPDATVP
    "4.22": ITERV
    "4.23": ORBLV

- title: "The elliptic Lambert routine: 79-FM-17"
  cite: 79-FM-17 §{}
  modules:
    "5": LAMBERT

- title: The NCC Maneuver Routine
  cite: NCC Maneuver Routine, {}
  modules:          # Its flow charts have names, and no numbers
    NCC: NCC
    NSR: NSR
    QRDTPI: QRDTPI
    COE: COE

- title: "Video docking: CR-162076"
  cite: CR-162076 §{}
  other_sections:   # The true world's
    VIII.G: The chase vehicle's dynamics
    VIII.H: The target's attitude
    IX: The cameras and their noise
  modules:          # The report's subroutines have six-letter names, so these are our own
    IV.A.1: LIGHTS_SOP
    IV.A.2: THREE_LIGHT_POSITION
    IV.A.3: THREE_LIGHT_ATTITUDE
    IV.B.1: RAINBOW_SOP
    IV.B.2: RAINBOW_ATTITUDE
    IV.C.1: RING_ATTITUDES
    VIII.A: KALMAN_UPDATE
    VIII.B: DEAD_RECKONING
    VIII.C: VIDEO_IMU_SOP
    VIII.D: SET_GOAL
    VIII.E: CONTROL_LAW
    VIII.F: SELECT_JETS
