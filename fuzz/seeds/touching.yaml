start: [0, 0]
goal: [4, 0]
obstacles:
  - {points: [[2, -2], [2, 0], [3, 1]]}
  - {points: [[3, 1], [6, 1]]}
  - {points: [[6, 0]], radius: 1}
  - {points: [[6, -1], [6, -3], [2, -2], [5, -2]]}
