/**:
  ros__parameters:
    max_vel_x: 0.5
    max_vel_y: 0.0
    press_x: 7
    press_y: 7
    press_yaw_deg: 89.95
    dock.x: 2
    dock.y: 1
    dock.theta: 0
