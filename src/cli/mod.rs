//! The cli front end.

/// Runs it.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
