description: Two tasks take two locks in opposite orders; try it with --set locks=ceiling
locks: inherit
tasks:
  guidance:
    period: 20 ms
    phase: 1 ms
    steps: [{lock: state, steps: [1 ms, {lock: target, cost: 1 ms}]}]
  targeting:
    period: 40 ms
    steps: [{lock: target, steps: [2 ms, {lock: state, cost: 2 ms}]}]
