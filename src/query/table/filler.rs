//! Fills cells from the nodes of a row, as a schema says, and notes whatever has no cell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Cells;
use super::convert::{Remarks, convert};
use super::keys::{self, Keys};
use super::nil::{has_other_attributes, is_nil, is_nil_attribute};
use super::omissions::{Cause, Omissions};
use super::scalar::Scalar;
use super::schema::{Coverage, Member, Shape, Source};
use crate::events::tree::{Content, Id, NodeKind, Tree};
use crate::input::names::shown_name;
use crate::query::print;
use crate::xml::is_blank;

/// What a cell takes at the least, whether or not it has a value.
const CELL_WEIGHT: usize = 12;
const LONGEST_SHOWN: usize = 80;

/// What the fillers of one table share.
pub struct Ledger {
    pub coverage: Coverage,
    /// Why there is no column for a node that could have one.
    pub cause: Cause,
    pub omissions: Omissions,
    /// About how many bytes the cells take.
    pub weight: usize,
    /// What is wrong with the first value of the row at hand that does not fit its type.
    pub misfit: Option<String>,
    pub misfits: u64,
    pub is_flat: bool,
}

pub struct Filler {
    /// Its name, after those of the structs that it lies in.
    pub path: String,
    /// A struct has none.
    scalar: Option<Scalar>,
    is_xml: bool,
    pub remarks: Remarks,
    pub members: Vec<Filler>,
    keys: Keys,
    /// The member for each name of the tree at hand, and the names that have been noted as left out.
    by_code: FxHashMap<u32, Option<usize>>,
    noted: FxHashSet<(u32, bool)>,
    own_text: Option<usize>,
    has_children: bool,
    width: usize,
}

/// How many cells one struct with these members takes, whatever it holds.
fn width(members: &[Member]) -> usize {
    let inner = |member: &Member| {
        if let (Shape::Struct(inner), false) = (&member.shape, member.is_list) { width(inner) } else { 0 }
    };
    members.len() + members.iter().map(inner).sum::<usize>()
}

fn joined(path: &str, name: &str) -> String {
    if path.is_empty() { name.into() } else { format!("{path}/{name}") }
}

impl Filler {
    pub fn of_struct(path: String, members: &[Member]) -> Self {
        let mut keys = Keys::default();
        members.iter().enumerate().for_each(|(index, member)| keys.add(&member.source, index));
        let filler = |member: &Member| match &member.shape {
            Shape::Struct(inner) => Filler::of_struct(joined(&path, &member.name), inner),
            Shape::Xml => Filler { scalar: Some(Scalar::Text), is_xml: true, ..Filler::of_struct(String::new(), &[]) },
            &Shape::Value(scalar) => {
                Filler { scalar: Some(scalar), ..Filler::of_struct(joined(&path, &member.name), &[]) }
            }
        };
        Filler {
            scalar: None,
            is_xml: false,
            has_children: members.iter().any(|member| matches!(member.source, Source::Child(_))),
            remarks: Remarks::default(),
            members: members.iter().map(filler).collect(),
            keys,
            by_code: FxHashMap::default(),
            noted: FxHashSet::default(),
            own_text: members.iter().position(|member| member.source == Source::Text),
            width: width(members),
            path,
        }
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        (self.by_code, self.noted) = Default::default();
        self.members.iter_mut().for_each(Filler::start_tree);
    }

    pub fn least_weight(&self) -> usize {
        CELL_WEIGHT * self.width
    }

    pub fn each(&self, visit: &mut impl FnMut(&Filler)) {
        visit(self);
        self.members.iter().for_each(|member| member.each(visit));
    }

    #[inline]
    fn note(&mut self, tree: &Tree, id: Id, cause: Cause, ledger: &mut Ledger) {
        if self.noted.insert((keys::code(tree, id), cause == Cause::Markup)) {
            let sign = if tree[id].kind == NodeKind::Attribute { "@" } else { "" };
            ledger
                .omissions
                .add(cause, joined(&self.path, &format!("{sign}{}", String::from_utf8_lossy(tree.name(id)))));
        }
    }

    #[inline]
    pub fn push_text(&mut self, cells: &mut Cells, text: &[u8], ledger: &mut Ledger) {
        ledger.weight += CELL_WEIGHT;
        match (self.scalar, text.trim_ascii()) {
            (Some(Scalar::Text), _) => {
                ledger.weight += text.len();
                cells.push_text(text);
            }
            (None, _) | (_, []) => cells.push_null(),
            (Some(scalar), bare) => match convert(bare, scalar, &mut self.remarks) {
                Ok(value) => cells.push_typed(value),
                Err(cause) => {
                    cells.push_null();
                    ledger.misfits += 1;
                    ledger.misfit.get_or_insert_with(|| self.misfit(text, scalar, cause));
                }
            },
        }
    }

