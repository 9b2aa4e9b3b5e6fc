description: Two tasks count in one variable, and lose some of the counts
tasks:
  sensor:
    period: 10 ms
    phase: 1 ms
    steps: [{reads: count, writes: count, cost: 1 ms}]
  logger:
    period: 50 ms
    steps: [{reads: count, writes: count, cost: 4 ms}, 6 ms]
