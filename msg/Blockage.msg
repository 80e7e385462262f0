# Whether the gate holds the robot up, and why.

uint8 CLEAR=0
# The robot stands still, as the way is shut for now.
uint8 WAITING=1
# The last goal was given up. It stays so for a minute, or until a tree asks about another goal.
uint8 GIVEN_UP=2
uint8 state

# For the goal that is shut. Empty while the state is CLEAR.
Advice advice

# Where the way would open, in the verdict's frame.
geometry_msgs/Point[] openings

# How long the robot has stood here, and how long it will before Nav2's recoveries run.
builtin_interfaces/Duration waited
builtin_interfaces/Duration patience
