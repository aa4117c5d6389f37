//! What a table's columns are, and where in a row each takes its values from.

use super::scalar::Scalar;

/// The most columns that are found, counting each member of a struct.
pub const MOST_COLUMNS: usize = 4096;
/// The most levels of members that are found. A list takes Arrow two levels of its 64, and Parquet three of its 100.
pub const DEEPEST: usize = 30;

/// An element's or an attribute's name.
#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    /// As it is first written, and then with other prefixes.
    pub spellings: Vec<String>,
    /// Any other name in this namespace with the same local part is this one too.
    pub namespace: String,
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
    /// An XPath expression, from the row.
    Field(String),
    /// The name of the input, and of the member of an archive.
    Filename,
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
        match &self.source {
            Source::Attribute(key) => format!("@{}", key.spellings.join(" | @")),
            Source::Child(key) => key.spellings.join(" | "),
            Source::Text => "self::node()[not(*) or text()[normalize-space()]][normalize-space()]".into(),
            Source::Field(xpath) => xpath.clone(),
            Source::Filename => "filename()".into(),
        }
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

#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    pub columns: Vec<Member>,
    pub coverage: Coverage,
    /// Whether each column is a string value, to which `xsi:nil` means nothing.
    pub is_flat: bool,
}

/// The first of `name`, `name_`, `name__` and so on that is not taken.
pub fn unique(name: &str, mut is_taken: impl FnMut(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('_');
    }
    name
}
