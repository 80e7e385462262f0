"""Runs the real node and talks to it from rclpy. The tests, the demo, the soak and the benchmark share it."""
