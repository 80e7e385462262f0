# Adds, replaces or removes one live obstacle.

uint8 ADD=0         # adds the obstacle, or replaces the one with the same id
uint8 REMOVE=1      # removes the obstacle with this id, if there is one
uint8 REMOVE_ALL=2  # removes every obstacle that came on this topic; sensor hits stay

# The name that Verdict.blockers reports. ADD and REMOVE need one.
string id

# One of the constants above. The fields below matter to ADD alone.
uint8 action

# In the array's frame. One point is a disc, two are a capsule, and three or more are a simple
# polygon, convex or not, either way round.
geometry_msgs/Point[] points

# How far the shape reaches beyond its points, in metres. Not negative.
float64 radius

# How long the obstacle lasts, from its arrival. 0: until it is removed.
builtin_interfaces/Duration lifetime