    #[cold]
    fn misfit(&self, text: &[u8], scalar: Scalar, cause: &str) -> String {
        let text = String::from_utf8_lossy(text);
        let (start, more) = (
            text.chars().take(LONGEST_SHOWN).collect::<String>(),
            text.chars().nth(LONGEST_SHOWN).map_or("", |_| "..."),
        );
        format!(
            "field '{}': '{}'{more} does not convert to {scalar}{cause}",
            shown_name(&self.path),
            shown_name(&start)
        )
    }

    /// Pushes what the node stands for.
    #[inline]
    pub fn push_node(&mut self, cells: &mut Cells, tree: &Tree, id: Id, ledger: &mut Ledger) {
        match cells {
            _ if self.is_xml => self.push_text(cells, print::xml_of(tree, id).as_bytes(), ledger),
            _ if !ledger.is_flat && is_nil(tree, id) && (self.scalar.is_some() || !has_other_attributes(tree, id)) => {
                cells.push_null()
            }
            Cells::Structs { valid, members } => {
                valid.push(true);
                self.fill_members(members, valid.len() - 1, tree, id, ledger);
            }
            _ => self.push_text(cells, &tree.string(id), ledger),
        }
    }

    /// Notes what the string value of an element lacks, from its node `first` on.
    fn note_inside(&mut self, tree: &Tree, id: Id, first: Id, ledger: &mut Ledger) {
        let is_nested = tree.content(id) == Content::Elements;
        let cause = if ledger.is_flat { Cause::Nested } else { Cause::InText };
        for inner in first..tree[id].end {
            match tree[inner].kind {
                NodeKind::Attribute if !ledger.is_flat && is_nil_attribute(tree, inner) => {}
                NodeKind::Attribute if tree[inner].parent == id => self.note(tree, inner, cause, ledger),
                NodeKind::Attribute if self.noted.insert((keys::code(tree, inner), true)) => {
                    let [element, name] = [tree[inner].parent, inner].map(|id| String::from_utf8_lossy(tree.name(id)));
                    ledger.omissions.add(cause, joined(&self.path, &format!("{element}/@{name}")));
                }
                NodeKind::Element if is_nested && tree[inner].parent == id => {
                    self.note(tree, inner, Cause::Markup, ledger)
                }
                _ => {}
            }
        }
    }

    /// Fills the cells at `index` from what the element holds.
    pub fn fill_members(&mut self, cells: &mut [Cells], index: usize, tree: &Tree, id: Id, ledger: &mut Ledger) {
        ledger.weight += self.least_weight();
        let is_covering = ledger.coverage != Coverage::Picked;
        // With no member for any child, the children are inline markup, and even blanks are a value.
        let is_all_text = !ledger.is_flat && self.own_text.is_some() && !self.has_children;
        let mut has_text = tree[id].end == id + 1 && tree[id].kind != NodeKind::Root && !is_blank(tree.value(id));
        for child in tree.children(id) {
            match tree[child].kind {
                NodeKind::Element if is_all_text => {
                    self.note_inside(tree, id, child, ledger);
                    has_text = true;
                    break;
                }
                NodeKind::Attribute | NodeKind::Element => {}
                NodeKind::Text => {
                    has_text = has_text || is_all_text || !is_blank(tree.value(child));
                    continue;
                }
                _ => continue,
            }
            let keys = &self.keys;
            let Some(member) = *self
                .by_code
                .entry(keys::code(tree, child))
                .or_insert_with(|| keys.find(&keys::source_of(tree, child)))
            else {
                if is_covering && (ledger.is_flat || !is_nil_attribute(tree, child)) {
                    let is_nested = ledger.is_flat && tree.content(child) == Content::Elements;
                    self.note(tree, child, if is_nested { Cause::Nested } else { ledger.cause }, ledger);
                }
                continue;
            };
            let Some(place) = cells[member].place(index) else {
                self.note(tree, child, Cause::Repeated, ledger);
                continue;
            };
            let filler = &mut self.members[member];
            filler.push_node(place, tree, child, ledger);
            let is_plain =
                tree[child].end == child + 1 || tree[child].end == child + 2 && tree[child + 1].kind == NodeKind::Text;
            if !is_plain && filler.scalar.is_some() && !filler.is_xml {
                filler.note_inside(tree, child, child + 1, ledger);
            }
        }
        match self.own_text.filter(|_| has_text).and_then(|member| Some((member, cells[member].place(index)?))) {
            Some((member, place)) => self.members[member].push_node(place, tree, id, ledger),
            None if has_text && is_covering && self.noted.insert((u32::MAX, false)) => {
                ledger.omissions.add(ledger.cause, joined(&self.path, "text()"))
            }
            None => {}
        }
    }
}
