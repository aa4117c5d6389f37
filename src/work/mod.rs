//! What work may use, and how it is followed: threads, memory, progress and cancelling.

pub mod ahead;
pub mod crew;
pub mod machine;
pub mod memory;
pub mod pipeline;
pub mod placement;
pub mod progress;
pub mod relay;
pub mod threads;
