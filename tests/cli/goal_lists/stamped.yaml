site:
  stations:
  - name: press
    header: {frame_id: map}
    pose:
      position: {x: 7, y: 7, z: 0}
      orientation: {x: 0, y: 0, z: 0.7068, w: 0.7074}
  - name: dock
    pose: {x: 2, y: 1, yaw: 0}
