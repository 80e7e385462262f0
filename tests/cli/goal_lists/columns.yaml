name: [press, dock]
x: [7, 2]
y: [7, 1]
yaw: [1.57, 0]
