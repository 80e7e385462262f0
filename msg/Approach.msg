# Where the robot can stand at one target.

# REACHABLE if there is a pose. UNREACHABLE if every place is cut off: the proof is for the place at goal_used.
# GOAL_OCCUPIED if there is no place. Its goal is the target's first point.
Verdict verdict

# The best first, in the grid's frame. Each can go into NavigateToPose as it is.
geometry_msgs/PoseStamped[] poses

# For each pose, the metres from it to the target, and about how far the robot must drive to it.
float64[] distances
float64[] travels
