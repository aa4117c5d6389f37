//! XPath's types, and what each function takes and gives.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Nodes,
    Text,
    Number,
    Boolean,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Last,
    Position,
    Count,
    Id,
    LocalName,
    NamespaceUri,
    Name,
    String,
    Concat,
    StartsWith,
    Contains,
    SubstringBefore,
    SubstringAfter,
    Substring,
    StringLength,
    NormalizeSpace,
    Translate,
    Boolean,
    Not,
    True,
    False,
    Lang,
    Number,
    Sum,
    Floor,
    Ceiling,
    Round,
    LowerCase,
    UpperCase,
    Fold,
    EndsWith,
    Matches,
}

/// In the order of the variants: each name, its result, and how many arguments it takes.
const LIBRARY: [(Function, &str, Type, RangeInclusive<usize>); 32] = [
    (Function::Last, "last", Type::Number, 0..=0),
    (Function::Position, "position", Type::Number, 0..=0),
    (Function::Count, "count", Type::Number, 1..=1),
    (Function::Id, "id", Type::Nodes, 1..=1),
    (Function::LocalName, "local-name", Type::Text, 0..=1),
    (Function::NamespaceUri, "namespace-uri", Type::Text, 0..=1),
    (Function::Name, "name", Type::Text, 0..=1),
    (Function::String, "string", Type::Text, 0..=1),
    (Function::Concat, "concat", Type::Text, 2..=usize::MAX),
    (Function::StartsWith, "starts-with", Type::Boolean, 2..=2),
    (Function::Contains, "contains", Type::Boolean, 2..=2),
    (Function::SubstringBefore, "substring-before", Type::Text, 2..=2),
    (Function::SubstringAfter, "substring-after", Type::Text, 2..=2),
    (Function::Substring, "substring", Type::Text, 2..=3),
    (Function::StringLength, "string-length", Type::Number, 0..=1),
    (Function::NormalizeSpace, "normalize-space", Type::Text, 0..=1),
    (Function::Translate, "translate", Type::Text, 3..=3),
    (Function::Boolean, "boolean", Type::Boolean, 1..=1),
    (Function::Not, "not", Type::Boolean, 1..=1),
    (Function::True, "true", Type::Boolean, 0..=0),
    (Function::False, "false", Type::Boolean, 0..=0),
    (Function::Lang, "lang", Type::Boolean, 1..=1),
    (Function::Number, "number", Type::Number, 0..=1),
    (Function::Sum, "sum", Type::Number, 1..=1),
    (Function::Floor, "floor", Type::Number, 1..=1),
    (Function::Ceiling, "ceiling", Type::Number, 1..=1),
    (Function::Round, "round", Type::Number, 1..=1),
    (Function::LowerCase, "lower-case", Type::Text, 0..=1),
    (Function::UpperCase, "upper-case", Type::Text, 0..=1),
    (Function::Fold, "fold", Type::Text, 0..=1),
    (Function::EndsWith, "ends-with", Type::Boolean, 2..=2),
    (Function::Matches, "matches", Type::Boolean, 2..=3),
];

impl Function {
    pub fn named(name: &str) -> Option<(Self, RangeInclusive<usize>)> {
        LIBRARY.into_iter().find(|&(_, known, ..)| known == name).map(|(function, .., counts)| (function, counts))
    }

    pub fn kind(self) -> Type {
        LIBRARY[self as usize].2
    }

    pub fn takes_nodes(self) -> bool {
        matches!(self, Function::Count | Function::Sum | Function::LocalName | Function::NamespaceUri | Function::Name)
    }

    /// Whether it needs the string values of the nodes that it is given.
    pub fn reads_values(self) -> bool {
        self == Function::Sum || !self.takes_nodes() && !matches!(self, Function::Boolean | Function::Not)
    }
}
