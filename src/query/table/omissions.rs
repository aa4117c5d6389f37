//! What a table leaves out of its rows, gathered into one warning.

use std::collections::{BTreeMap, BTreeSet};

use super::found::ROWS_LOOKED_AT;
use super::schema::MOST_COLUMNS;
use crate::base::remedy::{Remedy, RemedyNames};
use crate::events::warnings::shown;

/// So many are named for each cause.
const MOST_NAMED: usize = 100;
/// So many are told apart, to be counted.
const MOST_COUNTED: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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
}

#[derive(Default)]
pub struct Omissions {
    /// Each path, with its place in the order in which they came.
    paths: BTreeMap<(Cause, String), usize>,
    /// Those that the user has been told of, each with whether it is for its repeats.
    pub announced: BTreeSet<(bool, String)>,
}

impl Omissions {
    #[cold]
    pub fn add(&mut self, cause: Cause, path: String) {
        let count = self.paths.len();
        if count < MOST_COUNTED && !self.announced.contains(&(cause == Cause::Repeated, path.clone())) {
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
        })
    }

    /// Takes all so far as told.
    pub fn announce(&mut self) {
        let paths = std::mem::take(&mut self.paths).into_keys();
        self.announced.extend(paths.map(|(cause, path)| (cause == Cause::Repeated, path)));
    }

    pub fn warning(&self, is_flat: bool, names: Option<RemedyNames>) -> Option<String> {
        let causes = [
            Cause::Nested,
            Cause::Markup,
            Cause::Late,
            Cause::Repeated,
            Cause::PastLimit,
            Cause::Unlisted,
            Cause::InText,
        ];
        let lists: Vec<String> = causes.into_iter().filter_map(|cause| self.list(cause)).collect();
        let advice = if is_flat { Remedy::Field } else { Remedy::XmlField }.advice(names);
        (!lists.is_empty()).then(|| format!("the table leaves out {}; {advice}", lists.join("; and ")))
    }
}
