//! What a table's columns are, and where in a row each takes its values from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scalar::Scalar;

/// The most columns that are found, counting each member of a struct.
pub const MOST_COLUMNS: usize = 4096;
/// The most levels of members that are found. A list takes Arrow two levels of its 64, and Parquet three of its 100.
pub const DEEPEST: usize = 30;
/// A table that is neither nested nor inferred has the columns of this many rows.
pub const ROWS_LOOKED_AT: usize = 1000;

/// An element's or an attribute's name.
#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    /// As it is first written, and then with some other prefixes.
    pub spellings: Vec<String>,
    /// With none, as for a prefix that is not declared, the name matches as it is written.
    pub namespace: Option<String>,
    /// Whether a sibling in another namespace is written alike.
    pub is_ambiguous: bool,
}

impl Key {
    pub fn local(&self) -> &str {
        self.spellings.first().map_or("", |name| name.split_once(':').map_or(name, |(_, local)| local))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Attribute(Key),
    Child(Key),
    /// The string value of an element that has text of its own.
    Text,
    /// The text directly in an element, without that of its children.
    StrayText,
    /// An XPath expression, from the row.
    Field(String),
    /// The row's own local name.
    RowName,
    /// The name of the input, and of the member of an archive.
    Filename,
}

impl Source {
    /// With whether it is an attribute.
    pub fn key(&self) -> Option<(bool, &Key)> {
        match self {
            Source::Attribute(key) => Some((true, key)),
            Source::Child(key) => Some((false, key)),
            _ => None,
        }
    }

    pub fn key_mut(&mut self) -> Option<&mut Key> {
        if let Source::Attribute(key) | Source::Child(key) = self { Some(key) } else { None }
    }

    /// That of a field.
    pub fn xpath(&self) -> Option<&str> {
        if let Source::Field(xpath) = self { Some(xpath) } else { None }
    }

    /// Whether it is among what an element holds, so that a struct can have it too.
    pub fn is_content(&self) -> bool {
        !matches!(self, Source::Field(_) | Source::RowName | Source::Filename)
    }

    /// As a schema's `from` has it.
    pub fn spelled(&self) -> String {
        match self {
            Source::Attribute(key) => format!("@{}", key.spellings.join(" | @")),
            Source::Child(key) => key.spellings.join(" | "),
            Source::Text => "text()".into(),
            Source::StrayText => "stray-text()".into(),
            Source::Field(xpath) => xpath.clone(),
            Source::RowName => "local-name()".into(),
            Source::Filename => "filename()".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Value(Scalar),
    Struct(Vec<Member>),
    /// A string with the node as XML.
    Xml,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub source: Source,
    pub is_list: bool,
    pub shape: Shape,
}

impl Member {
    pub fn text(name: String, source: Source, is_list: bool) -> Self {
        Member { name, source, is_list, shape: Shape::Value(Scalar::Text) }
    }

    /// An expression that finds it from its row.
    pub fn xpath(&self) -> String {
        match (&self.source, self.source.key()) {
            (_, Some((is_attribute, key @ Key { namespace: Some(uri), is_ambiguous: true, .. }))) => {
                let sign = if is_attribute { "@" } else { "" };
                format!("{sign}*[local-name()='{}' and namespace-uri()=\"{uri}\"]", key.local())
            }
            (Source::Text, _) => "self::node()[not(*) or text()[normalize-space()]][normalize-space()]".into(),
            (Source::StrayText, _) => "text()[normalize-space()]".into(),
            (source, _) => source.spelled(),
        }
    }

    /// How many columns it counts as.
    pub fn leaves(&self) -> usize {
        if let Shape::Struct(members) = &self.shape { members.iter().map(Member::leaves).sum() } else { 1 }
    }
}

/// How much of a row its columns stand for, and so what must be announced if it is in none of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coverage {
    /// They are those that the user has picked.
    Picked,
    /// They were found in the first rows.
    FirstRows,
    /// They were found in all the rows, though maybe in those of other files.
    All,
}

/// The names, shapes and types of a [`Table`](crate::Table)'s columns. Keep it as JSON, to give every run the same ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    pub(crate) columns: Vec<Member>,
    pub(super) coverage: Coverage,
    /// Whether each column is a string value, to which `xsi:nil` means nothing.
    pub(super) is_flat: bool,
    /// What a warning has already named as left out, so that the readers of parts need not.
    pub(super) announced: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Schema {
    pub(super) fn new(columns: Vec<Member>, coverage: Coverage, is_flat: bool) -> Self {
        Schema { columns, coverage, is_flat, announced: Vec::new(), warnings: Vec::new() }
    }

    /// A line for each thing that these columns lose of the rows in which they were found.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Gives out `name`, `name_`, `name__` and so on.
#[derive(Default)]
pub struct UniqueNames {
    ignores_case: bool,
    taken: FxHashSet<String>,
    /// How often each name has clashed.
    clashes: FxHashMap<String, usize>,
}

impl UniqueNames {
    /// Parquet's readers take names that differ in case alone for the same.
    pub fn ignoring_case() -> Self {
        UniqueNames { ignores_case: true, ..UniqueNames::default() }
    }

    pub fn take(&mut self, name: &str) -> String {
        /// Past these a name gets a number, or thousands that clash would take quadratic space.
        const MOST_UNDERSCORES: usize = 16;
        let compared = |name: &str| if self.ignores_case { name.to_lowercase() } else { name.into() };
        let mut unique = name.to_owned();
        while !self.taken.insert(compared(&unique)) {
            let clashes = self.clashes.entry(compared(name)).or_default();
            *clashes += 1;
            unique = match *clashes {
                count @ ..=MOST_UNDERSCORES => [name, &"_".repeat(count)].concat(),
                count => format!("{name}_{count}"),
            };
        }
        unique
    }
}

/// The path of the member `name` of the struct at `path`, for a message. A long one loses its start.
pub fn joined(path: &str, name: &str) -> String {
    const LONGEST_PATH: usize = 240;
    let whole = if path.is_empty() { name.into() } else { format!("{path}/{name}") };
    match (whole.len().saturating_sub(LONGEST_PATH)..whole.len()).find(|&start| whole.is_char_boundary(start)) {
        Some(start @ 1..) => format!("...{}", &whole[start..]),
        _ => whole,
    }
}
