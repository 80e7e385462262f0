levels:
  L1:
    lanes:
    - [0, 1, {speed_limit: 0}]
    vertices:
    - [7, 7, {name: press}]
    - [2, 1, {name: dock}]
