//! Where each container's values lie among those of a block.

use super::steps::{Step, Tables};

/// The containers of most steps are copied at once, with no branch on their number.
const LANES: usize = 16;

/// The container of each value that the `steps` hold, but for containers that are not `wanted`.
pub fn containers(tables: &Tables<'_>, steps: &[u32], wanted: &[bool], count: usize) -> Vec<u16> {
    let kept = |container: u32| wanted[container as usize].then_some(container as u16);
    let of_tags: Vec<Vec<u16>> =
        tables.tags.iter().map(|tag| tag.attributes.iter().filter_map(|own| kept(own.container)).collect()).collect();
    let all_of = |step: &Step<'_>| {
        let (tag, content) = step.action.parts();
        tag.map_or(&[][..], |tag| &of_tags[tag as usize]).iter().copied().chain(content.and_then(kept))
    };
    let first_of = |step: &Step<'_>| {
        let mut lanes = [0; LANES];
        lanes.iter_mut().zip(all_of(step)).for_each(|(lane, container)| *lane = container);
        (lanes, all_of(step).size_hint().0)
    };
    let firsts: Vec<([u16; LANES], usize)> = tables.steps.iter().map(first_of).collect();
    let (mut all, mut done) = (vec![0; count + LANES], 0);
    let order = &mut all[..];
    for &step in steps {
        let (lanes, length) = &firsts[step as usize];
        order[done..done + LANES].copy_from_slice(lanes);
        if *length > LANES {
            order[done..].iter_mut().zip(all_of(&tables.steps[step as usize])).for_each(|(own, next)| *own = next);
        }
        done += length;
    }
    all.truncate(count);
    all
}

/// How many values each of so many `containers` has, if each step has these `uses`.
pub fn counts(tables: &Tables<'_>, uses: &[u32], containers: usize) -> Vec<usize> {
    let (mut counts, mut tag_uses) = (vec![0usize; containers], vec![0usize; tables.tags.len()]);
    for (step, &uses) in tables.steps.iter().zip(uses) {
        let (tag, content) = step.action.parts();
        tag.into_iter().for_each(|tag| tag_uses[tag as usize] += uses as usize);
        content.into_iter().for_each(|container| counts[container as usize] += uses as usize);
    }
    for (tag, uses) in tables.tags.iter().zip(tag_uses) {
        for attribute in &tag.attributes {
            counts[attribute.container as usize] = counts[attribute.container as usize].saturating_add(uses);
        }
    }
    counts
}

/// How often each step of the `tables` comes.
pub fn uses(tables: &Tables<'_>, steps: &[u32]) -> Vec<u32> {
    // With two tallies, a step that repeats need not wait for its own count.
    let (mut tallies, (pairs, last)) = (vec![[0; 2]; tables.steps.len()], steps.as_chunks());
    for &[first, second] in pairs {
        tallies[first as usize][0] += 1;
        tallies[second as usize][1] += 1;
    }
    last.iter().for_each(|&step| tallies[step as usize][0] += 1);
    tallies.into_iter().map(|[first, second]| first + second).collect()
}

/// For each container, the places in `order` that it has, which are as many as its count.
pub fn places(order: &[u16], counts: impl Iterator<Item = usize>) -> Vec<Vec<u32>> {
    let mut places: Vec<Vec<u32>> = counts.map(|count| vec![0; count]).collect();
    let mut unfilled: Vec<_> = places.iter_mut().map(|own| own.iter_mut()).collect();
    for (place, &container) in (0..order.len() as u32).zip(order) {
        if let Some(slot) = unfilled[usize::from(container)].next() {
            *slot = place;
        }
    }
    places
}
