//! Tells what `--salvage` and `test` have found.

use std::path::Path;

use super::report::{Reporter, flag, name};
use crate::frame::salvage::Loss;
use crate::input::names::shown_name;
use crate::input::salvage::Damage;

/// In a series, each copy of a lost byte is a loss of its own.
const MOST_LISTED: usize = 1000;

/// `is_saved` is whether there is any output.
pub fn report(damage: &Damage, path: &Path, is_saved: bool, reporter: &Reporter) {
    let fail = |message: String| reporter.fail(&format!("{}: {message}", name(path)));
    damage.first_fault.iter().for_each(|error| fail(error.with_advice(flag)));
    for Loss { start, end } in damage.losses.iter().take(MOST_LISTED) {
        fail(match end {
            Some(end) => format!("lost bytes {start}..{end}"),
            None => format!("lost bytes from {start} to the end of that document"),
        });
    }
    if let more @ 1.. = damage.losses.len().saturating_sub(MOST_LISTED) {
        fail(format!("and {more} more ranges of bytes"));
    }
    for member in &damage.members {
        let what = match &member.name {
            Some(name) => format!("member `{}` is damaged", shown_name(name)),
            None => format!("any members that start in bytes {:?} have lost their headers", member.bytes),
        };
        fail(if is_saved { format!("{what}; what is left is in `{}`", shown_name(&member.saved_as)) } else { what });
    }
}
