description: A priority inversion like Mars Pathfinder's; try it with --set locks=inherit
# The three roles and the bus's 8 Hz are the lander's, at second hand. The other times are ours.
locks: none
tasks:
  bus:
    period: 125 ms
    phase: 2 ms
    priority: 30
    steps: [1 ms, {lock: pipe, cost: 5 ms}, 4 ms]
  radio: {period: 1000 ms, phase: 5 ms, priority: 20, cost: 300 ms}
  weather:
    period: 1000 ms
    priority: 10
    steps: [{lock: pipe, cost: 10 ms}, 20 ms]
