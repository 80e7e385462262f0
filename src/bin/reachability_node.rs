//! The ROS 2 node.

fn main() -> std::process::ExitCode {
    goal_reachability::ros::main()
}
