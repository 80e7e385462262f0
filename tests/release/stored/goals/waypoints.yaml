waypoints:
  kitchen:
    pose: [2.5, 1, 0]
    orientation: [1, 0, 0, 0]
  dock:
    pose: [14, 6.5, 0]
