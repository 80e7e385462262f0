# Three walls that leave a winding way from the start to the goal.
start: [1, 1]
goal: [9, 9]
robot_radius: 0.2
bounds: [[0, 0], [10, 10]]
obstacles:
  - {points: [[0, 3], [7.5, 2.5]], radius: 0.2}
  - {points: [[10, 5], [2.5, 5.5]], radius: 0.2}
  - {points: [[0, 7.5], [6, 7], [7, 8], [6, 9], [5, 8]]}
  - {points: [[8.8, 3.7]], radius: 0.4}
