# What would open the way to one goal.

# With its explanation.
Verdict verdict

# The ids of the fewest live obstacles whose removal makes the goal reachable. A sensor counts as one.
# Empty if the goal is reachable, or if no removal helps.
string[] to_move

# For each of them, a point of it in the verdict's frame. For a sensor, the hit that is nearest to the cycle.
geometry_msgs/Point[] positions

# Whether the search proved that no smaller set helps. If not, the set still opens the way.
bool to_move_is_fewest

# For a reachable goal, whether every way leads through unknown cells.
bool needs_unknown
