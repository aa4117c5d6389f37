//! The function library.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluator, Focus, Value};
use super::number;
use super::signature::Function;
use super::strings;
use super::syntax::Expression;
use crate::base::error::Error;
use crate::events::tree::{Id, NodeKind, TOP};
use crate::xml::meaning;

impl Evaluator<'_, '_> {
    pub fn call<'e>(&mut self, function: Function, arguments: &'e [Expression], focus: Focus) -> Value<'e> {
        let mut text = |index: usize| self.text(&arguments[index], focus);
        let owned = |text: String| Value::Text(text.into());
        match function {
            Function::Last => Value::Number(focus.last as f64),
            Function::Position => Value::Number(focus.position as f64),
            Function::True | Function::False => Value::Boolean(function == Function::True),
            Function::String => Value::Text(text(0)),
            Function::Concat => owned((0..arguments.len()).map(text).collect()),
            Function::StartsWith => Value::Boolean(text(0).starts_with(&*text(1))),
            Function::Contains => Value::Boolean(text(0).contains(&*text(1))),
            Function::SubstringBefore => owned(text(0).split_once(&*text(1)).unwrap_or_default().0.into()),
            Function::SubstringAfter => owned(text(0).split_once(&*text(1)).unwrap_or_default().1.into()),
            Function::StringLength => Value::Number(text(0).chars().count() as f64),
            Function::NormalizeSpace | Function::LowerCase | Function::UpperCase | Function::Fold => {
                owned(strings::mapping(function).map(|map| map(&text(0))).unwrap_or_default())
            }
            Function::EndsWith => Value::Boolean(text(0).ends_with(&*text(1))),
            Function::Matches => {
                let (subject, pattern, flags) =
                    (text(0), text(1), if arguments.len() > 2 { text(2) } else { "".into() });
                let matches = self.memory.regexes.get(&pattern, &flags).map(|regex| regex.is_match(&subject));
                Value::Boolean(
                    matches.map_err(|cause| self.document.stop(Some(Error::invalid(cause)))).unwrap_or(false),
                )
            }
            Function::Translate => {
                let (from, to): (Vec<char>, Vec<char>) = (text(1).chars().collect(), text(2).chars().collect());
                let translated = |letter: char| {
                    from.iter().position(|&known| known == letter).map_or(Some(letter), |place| to.get(place).copied())
                };
                owned(text(0).chars().filter_map(translated).collect())
            }
            Function::Substring => {
                let (whole, start) = (text(0), number::round(self.number(&arguments[1], focus)));
                let end =
                    arguments.get(2).map_or(f64::INFINITY, |length| start + number::round(self.number(length, focus)));
                owned(
                    whole
                        .chars()
                        .zip(1u32..)
                        .filter(|&(_, place)| (start..end).contains(&place.into()))
                        .map(|(letter, _)| letter)
                        .collect(),
                )
            }
            Function::Lang => {
                let (wanted, tree) = (text(0).to_ascii_lowercase(), &self.document.tree);
                let stated =
                    tree.upwards(focus.node).flat_map(|id| tree.tag(id)).find(|&id| tree.name(id) == b"xml:lang");
                let language = stated.map(|id| tree.value(id).to_ascii_lowercase());
                Value::Boolean(
                    language.is_some_and(|language| {
                        matches!(language.strip_prefix(wanted.as_bytes()), Some([] | [b'-', ..]))
                    }),
                )
            }
            Function::Boolean | Function::Not => {
                Value::Boolean(self.boolean(&arguments[0], focus) == (function == Function::Boolean))
            }
            Function::Number => Value::Number(self.number(&arguments[0], focus)),
            Function::Floor => Value::Number(self.number(&arguments[0], focus).floor()),
            Function::Ceiling => Value::Number(self.number(&arguments[0], focus).ceil()),
            Function::Round => Value::Number(number::round(self.number(&arguments[0], focus))),
            Function::Count | Function::Sum => {
                if function == Function::Count
                    && let Some(count) = self.rolled_count(&arguments[0], focus.node)
                {
                    return Value::Number(count as f64);
                }
                let mut total = 0.0;
                self.each(&arguments[0], focus, &mut |evaluator, id| {
                    total +=
                        if function == Function::Sum { meaning::number(&evaluator.document.string(id)) } else { 1.0 };
                    true
                });
                Value::Number(total)
            }
            Function::Name | Function::LocalName | Function::NamespaceUri => {
                let (id, tree) = (self.first(&arguments[0], focus).unwrap_or(TOP), &self.document.tree);
                owned(
                    String::from_utf8_lossy(match function {
                        Function::NamespaceUri => tree.namespace(id).unwrap_or_default(),
                        Function::LocalName => &tree.names[tree.names[tree[id].name].local].text,
                        _ => tree.name(id),
                    })
                    .into_owned(),
                )
            }
            // `value` gives nodes without calling.
            Function::Id => Value::Boolean(false),
        }
    }

    /// The elements whose ids `argument` lists, in any order.
    pub fn identified(&mut self, argument: &Expression, focus: Focus) -> Vec<Id> {
        let (lists, mut found) = (self.values(argument, focus), Vec::new());
        let (words, own) = (lists.words(), self.document.tree.root_of(focus.node));
        // At the top, `own` holds every document.
        let (mut root, end) = (own.max(TOP + 1), self.document.end(own));
        while root < end {
            let tree = &self.document.tree;
            let ids = self.memory.ids.entry(root).or_insert_with(|| {
                let is_id = |&id: &Id| {
                    tree[id].kind == NodeKind::Attribute && (tree[id].declares || tree.name(id) == b"xml:id")
                };
                let ids = (root..tree[root].end).rev().filter(is_id);
                ids.map(|id| (tree.value(id).to_vec(), tree[id].parent)).collect::<FxHashMap<_, _>>()
            });
            found.extend(words.iter().filter_map(|&word| ids.get(word)));
            root = tree[root].end;
        }
        found
    }
}
