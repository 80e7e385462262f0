# Whether the robot can reach one goal, and why.
# Points are in header.frame_id, with z = 0. A number that does not apply is NaN.

uint8 UNKNOWN=0            # never sent: the value of a message that nobody filled in
uint8 REACHABLE=1          # no wall rules the goal out
uint8 UNREACHABLE=2        # `cycle` proves that no path exists
uint8 START_OCCUPIED=3     # the robot has no free cell to start from
uint8 GOAL_OCCUPIED=4      # no free cell lies at the goal or within goal_tolerance of it
uint8 START_OUTSIDE_MAP=5  # the robot is off the grid
uint8 GOAL_OUTSIDE_MAP=6   # the goal is off the grid
uint8 NO_MAP=7             # no valid grid has arrived
uint8 STALE_MAP=8          # no grid or patch has arrived for map_timeout
uint8 TF_ERROR=9           # the robot or the goal cannot be placed in the grid's frame
uint8 INVALID_INPUT=10     # the question is malformed or past a limit

# When the verdict was made, and the grid's frame (global_frame when there is no grid).
std_msgs/Header header

# One of the constants above. From NO_MAP on, nothing is known about the goal.
uint8 status

# One sentence for an operator. Its wording may change: do not parse it.
string reason

# The goal as it was received.
geometry_msgs/PoseStamped goal

# The centre of the free cell that stands for the start.
geometry_msgs/Point start_used

# The centre of the free cell that stands for the goal: the nearest reachable one within
# goal_tolerance or, if none is reachable, the nearest one.
geometry_msgs/Point goal_used

# UNREACHABLE: a closed polyline through blocked space that separates start_used from goal_used.
# The first vertex is not repeated.
geometry_msgs/Point[] cycle

# UNREACHABLE: ids of the live obstacles on the cycle; for a sensor, its topic.
# Empty if the grid alone separates.
string[] blockers

# UNREACHABLE, explained: true if a way may lie through unknown space or outside the map.
bool may_open

# UNREACHABLE or GOAL_OCCUPIED, explained: the reachable point nearest the goal.
geometry_msgs/Point nearest_reachable

# Where passable_radius > 0: a point in the gap that sets that limit.
geometry_msgs/Point pinch

# UNREACHABLE, explained: any robot with a smaller radius passes, in metres. 0 if not even a point does.
float64 passable_radius

# The stamp of the last grid or patch that the verdict rests on.
builtin_interfaces/Time map_stamp

# The time that the node spent on this verdict.
builtin_interfaces/Duration compute_time
