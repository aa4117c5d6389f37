//! Numbers the names of a query and of a document, so that a test compares two integers.

use rustc_hash::FxHashMap;

use crate::xml::pattern::parts;

pub const EMPTY: u32 = 0;
pub const XMLNS: u32 = 1;
pub const XML: u32 = 2;
/// What a name takes beside its bytes.
const OVERHEAD: usize = 96;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Box<[u8]>,
    pub prefix: u32,
    pub local: u32,
    /// Whether the document has it as a prefix.
    pub is_used_prefix: bool,
}

#[derive(Clone, Debug)]
pub struct Names {
    list: Vec<Name>,
    ids: FxHashMap<Box<[u8]>, u32>,
    pub memory: usize,
}

impl Names {
    pub fn new() -> Self {
        let mut names = Names { list: Vec::new(), ids: FxHashMap::default(), memory: 0 };
        for known in ["", "xmlns", "xml"] {
            names.id(known.as_bytes());
        }
        names
    }

    /// The id of any text, such as a namespace.
    pub fn intern(&mut self, text: &[u8]) -> u32 {
        self.ids.get(text).copied().unwrap_or_else(|| {
            let id = self.list.len() as u32;
            self.list.push(Name {
                text: String::from_utf8_lossy(text).as_bytes().into(),
                prefix: EMPTY,
                local: id,
                is_used_prefix: false,
            });
            self.ids.insert(text.into(), id);
            self.memory += 2 * text.len() + OVERHEAD;
            id
        })
    }

    pub fn id(&mut self, text: &[u8]) -> u32 {
        let id = self.intern(text);
        if self[id].local == id
            && let (prefix @ [_, ..], local) = parts(text)
        {
            let (prefix, local) = (self.intern(prefix), self.intern(local));
            (self.list[id as usize].prefix, self.list[id as usize].local) = (prefix, local);
        }
        id
    }

    /// The id of a name in the document.
    pub fn found(&mut self, text: &[u8]) -> u32 {
        let id = self.id(text);
        // A declaration uses the prefix that it declares.
        let prefix = if self[id].prefix == XMLNS { self[id].local } else { self[id].prefix };
        self.list[prefix as usize].is_used_prefix = true;
        id
    }

    /// The prefix that an attribute of this name declares, if it is a declaration.
    #[inline(always)]
    pub fn declared(&self, id: u32) -> Option<u32> {
        if id == XMLNS { Some(EMPTY) } else { (self[id].prefix == XMLNS).then_some(self[id].local) }
    }
}

impl std::ops::Index<u32> for Names {
    type Output = Name;

    #[inline(always)]
    fn index(&self, id: u32) -> &Name {
        &self.list[id as usize]
    }
}
