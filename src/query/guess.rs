//! Finds the fields of a table that was given none: the attributes and simple children of its first rows.

use rustc_hash::FxHashMap;

use super::column::Filling;
use crate::events::document::AnyDocument;
use crate::events::tree::{Id, Kind};
use crate::events::warnings::{self, shown};
use crate::xml::is_blank;

pub const ROWS_LOOKED_AT: usize = 1000;
const MOST_COLUMNS: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Attribute(u32),
    Child(u32),
    /// The text of a row that holds no element.
    Own,
}

#[derive(Default)]
pub struct Guess {
    columns: FxHashMap<Key, Option<usize>>,
    rows: usize,
}

impl Guess {
    pub fn is_settled(&self) -> bool {
        self.rows >= ROWS_LOOKED_AT
    }

    pub fn settle(&mut self) {
        self.rows = ROWS_LOOKED_AT;
    }

    pub fn add_row(&mut self, row: Id, document: &mut AnyDocument<'_>, columns: &mut Vec<Filling>) {
        let (end, mut id, mut is_simple) = (document.end(row), row + 1, true);
        while id < end {
            let (node, tree) = (document.tree[id], &document.tree);
            is_simple &= node.kind != Kind::Element;
            match node.kind {
                Kind::Attribute => self.add(Key::Attribute(node.name), id, document, columns),
                Kind::Element if (id + 1..node.end).all(|inner| tree[inner].kind != Kind::Element) => {
                    self.add(Key::Child(node.name), id, document, columns)
                }
                _ => {}
            }
            id = node.end;
        }
        if is_simple && !is_blank(&document.string(row)) {
            self.add(Key::Own, row, document, columns);
        }
        self.rows += 1;
    }

    fn add(&mut self, key: Key, id: Id, document: &mut AnyDocument<'_>, columns: &mut Vec<Filling>) {
        let is_open = !self.is_settled();
        let rows = self.rows;
        let column = *self.columns.entry(key).or_insert_with(|| {
            let written = Some(String::from_utf8_lossy(document.tree.name(id)).into_owned())
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "text".into());
            let xpath = match key {
                Key::Attribute(_) => format!("@{written}"),
                Key::Child(_) => format!("{written}[not(*)]"),
                Key::Own => "self::node()[not(*)][normalize-space()]".into(),
            };
            if is_open && columns.len() < MOST_COLUMNS {
                let mut spellings = std::iter::successors(Some(written), |name| Some(format!("{name}_")));
                let name = spellings.find(|name| columns.iter().all(|column| column.name != *name))?;
                columns.push(Filling::new(name, xpath.clone(), false, rows));
            }
            columns.iter().position(|column| column.xpath == xpath)
        });
        match column.map(|column| &mut columns[column]) {
            Some(column) if is_open || column.is_list || !column.has_value_in_row() => {
                column.is_list |= column.has_value_in_row();
                column.push(&document.string(id));
            }
            _ => {
                let name = shown(document.tree.name(id));
                let text = || {
                    format!(
                        "a later row has a `{name}` that the columns of the first {ROWS_LOOKED_AT} leave out; name the columns with --field"
                    )
                };
                document.tree.warnings.add(warnings::Kind::Fields, text);
            }
        }
    }
}
