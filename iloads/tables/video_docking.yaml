# I-loads for video docking, in the SI units of CR-162076.

# Configuration
VIDEO_SYSTEM:
  meaning: Docking aid; 0 none, 1 three lights, 2 rainbow, 3 ring
  value: 0
  unit: ""
  range: [0, 3]
  origin: CR-162076
  mission: true
VIDEO_PREDICTIVE:
  meaning: Estimate the target's tumble, and follow it
  value: false
  unit: ""
  origin: assumption
  mission: true
HANDOVER_RANGE:
  meaning: Navigated range at which video guidance takes control
  value: 310.0
  unit: m
  range: [10, 2000]
  origin: CR-162076
JET_PERIOD:
  meaning: Time between choices of jets; 0.16, 0.32, 0.64 or 1.28 s
  value: 0.32
  unit: s
  range: [0.16, 1.28]
  origin: assumption

# Geometry, along each vehicle's +X
CHASER_FIXTURE:
  meaning: The chaser's docking fixture
  value: 2.5
  unit: m
  range: [0, 100]
  origin: assumption
CAMERA_POSITION:
  meaning: The camera
  value: -1.0
  unit: m
  range: [-100, 100]
  origin: assumption
TARGET_FIXTURE:
  meaning: The target's docking fixture
  value: -5.0
  unit: m
  range: [-100, 0]
  origin: assumption
AID_CENTRE:
  meaning: The centre lamp, the beacon or the ring's centre
  value: -4.0
  unit: m
  range: [-100, 0]
  origin: assumption
LAMP_SPAN:
  meaning: From the docking axis to a side lamp
  value: 1.0
  unit: m
  range: [0.01, 100]
  origin: assumption
LAMP_HEIGHT:
  meaning: Height of the centre lamp over the others
  value: 1.0
  unit: m
  range: [0.01, 100]
  origin: assumption
RING_DIAMETER:
  meaning: Diameter of the ring of lights
  value: 2.0
  unit: m
  range: [0.01, 100]
  origin: CR-162076
STEREO_BASELINE:
  meaning: Distance between the stereo cameras
  value: 8.6
  unit: m
  range: [0.01, 100]
  origin: assumption
STEREO_TOLERANCE:
  meaning: Tolerance on an image's place, in focal lengths
  value: 0.001316
  unit: ""
  range: [0, 0.1]
  origin: CR-162076

# Jets
JET_THRUST:
  meaning: Thrust of an axial, a lateral and a roll jet
  value: [360, 80, 20]
  unit: N
  range: [0, 10000]
  origin: CR-162076
JET_SPIN:
  meaning: Angular acceleration from one lateral or roll jet
  value: 0.0185
  unit: rad/s^2
  range: [0, 1]
  origin: CR-162076
JET_EXHAUST_SPEED:
  meaning: Impulse from each kg of fuel
  value: 2157.0
  unit: m/s
  range: [100, 100000]
  origin: CR-162076

# Filter
VIDEO_SIG_POSITION:
  meaning: First position sigma, along and across the line of sight
  value: [20, 23.7]
  unit: m
  range: [0.001, 1000]
  origin: CR-162076
VIDEO_SIG_VELOCITY:
  meaning: First velocity sigma
  value: 0.17
  unit: m/s
  range: [0.0001, 100]
  origin: CR-162076
VIDEO_THRUST_DOUBT:
  meaning: Variance of a velocity change, as a share of its square
  value: 0.05
  unit: ""
  range: [0, 10]
  origin: CR-162076
VIDEO_PROCESS_NOISE:
  meaning: Growth of the velocity's variance in a coast
  value: 1.0e-7
  unit: m^2/s^3
  range: [0, 1]
  origin: CR-162076
VIDEO_SIG_GROWTH:
  meaning: A fix's sigma over the range squared, for each system
  value: [0.0015, 0.0004, 0.001]
  unit: 1/m
  range: [0, 1]
  origin: assumption
VIDEO_SIG_FLOOR:
  meaning: A fix's least sigma, for each system
  value: [0.1, 0.1, 0.3]
  unit: m
  range: [0.001, 100]
  origin: assumption
IMAGE_SIGMA:
  meaning: Noise on a lamp's image, in focal lengths
  value: 0.0025
  unit: ""
  range: [1.0e-6, 1]
  origin: CR-162076
SIGHTING_ANGLE:
  meaning: Rainbow; least angle between two sightings that fix the attitude
  value: 0.1
  unit: rad
  range: [0.001, 1]
  origin: assumption

# Goal and control
CLOSE_RANGE:
  meaning: Range within which the margin may be dropped, for each system; the ring's was 8 m in 1982
  value: [12, 30, 12]
  unit: m
  range: [0, 1000]
  origin: CR-162076
CLOSE_SPEED:
  meaning: Speed below which it is, for each system
  value: [0.15, 0.3, 0.15]
  unit: m/s
  range: [0, 100]
  origin: CR-162076
