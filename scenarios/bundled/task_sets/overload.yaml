description: A burst of urgent work makes a control loop skip cycles, and then it recovers
duration: 1 s
tasks:
  burst: {once: 305 ms, cost: 90 ms, priority: 30}
  control: {period: 20 ms, cost: 5 ms, priority: 20}
  telemetry: {period: 200 ms, cost: 40 ms, priority: 10}
