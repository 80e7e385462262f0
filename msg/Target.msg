# A thing to stand near. One point is a disc, two are a capsule, and more are a simple polygon. z is dropped.
geometry_msgs/Point[] points

# How far the thing reaches beyond its points, in metres. It should cover what the sensors mark of the thing.
float64 radius
