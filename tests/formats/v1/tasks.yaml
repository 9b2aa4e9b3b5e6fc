format: 1
name: sample
description: Every key of a task set
locks: ceiling
duration: 200 ms
tasks:
  alarm: {once: 3 ms, deadline: 1 ms, priority: 3, cost: 500 us}
  reader:
    period: 10 ms
    phase: 1 ms
    priority: 2
    steps: [1 ms, {lock: table, read_only: true, reads: count, cost: 1 ms}]
  writer:
    period: 50 ms
    priority: 1
    steps: [{lock: [table, bus], steps: [1 ms, {writes: count, cost: 1 ms}]}, 4 ms]
