# Changes to the live obstacles. They apply in order; if one is malformed, none does.

# The frame of the points (empty: the grid's), and the time at which to transform them (0: the latest).
# An obstacle is transformed once, and then stays put.
std_msgs/Header header

# The changes. Obstacles that are not named stay as they are.
Obstacle[] obstacles
