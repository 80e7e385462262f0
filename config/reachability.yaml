# Every parameter of the node, at its default. docs/node.md has the topics.
# Lengths are in metres and times in seconds. "At start" marks those that `ros2 param set` cannot change.
# Some parameters are commented out, because setting them overrides Nav2's value or changes `heights_from`.
/**:
  ros__parameters:
    # --- The robot
    # The radius of a round robot. If it is too large, "unreachable" can be wrong.
    # robot_radius: 0.0
    # The polygon of any other robot, such as "[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]". It overrides the radius.
    # footprint: ""
    # The tolerance of a goal's heading for a footprint, in radians. Negative: any heading.
    yaw_tolerance: -1.0
    # 8: the robot may step diagonally, even between two blocked cells, as Smac and Theta* do. 4: it may not.
    # connectivity: 8
    # Whether the robot may enter unknown cells.
    # allow_unknown: true
    # How far the robot may move to leave the inflation. It never moves through a wall.
    start_tolerance: 0.25
    # How far from the goal the robot may stop.
    # goal_tolerance: 0.0

    # --- The grid
    # At start. Patches come on <map_topic>_updates. "": no grid, only obstacles in the open plane.
    map_topic: map
    # map, or costmap for a grid that is already inflated, where 99 and 100 are blocked.
    grid_kind: map
    # The lowest value of an obstacle cell on a map.
    lethal_threshold: 100
    # With no grid or patch for this long, the status is STALE_MAP. 0: never, for a map that is sent once.
    # map_timeout: 0.0

    # --- Where the robot is
    # At start. tf, or topic for the last message on `initialpose` (remap it to amcl_pose).
    start_source: tf
    # robot_frame: base_link
    # At start. The frame of the open plane, and of a grid without a frame_id.
    # global_frame: map
    # The last transform is too old after this time. 0: never.
    pose_timeout: 5.0
    # The last `initialpose` is too old after this time. 0: never. AMCL publishes nothing while the robot stands still.
    initialpose_timeout: 0.0

    # --- Obstacles and sensors
    # How long a message waits for the transform at its stamp.
    transform_wait: 0.5
    # LaserScan and PointCloud2 topics, such as [scan]. [""] is an empty list.
    scan_topics: [""]
    cloud_topics: [""]
    # Points outside this height range are ignored, as floor or ceiling.
    # cloud_min_height: 0.1
    # cloud_max_height: 2.0
    # floor measures heights from the robot's base. grid uses z in the grid's frame. auto: grid if you set a height.
    heights_from: auto
    # Points outside this range from their sensor are ignored. A maximum of 0 means no limit.
    obstacle_min_range: 0.0
    obstacle_max_range: 0.0
    # A sensor's points expire after this time. 0: never.
    sensor_lifetime: 2.0
    # This robot's own id on an `obstacles` topic that a fleet shares.
    own_obstacle_id: ""
    # At start. A file that keeps obstacles without a lifetime across restarts. Empty: none.
    obstacles_file: ""

    # --- Nav2. nav2.yaml sets these up.
    # At start. Whether to use the settings and static map of the Nav2 in this namespace.
    follow_nav2: false
    gate:
      # Whether a goal passes the gate when the map is missing or stale, or tf fails.
      fail_open: true
      # Also pass goals that NavFn or Smac 2D may reach with this tolerance. Negative: only the verdict decides.
      # planner_tolerance: -1.0
      # How long a request with planner_id "fresh" waits for a newer grid.
      # fresh_timeout: 6.0
      # How long the robot waits at a blocked path. Negative: 2.5 s plus one failed plan.
      patience: -1.0
      # Whether to abort without Nav2's recoveries when that wait ends, or between two blocked doors.
      give_up: false
      # Topics of maps and keepout masks that never change, but do not come from Nav2's map server.
      fixed_maps: [""]
      # Whether the gate's goal becomes the watched goal, which is shown on ~/verdict and ~/markers.
      watch: false
      # When the gate checks the footprint: always, never, or auto (if every planner checks it).
      use_footprint: auto

    # At start. Whether time comes from /clock.
    use_sim_time: false