OFF_AXIS_LIMIT:
  meaning: Distance from the docking axis beyond which the chaser stands off
  value: 15.0
  unit: m
  range: [0, 1000]
  origin: CR-162076
OFF_AXIS_STANDOFF:
  meaning: How far from the target's centre it then aims, beyond the margin
  value: 20.0
  unit: m
  range: [0, 1000]
  origin: CR-162076
CORRIDOR_GAIN:
  meaning: Margin added for each metre off the axis; CR-162076 has none
  value: 3.0
  unit: ""
  range: [0, 100]
  origin: assumption
CORRIDOR_WIDTH:
  meaning: Distance off the axis that adds no margin
  value: 0.25
  unit: m
  range: [0, 100]
  origin: assumption
LEAST_MARGIN:
  meaning: Margin that is never dropped, since the fixtures meet before they coincide
  value: 0.32
  unit: m
  range: [0, 100]
  origin: assumption
BOX_SLOPE:
  meaning: The box's half-width, as a share of the distance along the axis
  value: 0.05
  unit: ""
  range: [0, 1]
  origin: assumption
BOX_FLOOR:
  meaning: Its least half-width
  value: 0.06
  unit: m
  range: [0.001, 100]
  origin: assumption
BOX_BEHIND_RANGE:
  meaning: Distance beyond which the whole box lies short of the goal
  value: 8.0
  unit: m
  range: [0, 1000]
  origin: CR-162076
TIME_ALLOWED:
  meaning: Time allowed for each metre to the goal
  value: 0.125
  unit: s/m
  range: [0, 100]
  origin: CR-162076
LINEAR_BOUNDS:
  meaning: Least and greatest acceleration along X
  value: [0.03, 0.1]
  unit: m/s^2
  range: [0.0001, 10]
  origin: CR-162076
LATERAL_BOUNDS:
  meaning: The same along Y and Z, where a turn may leave only one jet
  value: [0.015, 0.045]
  unit: m/s^2
  range: [0.0001, 10]
  origin: assumption
ANGULAR_BOUNDS:
  meaning: Least and greatest angular acceleration
  value: [0.02, 0.074]
  unit: rad/s^2
  range: [0.0001, 10]
  origin: CR-162076
ATTITUDE_DEADBAND:
  meaning: Half the width of the attitude's box
  value: 0.02
  unit: rad
  range: [0.0001, 1]
  origin: CR-162076
SEARCH_DELAY:
  meaning: Time without the aid before flying round, if it was never seen and if it was
  value: [10, 200]
  unit: s
  range: [2, 1000000]
  origin: assumption

# Predictive mode
TUMBLE_RANGE:
  meaning: Range within which the target's attitude is tracked
  value: 70.0
  unit: m
  range: [10, 300]
  origin: assumption
TUMBLE_SIG_RATE:
  meaning: First sigma of the target's rate
  value: 0.05
  unit: rad/s
  range: [1.0e-5, 1]
  origin: assumption
TUMBLE_KNOWN_RATE:
  meaning: Sigma of its rate below which the chaser turns with it
  value: 0.004
  unit: rad/s
  range: [1.0e-5, 1]
  origin: assumption
HOLD_RANGE:
  meaning: Least range for a chaser that does not know the attitude
  value: 30.0
  unit: m
  range: [10, 300]
  origin: assumption
CLOSING_SPEEDS:
  meaning: Speed down the axis at contact, and the greatest
  value: [0.05, 0.35]
  unit: m/s
  range: [0.001, 10]
  origin: assumption
SURVEY_STANDOFF:
  meaning: Distance short of contact at which the attitude is learnt
  value: 8.5
  unit: m
  range: [1, 300]
  origin: assumption
SURVEY_ANGLE:
  meaning: Angle at which the chaser circles the axis meanwhile, for each system
  value: [0, 0.4, 0.5]
  unit: rad
  range: [0, 1]
  origin: assumption
CLOSING_DOUBT:
  meaning: RMS error of the attitude at contact that lets it close, for each system
  value: [0.15, 0.035, 0.035]
  unit: rad
  range: [0.0001, 1]
  origin: assumption
TRACKING_THRUST_DOUBT:
  meaning: VIDEO_THRUST_DOUBT, while the target's attitude is tracked
  value: 0.005
  unit: ""
  range: [0, 10]
  origin: assumption
FINE_IMAGE_SIGMA:
  meaning: Noise on an image of the beacon or of a lamp of the ring, in focal lengths
  value: 0.001667
  unit: ""
  range: [1.0e-6, 1]
  origin: CR-162076
COLOUR_SIGMA:
  meaning: Least noise on a colour angle, in radians, and its share of the other angle
  value: [0.004, 0.03]
  unit: ""
  range: [1.0e-6, 1]
  origin: assumption
