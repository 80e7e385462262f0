# An office of 16 m by 8.5 m. A trolley stands in the doorway of the room at the top right.
image: office.png
mode: trinary
resolution: 0.05
origin: [-0.5, -0.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
