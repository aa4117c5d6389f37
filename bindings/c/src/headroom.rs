//! Rust ends the process if an allocation fails. So work starts only once the system has shown that it grants the memory.

use crate::status::{Outcome, Status};

/// What any work may take, however short its input.
const BASE: u64 = 24 << 20;
/// Buffers reserve up to so many times the addresses that they touch.
const RESERVED_PER_TOUCHED: u64 = 2;
const LEAST_READING_MEMORY: u64 = 4 << 20;
/// A system that grants so much is taken to grant any limit. A sanitizer would abort at an absurd request.
const MOST_PROBED: u64 = 4 << 30;
/// What an encoder reserves for a byte of a short input, at most: `mix`'s table takes most of it.
const PER_INPUT_BYTE: u64 = 200;
/// An input of this length is taken to need all that any may.
pub const LONG_INPUT: u64 = 8 << 20;

fn is_granted(bytes: u64) -> bool {
    let mut room = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|bytes| room.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(room);
    is_granted
}

fn require(bytes: u64) -> Outcome<()> {
    let refusal = || Status::Memory.because(format!("it may take {bytes} bytes of memory, which the system refuses"));
    is_granted(bytes).then_some(()).ok_or_else(refusal)
}

/// Before so many `bytes` are copied.
pub fn require_for_copy(bytes: usize) -> Outcome<()> {
    require(BASE.saturating_add(bytes as u64))
}

/// A reader keeps to a limit. This is the `wanted` one, or a lower one if the system grants no more.
pub fn reading_limit(wanted: u64) -> Outcome<u64> {
    let reserved = |limit: u64| limit.saturating_mul(RESERVED_PER_TOUCHED).saturating_add(BASE);
    let mut limit = wanted.min(MOST_PROBED);
    while !is_granted(reserved(limit)) {
        if limit <= LEAST_READING_MEMORY {
            require(reserved(limit))?;
        }
        limit = limit / 4 * 3;
    }
    Ok(if limit == MOST_PROBED { wanted } else { limit })
}

/// Before an encoder at this `level` takes so many bytes in all. It fits its further threads to the system's limits itself.
pub fn require_for_compressing(level: u8, input: u64) -> Outcome<()> {
    let most_touched: u64 = match level {
        ..=2 => 120 << 20,
        3..=8 => 300 << 20,
        9.. => 500 << 20,
    };
    require(BASE + input.saturating_mul(PER_INPUT_BYTE).min(most_touched * RESERVED_PER_TOUCHED))
}
