description: Three tasks at their limit, where one more microsecond would miss a deadline
# With no priorities given, the shortest deadline comes first.
tasks:
  gyro: {period: 10 ms, cost: 3 ms}
  control: {period: 14 ms, cost: 4 ms}
  display: {period: 20 ms, cost: 6 ms}
