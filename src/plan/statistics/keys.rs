//! Guesses which paths of a block a user will look up: its records' own keys, and the values that they are ordered by.

use super::elements::{Elements, Group};
use crate::frame::statistics::column::ColumnPath;
use crate::xml::meaning::number;

/// Records come at least so often, and so many times as often as what they lie in.
const FEWEST_RECORDS: usize = 4;
const MOST_KINDS: usize = 4;
/// So many of a record's attributes are looked at, and so many of its children.
const MOST_FIELDS: usize = 8;
const SAMPLE: usize = 64;
const LEAST_PERCENT: usize = 90;
const LONGEST_KEY: usize = 256;
const KEY_NAMES: [&str; 7] = ["id", "key", "name", "title", "code", "number", "url"];

/// The paths that are worth a range, and those that are worth a filter too.
#[derive(Default)]
pub struct Chosen {
    pub ordered: Vec<ColumnPath>,
    pub keys: Vec<ColumnPath>,
}

/// The kinds of record, the outermost first.
fn records<'e, 'a>(elements: &'e Elements<'a>) -> Vec<&'e Group<'a>> {
    let mut counts = rustc_hash::FxHashMap::<&[u8], usize>::default();
    elements.groups.iter().for_each(|group| *counts.entry(group.name).or_default() += group.count);
    let parents = |group: &Group<'_>| counts.get(group.parent).copied().unwrap_or(0);
    let is_record = |group: &&Group<'_>| {
        group.count >= FEWEST_RECORDS * parents(group).max(1) * (1 + usize::from(parents(group) > 1))
    };
    let mut records = Vec::from_iter(elements.groups.iter().filter(is_record));
    records.sort_by_key(|group| parents(group));
    records.truncate(MOST_KINDS);
    records
}

/// For each kind of record, the paths of its first attributes and children. Where children are pairs of a name and a value,
/// the name is yet to be filled in.
pub fn fields(elements: &Elements<'_>) -> Vec<Vec<ColumnPath>> {
    let of_record = |record: &Group<'_>| {
        let attribute = |name: &&[u8]| ColumnPath {
            element: record.name.into(),
            attribute: name.to_vec(),
            ..ColumnPath::default()
        };
        let child = |group: &Group<'_>| {
            let path = ColumnPath { parent: record.name.into(), element: group.name.into(), ..ColumnPath::default() };
            match group.attributes[..] {
                _ if (record.count * LEAST_PERCENT / 100..=record.count + 1).contains(&group.count) => Some(path),
                [name, ..] if group.count > record.count && record.attributes.is_empty() => {
                    Some(ColumnPath { qualifier: [name.into(), Vec::new()], ..path })
                }
                _ => None,
            }
        };
        let children = elements.groups.iter().filter(|group| group.parent == record.name).filter_map(child);
        record.attributes.iter().map(attribute).take(MOST_FIELDS).chain(children.take(MOST_FIELDS)).collect()
    };
    records(elements).into_iter().map(of_record).collect()
}

/// Values from all over the block, in order.
fn sample(elements: &Elements<'_>, path: &ColumnPath) -> Option<Vec<Vec<u8>>> {
    let (all, mut values) = (&elements.of_path(path).max_by_key(|group| group.count)?.elements, Vec::new());
    for stretch in all.chunks(all.len().div_ceil(SAMPLE).max(1)) {
        let (mut rest, count) = (stretch.iter(), values.len());
        while values.len() == count
            && let Some(&element) = rest.next()
        {
            elements.values(path, [element].into_iter(), |value| {
                values.push(value[..value.len().min(LONGEST_KEY + 1)].to_vec())
            })?;
        }
    }
    (values.len() >= FEWEST_RECORDS && values.iter().all(|value| value.len() <= LONGEST_KEY)).then_some(values)
}

fn is_named_as_key(path: &ColumnPath) -> bool {
    let name = [&path.attribute, &path.qualifier[1], &path.element].into_iter().find(|name| !name.is_empty());
    name.is_some_and(|name| KEY_NAMES.iter().any(|key| name.to_ascii_lowercase().ends_with(key.as_bytes())))
}

/// From the `fields` of each kind of record, whose elements are listed.
pub fn choose(elements: &Elements<'_>, fields: Vec<Vec<ColumnPath>>) -> Chosen {
    let mut chosen = Chosen::default();
    for fields in fields {
        // Each with whether a range tells all that a filter would.
        let mut unique = Vec::new();
        for mut path in fields {
            let first = elements.of_path(&path).find_map(|group| group.elements.first()).copied();
            if let Some(first) = first.filter(|_| !path.qualifier[0].is_empty()) {
                let name = elements.attributes(first, &path.qualifier[0]).next().unwrap_or_default();
                path.qualifier[1] = name[..name.len().min(LONGEST_KEY)].into();
            }
            let Some(mut values) = sample(elements, &path) else { continue };
            let (count, are_numbers) = (values.len(), values.iter().all(|value| !number(value).is_nan()));
            let order = |a: &Vec<u8>, b: &Vec<u8>| if are_numbers { number(a).total_cmp(&number(b)) } else { a.cmp(b) };
            let pairs = |so: fn(std::cmp::Ordering) -> bool| {
                values.windows(2).filter(|pair| so(order(&pair[0], &pair[1]))).count()
            };
            let (rises, falls) = (pairs(std::cmp::Ordering::is_lt), pairs(std::cmp::Ordering::is_gt));
            let is_ordered = rises != falls && rises.min(falls) * 100 <= (rises + falls) * (100 - LEAST_PERCENT);
            chosen.ordered.extend(is_ordered.then(|| path.clone()));
            values.sort_unstable();
            values.dedup();
            unique.extend((values.len() * 100 >= count * LEAST_PERCENT).then_some((path, is_ordered && are_numbers)));
        }
        let named = unique.iter().position(|(path, is_told)| !is_told && is_named_as_key(path));
        let key = unique.into_iter().nth(named.unwrap_or(0)).filter(|(_, is_told)| !is_told);
        chosen.keys.extend(key.map(|(path, _)| path));
    }
    chosen
}
