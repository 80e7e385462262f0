//! The command line.

fn main() -> std::process::ExitCode {
    goal_reachability::cli::main()
}
