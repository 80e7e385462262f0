docks:
  press: {type: wall, frame: map, pose: [7, 7, 1.57]}
  dock: {type: wall, frame: map, pose: [2, 1, 0]}
