//! Advice that names a setting. Each caller has its own name for that: a flag, an argument or a method.

/// A setting that would get past an error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// A higher limit on memory.
    MemoryLimit,
    /// The dictionary that a file needs.
    Dictionary,
    /// A DTD from a file.
    Dtd,
    /// Applying no DTD.
    IgnoreDtd,
    /// Binding this prefix to a namespace.
    Namespace(String),
    /// Naming a table's columns.
    Field,
    /// A column that holds XML.
    XmlField,
    /// A nested table.
    Nested,
    /// A column with each row's own name.
    RowName,
    /// The type `string` for the column of this name.
    TextType(String),
    /// The base that a patch needs.
    Base,
}

/// Gives a caller's name for a setting, such as `--memory`. With `None`, the name in this library is used.
pub type RemedyNames = fn(&Remedy) -> Option<String>;

impl Remedy {
    fn own_name(&self) -> &'static str {
        match self {
            Remedy::MemoryLimit => "Options::memory_limit",
            Remedy::Dictionary => "Options::dictionary",
            Remedy::Base => "Options::patch_from",
            Remedy::Dtd => "Options::dtd",
            Remedy::IgnoreDtd => "Options::ignore_dtd",
            Remedy::Namespace(_) => "Query::namespace",
            Remedy::Field => "Table::field",
            Remedy::XmlField => "Table::xml_field",
            Remedy::Nested => "Table::nested",
            Remedy::RowName => "Table::row_name",
            Remedy::TextType(_) => "Table::column_type",
        }
    }

    pub(crate) fn advice(&self, names: Option<RemedyNames>) -> String {
        let name = names.and_then(|names| names(self)).unwrap_or_else(|| self.own_name().into());
        match self {
            Remedy::MemoryLimit => format!("raise it with {name}"),
            Remedy::Dictionary | Remedy::Base => format!("name it with {name}"),
            Remedy::Dtd => format!("{name} adds a DTD"),
            Remedy::IgnoreDtd => format!("{name} leaves them as written"),
            Remedy::Namespace(_) => format!("bind it with {name}"),
            Remedy::Field => format!("name the columns with {name}"),
            Remedy::XmlField => format!("a column from {name} keeps all of an element"),
            Remedy::Nested => format!("{name} keeps whole records"),
            Remedy::RowName => format!("{name} adds a column with their names"),
            Remedy::TextType(_) => format!("{name} keeps its text"),
        }
    }
}
