//! Puts patches in an order in which each follows its base, so that reading all of them takes linear time.

use std::path::PathBuf;

use super::candidate::{BySize, Candidate};
use super::plain::Offer;
use crate::frame::Reading;

/// The files at `paths`, chain by chain.
pub fn in_chain_order(paths: Vec<PathBuf>, reading: &Reading) -> Vec<PathBuf> {
    let mut files = Vec::from_iter(paths.iter().map(|path| Candidate::of(Offer::Path(path.clone()), reading)));
    let (mut patches, mut firsts) = (vec![Vec::new(); files.len()], Vec::new());
    let by_size = BySize::of(&files);
    for own in 0..files.len() {
        let needs = files[own].needs;
        let is_base = |&other: &usize| {
            other != own && needs.is_some_and(|id| files[other].seems_to_be(id, reading).unwrap_or(false))
        };
        let bases = Vec::from_iter(needs.into_iter().flat_map(|id| by_size.may_be(id)).filter(is_base));
        firsts.extend(bases.is_empty().then_some(own));
        bases.into_iter().for_each(|base| patches[base].push(own));
    }
    // Patches in a ring are reached from no first file, and come last.
    let mut waiting = Vec::from_iter(firsts.into_iter().chain(0..paths.len()).rev());
    let (mut left, mut ordered) = (Vec::from_iter(paths.into_iter().map(Some)), Vec::new());
    while let Some(next) = waiting.pop() {
        if let Some(path) = left[next].take() {
            ordered.push(path);
            waiting.append(&mut patches[next]);
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn each_patch_comes_straight_after_its_base() {
        let (folder, names) = (tempfile::tempdir().unwrap(), ["c", "a", "d", "b"]);
        let day = |last: usize| String::from_iter((0..200 + last).map(|row| format!("<r n='{}'/>", row * row * row)));
        let chain = names.map(|name| folder.path().join(name));
        for (number, path) in chain.iter().enumerate() {
            let options =
                number.checked_sub(1).map_or_else(Options::new, |base| Options::new().patch_from_bytes(day(base)));
            std::fs::write(path, options.compress(day(number).as_bytes()).unwrap()).unwrap();
        }
        let mut by_name = chain.to_vec();
        by_name.sort();
        assert_eq!(in_chain_order(by_name, &Reading::default()), chain);
    }
}
