rounds:
  ros__parameters:
    rate: 2.0
    max_velocity: [0.5, 0.0, 1.0]
    press: [7.0, 7.0, 1.57]
    dock: [2.0, 1.0, 0.0]
