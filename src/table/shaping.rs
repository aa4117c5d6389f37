//! Makes columns of what a survey has seen.

use rustc_hash::FxHashMap;

use super::scalar::Scalar;
use super::schema::{DEEPEST, MOST_COLUMNS, Member, Shape, Source, UniqueNames, joined};
use super::seen::{HAS_BLANKS, HAS_CHILDREN, HAS_TEXT, IS_CUT, IS_MIXED, REPEATS, Seen};

const TEXT: &str = "text";

/// What is to be found from all the rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shaping {
    pub nested: bool,
    pub infer: bool,
}

/// Some columns, with what they lose.
#[derive(Default)]
pub struct Shaped {
    pub columns: Vec<Member>,
    /// The level at which an element that should be a struct stays XML.
    pub xml_level: Option<usize>,
    /// The paths of the floats that may have been written both as 1.1 and as 1.10.
    pub padded_floats: Vec<String>,
}

fn name(seen: &Seen) -> &str {
    seen.source.key().and_then(|(_, key)| key.spellings.first()).map_or(TEXT, String::as_str)
}

/// Marks the members that only their namespaces tell apart.
fn mark_ambiguous(members: &mut [Member]) {
    let mut counts = FxHashMap::<(bool, String), usize>::default();
    let spellings = |member: &Member| {
        let spelled = |(is_attribute, key): (bool, &super::schema::Key)| {
            Vec::from_iter(key.spellings.iter().map(|spelling| (is_attribute, spelling.clone())))
        };
        member.source.key().map(spelled).unwrap_or_default()
    };
    members.iter().flat_map(spellings).for_each(|spelling| *counts.entry(spelling).or_default() += 1);
    for member in members {
        let is_ambiguous = spellings(member).iter().any(|spelling| counts[spelling] > 1);
        member.source.key_mut().into_iter().for_each(|key| key.is_ambiguous = is_ambiguous);
    }
}

impl Shaping {
    pub fn needs_survey(self) -> bool {
        self.nested || self.infer
    }

    fn value(self, seen: &Seen, path: &str, shaped: &mut Shaped) -> Shape {
        let is_typed = self.infer && !(self.nested && seen.has(IS_MIXED));
        let scalar = if is_typed { seen.guess.scalar() } else { Scalar::Text };
        if scalar == Scalar::FLOAT64 && seen.fractions.may_clash() {
            shaped.padded_floats.push(path.into());
        }
        Shape::Value(scalar)
    }

    /// With structs down to this many `levels`.
    fn shape(self, seen: &Seen, path: &str, levels: usize, shaped: &mut Shaped) -> Shape {
        let is_attribute = |member: &Seen| matches!(member.source, Source::Attribute(_));
        let has_members = seen.members.iter().any(|member| is_attribute(member) || !seen.is_prose());
        if seen.has(IS_CUT) || has_members && levels == 0 {
            shaped.xml_level = Some(0);
            return Shape::Xml;
        }
        if has_members {
            Shape::Struct(self.members(seen, path, levels - 1, shaped))
        } else {
            self.value(seen, path, shaped)
        }
    }

    fn members(self, seen: &Seen, path: &str, levels: usize, shaped: &mut Shaped) -> Vec<Member> {
        let (attributes, children): (Vec<&Seen>, Vec<&Seen>) =
            seen.members.iter().partition(|member| matches!(member.source, Source::Attribute(_)));
        let (mut members, mut names) = (Vec::new(), UniqueNames::ignoring_case());
        for inner in attributes.into_iter().chain(children.into_iter().filter(|_| !seen.is_prose())) {
            let name = names.take(name(inner));
            let shape = self.shape(inner, &joined(path, &name), levels, shaped);
            members.push(Member { name, source: inner.source.clone(), is_list: inner.has(REPEATS), shape });
        }
        if seen.has(HAS_TEXT) || seen.has(HAS_BLANKS) && !seen.has(HAS_CHILDREN) {
            let name = names.take(TEXT);
            let source = if seen.has(IS_MIXED) && !seen.is_prose() { Source::StrayText } else { Source::Text };
            members.push(Member {
                shape: self.value(seen, &joined(path, &name), shaped),
                name,
                source,
                is_list: false,
            });
        }
        mark_ambiguous(&mut members);
        members
    }

    /// The deepest columns that `make` gives within the limit.
    fn within_limits(make: impl Fn(usize, &mut Shaped) -> Vec<Member>) -> Shaped {
        let mut levels = DEEPEST - 1;
        loop {
            let mut shaped = Shaped::default();
            let mut columns = make(levels, &mut shaped);
            if levels == 0 || columns.iter().map(Member::leaves).sum::<usize>() <= MOST_COLUMNS {
                columns.truncate(MOST_COLUMNS);
                return Shaped { columns, xml_level: shaped.xml_level.map(|_| levels + 1), ..shaped };
            }
            levels -= 1;
        }
    }

    /// All that the `rows` hold.
    pub fn whole(self, rows: &Seen) -> Shaped {
        Self::within_limits(|levels, shaped| self.members(rows, "", levels, shaped))
    }

    /// The named `fields`, each with what has been `seen` of it.
    pub fn fields(self, fields: &[Member], seen: &[Seen]) -> Shaped {
        Self::within_limits(|levels, shaped| {
            let column = |(field, seen): (&Member, &Seen)| Member {
                shape: self.shape(seen, &field.name, levels, shaped),
                ..field.clone()
            };
            fields.iter().zip(seen).map(column).collect()
        })
    }

    /// The attributes, the children with text and the own text of the `rows`. Those that only ever had inline markup come last.
    pub fn flat(self, rows: &Seen) -> Shaped {
        let members = rows.members.iter().map(|seen| (seen, seen.source.clone()));
        let mut found = Vec::from_iter(members.chain([(rows, Source::Text)]));
        found.retain(|(seen, _)| seen.first_plain.or(seen.first_inline).is_some());
        // Programs rely on both orders: by the first value, and with types, by the first mention.
        let mut names = if self.infer {
            found.sort_by_key(|(seen, source)| seen.first_plain.is_none() && *source != Source::Text);
            UniqueNames::ignoring_case()
        } else {
            found.sort_by_key(|(seen, _)| (seen.first_plain.unwrap_or(u64::MAX), seen.first_inline));
            UniqueNames::default()
        };
        let mut shaped = Shaped::default();
        for (seen, source) in found.into_iter().take(MOST_COLUMNS) {
            let name = names.take(name(seen));
            let shape = self.value(seen, &name, &mut shaped);
            shaped.columns.push(Member { name, source, is_list: seen.has(REPEATS), shape });
        }
        mark_ambiguous(&mut shaped.columns);
        shaped
    }
}
