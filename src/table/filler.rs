//! Fills cells from the nodes of a row, as a schema says, and notes whatever has no cell.

use rustc_hash::FxHashSet;

use super::cells::Cells;
use super::convert::{Remarks, convert};
use super::keys::{self, Keys, MOST_REMEMBERED};
use super::nil::{has_other_attributes, is_nil, is_nil_attribute};
use super::omissions::{Cause, Omissions};
use super::scalar::Scalar;
use super::schema::{Coverage, MOST_COLUMNS, Member, Schema, Shape, Source, joined};
use crate::base::error::{Error, Result};
use crate::events::tree::{Content, Id, NodeKind, Tree};
use crate::input::names::shown_name;
use crate::query::print;
use crate::work::memory::{Budget, Lease};
use crate::xml::is_blank;

/// What a cell takes at the least, whether or not it has a value.
pub const CELL_WEIGHT: usize = 12;
/// Cells grow by doubling, and a batch may still be written while the next is filled.
const CELL_COPIES: u64 = 3;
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
    lease: Lease,
    leased_weight: usize,
    failure: Option<Error>,
}

impl Ledger {
    pub fn new(schema: &Schema, budget: &Budget) -> Self {
        Ledger {
            coverage: schema.coverage,
            cause: match schema.coverage {
                _ if schema.columns.len() >= MOST_COLUMNS => Cause::PastLimit,
                Coverage::All => Cause::Unlisted,
                Coverage::Picked | Coverage::FirstRows => Cause::Late,
            },
            omissions: Omissions::after(&schema.announced),
            weight: 0,
            misfit: None,
            misfits: 0,
            is_flat: schema.is_flat,
            lease: budget.lease("one batch of the table's rows"),
            leased_weight: 0,
            failure: None,
        }
    }

    /// Says whether there is memory for these further `bytes` of cells. If not, the row fails.
    #[inline(always)]
    pub fn add_weight(&mut self, bytes: usize) -> bool {
        self.weight += bytes;
        self.weight <= self.leased_weight || self.lease_more(bytes)
    }

    #[cold]
    fn lease_more(&mut self, last_added: usize) -> bool {
        let wanted = self.weight.saturating_add(self.weight / 8 + (64 << 10));
        // Arrow's offsets have 31 bits.
        let leased = match wanted > i32::MAX as usize {
            true => Err(Error::limit("the cells of one row are past the limit of 2 GiB")),
            false => self.lease.resize(CELL_COPIES * wanted as u64),
        };
        match leased {
            Ok(()) => self.leased_weight = wanted,
            Err(error) => (self.failure, self.weight) = (Some(error), self.weight - last_added),
        }
        self.failure.is_none()
    }

    /// Fails if the row at hand has not fitted in memory.
    #[inline]
    pub fn check(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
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
    /// The names of the tree at hand that have been noted as left out.
    noted: FxHashSet<(u64, Cause)>,
    own_text: Option<usize>,
    is_text_stray: bool,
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

/// The text directly in an element, without the indentation of its children.
fn stray_text(tree: &Tree, id: Id) -> Vec<u8> {
    if tree.content(id) == Content::Text {
        return tree.string(id).into_owned();
    }
    let texts = tree.children(id).filter(|&child| tree[child].kind == NodeKind::Text && !is_blank(tree.value(child)));
    Vec::from_iter(texts.map(|child| tree.string(child).trim_ascii().to_vec())).join(&b' ')
}

impl Filler {
    pub fn of_struct(path: String, members: &[Member]) -> Self {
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
            keys: Keys::of(members),
            noted: FxHashSet::default(),
            own_text: members.iter().position(|member| matches!(member.source, Source::Text | Source::StrayText)),
            is_text_stray: members.iter().any(|member| member.source == Source::StrayText),
            width: width(members),
            path,
        }
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        self.keys.start_tree();
        self.noted.clear();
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
    fn is_new(&mut self, code: u64, cause: Cause) -> bool {
        if self.noted.len() >= MOST_REMEMBERED {
            self.noted.clear();
        }
        self.noted.insert((code, cause))
    }

    #[inline]
    fn note(&mut self, tree: &Tree, id: Id, cause: Cause, ledger: &mut Ledger) {
        if self.is_new(keys::code(tree, id), cause) {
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
            (Some(Scalar::Text), _) if ledger.add_weight(text.len()) => cells.push_text(text),
            (Some(Scalar::Text), _) => cells.push_null(),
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
                ledger.add_weight(CELL_WEIGHT + self.least_weight());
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
                NodeKind::Attribute if self.is_new(keys::code(tree, inner), Cause::Markup) => {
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
        if !ledger.add_weight(self.least_weight()) {
            return;
        }
        let is_covering = ledger.coverage != Coverage::Picked;
        // With no member for any child, the children are inline markup, and even blanks are a value.
        let is_all_text = !ledger.is_flat && self.own_text.is_some() && !self.has_children && !self.is_text_stray;
        let mut previous = usize::MAX;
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
            let code = keys::code(tree, child);
            let Some(member) = self
                .keys
                .remembered(code)
                .unwrap_or_else(|| self.keys.remember(code, self.keys.find_node(tree, child)))
            else {
                if is_covering && (ledger.is_flat || !is_nil_attribute(tree, child)) {
                    let is_nested = ledger.is_flat && tree.content(child) == Content::Elements;
                    self.note(tree, child, if is_nested { Cause::Nested } else { ledger.cause }, ledger);
                }
                continue;
            };
            if std::mem::replace(&mut previous, member) != member && is_covering && cells[member].has_items(index) {
                self.note(tree, child, Cause::Order, ledger);
            }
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
            Some((member, place)) if self.is_text_stray => {
                self.members[member].push_text(place, &stray_text(tree, id), ledger)
            }
            Some((member, place)) => self.members[member].push_node(place, tree, id, ledger),
            None if has_text && is_covering && self.is_new(u64::MAX, ledger.cause) => {
                ledger.omissions.add(ledger.cause, joined(&self.path, "text()"))
            }
            None => {}
        }
    }
}
