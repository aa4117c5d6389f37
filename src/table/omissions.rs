//! What a table leaves out of its rows, gathered into one warning.

use std::collections::{BTreeMap, BTreeSet};

use super::schema::{MOST_COLUMNS, ROWS_LOOKED_AT};
use crate::base::remedy::{Remedy, RemedyNames};
use crate::events::warnings::shown;

/// This many are named for each cause.
const MOST_NAMED: usize = 100;
/// This many are told apart, to be counted.
const MOST_COUNTED: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    Nested,
    /// Its text is in the cell.
    Markup,
    Late,
    Repeated,
    PastLimit,
    Unlisted,
    /// An attribute of, or inside, an element that gives its string value.
    InText,
    /// Another child has come between two of its name.
    Order,
    /// The rows have this name, and others.
    RowName,
}

impl Cause {
    /// A path is announced once for all the causes that leave out all of it, and once for each of the others.
    fn announcement(self, path: &str) -> String {
        match self {
            Cause::Repeated => format!("repeats of {path}"),
            Cause::Order => format!("order of {path}"),
            Cause::RowName => format!("name of {path}"),
            _ => path.into(),
        }
    }
}

#[derive(Default)]
pub struct Omissions {
    /// Each path, with its place in the order in which they came.
    paths: BTreeMap<(Cause, String), usize>,
    /// Those that the user has been told of.
    pub announced: BTreeSet<String>,
}

impl Omissions {
    pub fn after(announced: &[String]) -> Self {
        Omissions { paths: BTreeMap::new(), announced: announced.iter().cloned().collect() }
    }

    #[cold]
    pub fn add(&mut self, cause: Cause, path: String) {
        let count = self.paths.len();
        if count < MOST_COUNTED && !self.announced.contains(&cause.announcement(&path)) {
            self.paths.entry((cause, path)).or_insert(count);
        }
    }

    fn list(&self, cause: Cause) -> Option<String> {
        let mut paths: Vec<_> = self.paths.iter().filter(|((own, _), _)| *own == cause).collect();
        paths.sort_by_key(|&(_, place)| place);
        let named: Vec<String> =
            paths.iter().take(MOST_NAMED).map(|((_, path), _)| format!("`{}`", shown(path.as_bytes()))).collect();
        let more =
            if paths.len() > MOST_NAMED { format!(" and {} more", paths.len() - MOST_NAMED) } else { String::new() };
        let list = named.join(", ") + &more;
        (!paths.is_empty()).then(|| match cause {
            Cause::Nested => format!("{list}, which no flat column can hold"),
            Cause::Markup => format!("the tags of {list}, whose text is joined"),
            Cause::Late => {
                format!("{list}, which a later row has and the columns of the first {ROWS_LOOKED_AT} do not")
            }
            Cause::Repeated => format!("all but the first {list} of a later row that repeats it"),
            Cause::PastLimit => format!("{list}, past the limit of {MOST_COLUMNS} columns"),
            Cause::Unlisted => format!("{list}, for which the schema has no column"),
            Cause::InText => format!("{list}, since only the text is kept there"),
            Cause::Order => format!("the order of {list} among the other children"),
            Cause::RowName => format!("which rows are which of {list}"),
        })
    }

    /// Takes all so far as told.
    pub fn announce(&mut self) {
        let paths = std::mem::take(&mut self.paths).into_keys();
        self.announced.extend(paths.map(|(cause, path)| cause.announcement(&path)));
    }

    pub fn warning(&self, is_flat: bool, names: Option<RemedyNames>) -> Option<String> {
        let causes = BTreeSet::from_iter(self.paths.keys().map(|&(cause, _)| cause));
        let lists: Vec<String> = causes.iter().filter_map(|&cause| self.list(cause)).collect();
        let mut remedies = Vec::new();
        for cause in causes {
            let wanted: &[Remedy] = match cause {
                Cause::RowName => &[Remedy::RowName],
                Cause::Order => &[Remedy::XmlField],
                Cause::PastLimit | Cause::Unlisted if is_flat => &[Remedy::Field],
                _ if is_flat => &[Remedy::Nested, Remedy::Field],
                _ => &[Remedy::XmlField],
            };
            remedies.extend(Vec::from_iter(wanted.iter().filter(|remedy| !remedies.contains(remedy))));
        }
        let advice = Vec::from_iter(remedies.iter().map(|remedy| remedy.advice(names)));
        (!lists.is_empty()).then(|| format!("the table leaves out {}; {}", lists.join("; and "), advice.join("; ")))
    }
}
