//! How long a match must be to be worth its step. What it leaves out, the pool's coder cannot learn from.

use crate::frame::copied::steps::{Trail, Trails};
use crate::plan::level::Level;

/// A source within so many bytes of a trail is near.
const NEAR: u64 = 16 << 10;

#[derive(Clone, Copy)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub source: u64,
}

impl Match {
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// What is left of it from `start` on.
    pub fn from(self, start: usize) -> Self {
        Match { start, source: self.source + (start - self.start) as u64, ..self }
    }
}

/// For a source in line with the last copy's, near a recent one, and anywhere else.
#[derive(Clone, Copy)]
pub struct Shortest {
    pub in_line: usize,
    pub near: usize,
    pub far: usize,
}

const fn shortest(in_line: usize, near: usize, far: usize) -> Shortest {
    Shortest { in_line, near, far }
}

impl Shortest {
    pub fn for_match(self, found: Match, trails: &Trails) -> usize {
        let is_near = |trail: &Trail| {
            trail.source.abs_diff(found.source).min(trail.in_line(found.start).abs_diff(found.source)) < NEAR
        };
        match &trails.0 {
            [last, ..] if last.in_line(found.start) == found.source => self.in_line,
            trails if trails.iter().any(is_near) => self.near,
            _ => self.far,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Worth {
    /// For a source that the pool's coder will have read, and would follow by itself; and for any other.
    pub seen: Shortest,
    pub unseen: Shortest,
    /// For bytes that have not come since an older version. Typed columns would pay for those again.
    pub rare: Shortest,
}

impl Worth {
    pub fn of(level: &Level, is_patch: bool) -> Self {
        Worth {
            seen: if level.is_plain() { shortest(64, 128, 256) } else { shortest(384, 384, 384) },
            // A patch's coder has read little, and so is no rival.
            unseen: if is_patch { shortest(24, 32, 64) } else { shortest(64, 128, 512) },
            rare: shortest(32, 64, 128),
        }
    }
}
