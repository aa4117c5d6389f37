//! Sorts the pieces of a block into the parts that are coded together.

use rustc_hash::FxHashMap;

use crate::coder::skeletons_for;
use crate::mode::xmill::value::streams::StreamKind;
use crate::plan::{charset, prose};
use crate::xml::encoding;

/// So much of a member shows its root, and its namespaces.
const HEAD: usize = 4 << 10;
/// What `prose::share` gives for nothing but prose.
const JOINTS_OF_PROSE: u64 = 150;
/// Members of one kind that have more bytes, or more prose, gain more from columns or from a language.
const MOST_BOILERPLATE: u64 = 96 << 10;
const MOST_PROSE: u64 = 16 << 10;

/// What the pieces of one part have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Group {
    Headers,
    /// The headers of an office file, and its members that are mostly boilerplate.
    Office,
    Text,
    Utf16,
    Binary,
    /// No model helps it.
    Dense,
}

fn group_of(plain: &[u8]) -> Group {
    match plain {
        _ if encoding::declared(plain).is_some_and(encoding::is_utf16) && plain.len().is_multiple_of(2) => Group::Utf16,
        _ if !charset::is_binary(plain) => Group::Text,
        _ if prose::is_dense(plain, StreamKind::Binary) => Group::Dense,
        _ => Group::Binary,
    }
}

fn head(plain: &[u8]) -> &[u8] {
    &plain[..plain.len().min(HEAD)]
}

fn root(plain: &[u8]) -> &[u8] {
    let tag =
        head(plain).split(|&byte| byte == b'<').skip(1).find(|tag| tag.first().is_some_and(u8::is_ascii_alphabetic));
    tag.and_then(|tag| tag.split(|byte| b" \t\r\n/>".contains(byte)).next()).unwrap_or_default()
}

/// The group of the block's headers, and that of each of its `pieces`.
pub fn sort(pieces: &[&[u8]], may_prime: bool) -> (Group, Vec<Group>) {
    let mut groups: Vec<Group> = pieces.iter().map(|plain| group_of(plain)).collect();
    if !may_prime || pieces.iter().all(|plain| skeletons_for(head(plain)) == 0) {
        return (Group::Headers, groups);
    }
    // Members with one root are alike, and stay together. Each kind has its bytes, and those of its prose.
    let mut kinds: FxHashMap<&[u8], (u64, u64)> = FxHashMap::default();
    for (plain, _) in pieces.iter().zip(&groups).filter(|(_, group)| **group == Group::Text) {
        let kind = kinds.entry(root(plain)).or_default();
        *kind =
            (kind.0 + plain.len() as u64, kind.1 + plain.len() as u64 * prose::share(plain) as u64 / JOINTS_OF_PROSE);
    }
    let mut has_any = false;
    for (plain, group) in pieces.iter().zip(&mut groups).filter(|(_, group)| **group == Group::Text) {
        let (size, prose) = kinds[root(plain)];
        if size <= MOST_BOILERPLATE && prose <= MOST_PROSE {
            (*group, has_any) = (Group::Office, has_any || skeletons_for(head(plain)) != 0);
        }
    }
    if !has_any {
        groups.iter_mut().filter(|group| **group == Group::Office).for_each(|group| *group = Group::Text);
    }
    (if has_any { Group::Office } else { Group::Headers }, groups)
}
