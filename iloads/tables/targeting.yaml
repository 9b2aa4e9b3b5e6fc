# Targeting I-loads. JSC-14393 (table 3) names them and gives no values.

# Target sets, by number. Offsets are target-centred curvilinear LVLH: +X ahead, +Z down.
T1_ILOAD_ARRAY:
  meaning: Time of the first burn, from base time
  value: {9: -57.7, 11: 20.0, 12: 49.9, 13: 17.0, 14: 27.0}
  length: 40
  unit: min
  range: [-1.0e+6, 1.0e+6]
  origin: SSV
DT_ILOAD_ARRAY:
  meaning: Transfer time; zero uses T2, and a negative value is a first guess for omega-dt
  value: {9: 57.7, 10: 76.9, 11: 56.9, 12: 27.0, 13: 10.0, 14: 13.0, 19: 27.0}
  length: 40
  unit: min
  range: [-1000, 1000]
  origin: SSV
EL_ILOAD_ARRAY:
  meaning: The target's elevation at the first burn; zero burns on time
  value: {12: 0.50736721}
  length: 40
  unit: rad
  range: [0, 6.2832]
  origin: SSV
XOFF_ILOAD_ARRAY:
  meaning: Aim point X
  value: {9: -48600.0, 10: -900.0, 11: -900.0, 12: -900.0, 13: -900.0, 19: -900.0}
  length: 40
  unit: ft
  range: [-1.0e+7, 1.0e+7]
  origin: SSV
YOFF_ILOAD_ARRAY:
  meaning: Aim point Y
  value: {}
  length: 40
  unit: ft
  range: [-1.0e+7, 1.0e+7]
  origin: SSV
ZOFF_ILOAD_ARRAY:
  meaning: Aim point Z
  value: {9: 1200.0, 10: 1800.0, 11: 1800.0, 12: 1800.0, 13: 1800.0, 14: 600.0, 19: 1800.0}
  length: 40
  unit: ft
  range: [-1.0e+7, 1.0e+7]
  origin: SSV
NLAMB:
  meaning: Sets up to this number are Lambert; the rest are Clohessy-Wiltshire
  value: 20
  unit: ""
  range: [0, 40]
  origin: estimate

# Solutions
PROX_DTMIN:
  meaning: Least time from computing a Clohessy-Wiltshire burn to its ignition
  value: 60.0
  unit: s
  range: [0, 3600]
  origin: SSV
PROX_DTMIN_LAMB:
  meaning: The same for a Lambert burn
  value: 60.0
  unit: s
  range: [0, 3600]
  origin: SSV
EL_TOL:
  meaning: Tolerance of the elevation search
  value: 5.0e-4
  unit: rad
  range: [1.0e-9, 0.1]
  origin: estimate
EL_DH_TOL:
  meaning: Height difference sought when it has the wrong sign for the elevation
  value: 10.0
  unit: ft
  range: [0, 1.0e+5]
  origin: SSV
DEL_T_MAX:
  meaning: Largest step of the elevation search
  value: 900.0
  unit: s
  range: [1, 10000.0]
  origin: SSV
IC_MAX:
  meaning: Most steps of the elevation search
  value: 20
  unit: ""
  range: [1, 1000]
  origin: SSV
DEL_X_GUESS:
  meaning: Its first step
  value: 60.0
  unit: s
  range: [0.01, 10000.0]
  origin: SSV
DEL_X_TOL:
  meaning: Change in its error below which no slope is formed
  value: 2.0e-4
  unit: ""
  range: [0, 1]
  origin: SSV
R_TOL:
  meaning: Miss at which precision targeting has converged
  value: 1.0
  unit: ft
  range: [1.0e-4, 1.0e+5]
  origin: estimate
N_MIN:
  meaning: Precision targeting makes more passes than this
  value: 3
  unit: ""
  range: [0, 100]
  origin: SSV
N_MAX:
  meaning: Most passes of precision targeting
  value: 20
  unit: ""
  range: [1, 1000]
  origin: estimate
N_MAX_LAMBERT:
  meaning: Most Newton steps in LAMBERT
  value: 30
  unit: ""
  range: [1, 1000]
  origin: estimate
CONE:
  meaning: Transfers this close to 180° are targeted in the orbit plane
  value: 0.13962634
  unit: rad
  range: [0, 1]
  origin: estimate
CROSS_MISS_TOL:
  meaning: A transfer inside CONE raises an alarm if it will pass further than this to one side
  value: 300.0
  earlier: 1.0e+9
  unit: ft
  range: [0, 1.0e+9]
  origin: estimate
DU:
  meaning: Margin that keeps LAMBERT from a parabola
  value: 1.0e-5
  unit: ""
  range: [1.0e-12, 0.1]
  origin: estimate
EP_TRANSFER:
  meaning: Least value of one minus the cosine of the transfer angle
  value: 1.5e-4
  unit: ""
  range: [1.0e-15, 0.1]
  origin: estimate
EPS_U:
  meaning: LAMBERT's relative tolerance on transfer time
  value: 1.0e-11
  unit: ""
  range: [1.0e-15, 0.01]
  origin: estimate
THRUST:
  meaning: Thrust assumed in widening the 180° cone
  value: 6000.0
  unit: lbf
  range: [1, 1.0e+6]
  origin: estimate

# Targeting's predictions. Pairs are the Orbiter's value, then the target's.
GMD_I:
  meaning: Degree of the gravity field
  value: 4
  unit: ""
  range: [0, 36]
  origin: estimate
GMO_I:
  meaning: Its order
  value: 4
  unit: ""
  range: [0, 36]
  origin: estimate
DMP_I:
  meaning: Drag
  value: [1.0, 1.0]
  whole: true
  unit: ""
  range: [0, 1]
  origin: estimate
VMP_I:
  meaning: Vents
  value: [0.0, 0.0]
  whole: true
  unit: ""
  range: [0, 1]
  origin: estimate
PRED_STEP_I:
  meaning: Step
  value: 300.0
  unit: s
  range: [1, 1200]
  origin: estimate

# Coelliptic targeting
PHASE_TOL:
  meaning: Tolerance of the search for a phase angle
  value: 1.0e-9
  unit: rad
  range: [1.0e-11, 0.001]
  origin: estimate
N_MAX_PHASE:
  meaning: Most passes of that search
  value: 15
  unit: ""
  range: [1, 1000]
  origin: estimate
