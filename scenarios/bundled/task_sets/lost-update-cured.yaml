description: The same two tasks, which now count inside an UPDATE block
tasks:
  sensor:
    period: 10 ms
    phase: 1 ms
    steps: [{lock: tally, reads: count, writes: count, cost: 1 ms}]
  logger:
    period: 50 ms
    steps: [{lock: tally, reads: count, writes: count, cost: 4 ms}, 6 ms]
