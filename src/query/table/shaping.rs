//! Makes columns of what a survey has seen.

use rustc_hash::FxHashSet;

use super::scalar::Scalar;
use super::schema::{DEEPEST, MOST_COLUMNS, Member, Shape, Source, unique};
use super::seen::{HAS_BLANKS, HAS_CHILDREN, HAS_TEXT, IS_CUT, IS_MIXED, REPEATS, Seen};

const TEXT: &str = "text";

/// What is to be found from all the rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shaping {
    pub nested: bool,
    pub infer: bool,
}

fn name(seen: &Seen) -> &str {
    seen.source.key().and_then(|(_, key)| key.spellings.first()).map_or(TEXT, String::as_str)
}

/// Parquet's readers take names that differ in case alone for the same.
fn told_apart(mut members: Vec<Member>) -> Vec<Member> {
    let mut taken = FxHashSet::default();
    for member in &mut members {
        member.name = unique(&member.name, |name| !taken.insert(name.to_lowercase()));
    }
    members
}

fn count(shape: &Shape) -> usize {
    if let Shape::Struct(members) = shape { members.iter().map(|member| count(&member.shape)).sum() } else { 1 }
}

impl Shaping {
    pub fn value(self, seen: &Seen) -> Shape {
        Shape::Value(if self.infer && !(self.nested && seen.has(IS_MIXED)) {
            seen.guess.scalar()
        } else {
            Scalar::Text
        })
    }

    /// With structs down to so many `levels`. Sets `is_cut` if an element that should be one stays XML.
    fn shape(self, seen: &Seen, levels: usize, is_cut: &mut bool) -> Shape {
        let is_attribute = |member: &Seen| matches!(member.source, Source::Attribute(_));
        let has_members = seen.members.iter().any(|member| is_attribute(member) || !seen.has(IS_MIXED));
        if seen.has(IS_CUT) || has_members && levels == 0 {
            *is_cut = true;
            return Shape::Xml;
        }
        if has_members { Shape::Struct(self.members(seen, levels - 1, is_cut)) } else { self.value(seen) }
    }

    fn members(self, seen: &Seen, levels: usize, is_cut: &mut bool) -> Vec<Member> {
        let (attributes, children): (Vec<&Seen>, Vec<&Seen>) =
            seen.members.iter().partition(|member| matches!(member.source, Source::Attribute(_)));
        let member = |own: &Seen| Member {
            name: name(own).into(),
            source: own.source.clone(),
            is_list: own.has(REPEATS),
            shape: self.shape(own, levels, is_cut),
        };
        let mut members: Vec<Member> =
            attributes.into_iter().chain(children.into_iter().filter(|_| !seen.has(IS_MIXED))).map(member).collect();
        if seen.has(HAS_TEXT) || seen.has(HAS_BLANKS) && !seen.has(HAS_CHILDREN) {
            members.push(Member { name: TEXT.into(), source: Source::Text, is_list: false, shape: self.value(seen) });
        }
        told_apart(members)
    }

    /// The deepest columns that `make` gives within the limit, and a warning if any element stays XML.
    fn within_limits(make: impl Fn(usize, &mut bool) -> Vec<Member>) -> (Vec<Member>, Option<String>) {
        let mut levels = DEEPEST - 1;
        loop {
            let mut is_cut = false;
            let mut columns = make(levels, &mut is_cut);
            if levels == 0 || columns.iter().map(|column| count(&column.shape)).sum::<usize>() <= MOST_COLUMNS {
                columns.truncate(MOST_COLUMNS);
                let warning = || {
                    format!(
                        "a table has at most {MOST_COLUMNS} columns and {DEEPEST} levels, so some elements at level {} are given as XML",
                        levels + 1
                    )
                };
                return (columns, is_cut.then(warning));
            }
            levels -= 1;
        }
    }

    /// All that the `rows` hold.
    pub fn whole(self, rows: &Seen) -> (Vec<Member>, Option<String>) {
        Self::within_limits(|levels, is_cut| self.members(rows, levels, is_cut))
    }

    /// The named `fields`, each with what has been `seen` of it.
    pub fn fields(self, fields: &[Member], seen: &[Seen]) -> (Vec<Member>, Option<String>) {
        Self::within_limits(|levels, is_cut| {
            let shaped =
                |(field, seen): (&Member, &Seen)| Member { shape: self.shape(seen, levels, is_cut), ..field.clone() };
            fields.iter().zip(seen).map(shaped).collect()
        })
    }

    /// The attributes, the children with text and the own text of the `rows`.
    pub fn flat(self, rows: &Seen) -> Vec<Member> {
        let column = |seen: &Seen, source: Source| Member {
            name: name(seen).into(),
            source,
            is_list: seen.has(REPEATS),
            shape: self.value(seen),
        };
        let with =
            |signs: fn(&&Seen) -> bool| rows.members.iter().filter(signs).map(|seen| column(seen, seen.source.clone()));
        let own = rows.has(HAS_TEXT).then(|| column(rows, Source::Text));
        let columns =
            with(|seen| seen.has(HAS_TEXT)).chain(own).chain(with(|seen| seen.has(IS_MIXED) && !seen.has(HAS_TEXT)));
        told_apart(columns.take(MOST_COLUMNS).collect())
    }
}
