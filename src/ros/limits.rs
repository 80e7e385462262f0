//! The node's own limits, well above real use. The library has those on grids, obstacles and vertices.

/// Goals in one request, or waypoints in one goal.
pub(super) const MAX_GOALS: usize = 100_000;
/// Vertices and blockers in one response, past which a proof is sent only once.
pub(super) const MAX_REPEATED_PROOF: usize = 1_000_000;
/// Bytes in an obstacle's id.
pub(super) const MAX_ID_LENGTH: usize = 256;
/// Frames in the tf tree.
pub(super) const MAX_FRAMES: usize = 10_000;
/// Goals of one action that have no result yet.
pub(super) const MAX_ACTIVE_GOALS: usize = 1_000;
/// Results that one action keeps for its clients to fetch.
pub(super) const MAX_KEPT_RESULTS: usize = 4_096;
/// Messages that DDS keeps for the intake on a topic or a service where none may be lost.
pub(super) const QUEUE_DEPTH: usize = 5_000;
