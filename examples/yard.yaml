# A yard whose fence has one gap. The robot gets through until obstacle 7, a pallet, is put down in it.
start: [1, 1.5]
goal: [9.5, 5]
robot_radius: 0.25
bounds: [[-1, -1], [14, 9]]
obstacles:
  - {points: [[6, 2], [12, 2]], radius: 0.05}                         # the fence
  - {points: [[12, 2], [12, 6]], radius: 0.05}
  - {points: [[6, 2], [6, 3.2]], radius: 0.05}
  - {points: [[8, 6.5], [10.5, 6.5], [10.5, 5.8], [12.5, 5.8], [12.5, 8], [8, 8]]}  # a shed
  - {points: [[7, 6.6]], radius: 0.8}                                 # a tank
  - {points: [[2.5, 5.5]], radius: 0.6}                               # a tree
  - {points: [[3, 0], [4.5, 0.4], [3.6, 1.6]]}                        # a heap of sand
  - {points: [[5.6, 3.6], [6.6, 3.9], [6.5, 5.5], [5.5, 5.2]]}        # the pallet
  - {points: [[0.5, 7.5], [4, 7.8]], radius: 0.3}                     # a pipe
