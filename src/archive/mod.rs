//! Reads the members of a zip or a 7z in turn. Both list their members at the end, so they are read from a shelf.

mod directory;
mod methods;
pub mod picks;
mod seven;
pub mod shelf;

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::peek::Peeked;
use crate::base::signature::Signature;
use crate::base::tar::{self, MemberKind};
use crate::base::zip::LOCAL_MAGIC;
use shelf::Shelf;

/// For all the zips and 7zs of one input.
const MOST_MEMBERS: u64 = 1_000_000;
/// Their members may give so many bytes, and so many more for each byte of the outermost.
const FREE_BYTES: u64 = 4 << 30;
const MOST_EXPANSION: u64 = 2000;
/// So much of any member may be read, to see what it holds.
const GLANCE: u64 = 64 << 10;
/// A program in front of a zip may be this long.
const LONGEST_STUB: usize = 4 << 20;

pub struct Member {
    pub name: String,
    pub kind: MemberKind,
    pub size: Option<u64>,
}

impl From<tar::Member> for Member {
    fn from(member: tar::Member) -> Self {
        Member { name: String::from_utf8_lossy(&member.name).into(), kind: member.kind, size: Some(member.size) }
    }
}

/// Whether it is where macOS keeps the attributes of another file.
pub fn is_side_file(name: &str) -> bool {
    name.rsplit(['/', '\\']).next().is_some_and(|last| last.starts_with("._"))
}

/// Whether a zip may follow the other bytes that `input` starts with.
pub fn has_zip_behind_stub(input: &mut Peeked<impl Read>) -> io::Result<bool> {
    Ok(memchr::memmem::find(input.peek(LONGEST_STUB)?, &LOCAL_MAGIC).is_some())
}

fn fault(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn encrypted() -> io::Error {
    fault("it is encrypted; extract it with its password first")
}

fn too_many() -> io::Error {
    fault(format!("it has more than {MOST_MEMBERS} members"))
}

/// What the archives of one input have used, and may use.
#[derive(Default)]
pub struct Allowance {
    members: AtomicU64,
    bytes: AtomicU64,
    most_bytes: AtomicU64,
}

type MemberReader = Box<dyn Read + Send>;

enum Format {
    Zip(Shelf, Vec<directory::Entry>),
    Seven(seven::Seven),
}

pub struct Archive {
    format: Format,
    members: std::vec::IntoIter<Member>,
    /// What is wrong with the list of members. It is told after them.
    flaw: Option<io::Error>,
    /// Whether any of its bytes are neither a member's nor a header's.
    pub has_spare_bytes: bool,
    /// The members so far, the size of the last, and how much of it has been read.
    count: usize,
    size: u64,
    given: u64,
    /// A member that is not read costs nothing.
    reader: Option<MemberReader>,
    memory: u64,
    allowance: Arc<Allowance>,
}

impl Archive {
    /// One member's decoder may take so much `memory`. The `outermost` archive adds to the `allowance`.
    pub fn open(
        shelf: Shelf,
        signature: Signature,
        memory: u64,
        allowance: &Arc<Allowance>,
        is_outermost: bool,
    ) -> io::Result<Self> {
        if is_outermost {
            allowance.most_bytes.fetch_add(shelf.len().saturating_mul(MOST_EXPANSION).min(1 << 56), Relaxed);
        }
        let room = MOST_MEMBERS.saturating_sub(allowance.members.load(Relaxed)) as usize;
        let (format, members, flaw, has_spare_bytes) = if signature == Signature::SevenZip {
            let (seven, members, has_spare_bytes) = seven::Seven::open(shelf)?;
            (Format::Seven(seven), members, None, has_spare_bytes)
        } else {
            let (listed, flaw, has_spare_bytes) = directory::list(&shelf, room)?;
            let (members, entries) = listed.into_iter().unzip();
            (Format::Zip(shelf, entries), members, flaw, has_spare_bytes)
        };
        if Vec::len(&members) > room {
            allowance.members.store(MOST_MEMBERS, Relaxed);
            return Err(too_many());
        }
        allowance.members.fetch_add(members.len() as u64, Relaxed);
        let (members, allowance) = (members.into_iter(), Arc::clone(allowance));
        Ok(Archive {
            format,
            members,
            flaw,
            has_spare_bytes,
            count: 0,
            size: 0,
            given: 0,
            reader: None,
            memory,
            allowance,
        })
    }

    /// The members that are yet to come.
    pub fn members(&self) -> &[Member] {
        self.members.as_slice()
    }

    /// Goes on to the next member, whose bytes can then be read. A fault in them does not affect the others.
    pub fn next(&mut self) -> io::Result<Option<Member>> {
        let Some(member) = self.members.next() else { return self.flaw.take().map_or(Ok(None), Err) };
        (self.count, self.size, self.given, self.reader) = (self.count + 1, member.size.unwrap_or(0), 0, None);
        Ok(Some(member))
    }

    fn check_expansion(&self) -> io::Result<()> {
        let Allowance { bytes, most_bytes, .. } = &*self.allowance;
        let ahead = if self.given > GLANCE { self.size.saturating_sub(self.given) } else { 0 };
        match bytes.load(Relaxed).saturating_add(ahead) <= FREE_BYTES.saturating_add(most_bytes.load(Relaxed)) {
            true => Ok(()),
            false => Err(fault(format!("the archive expands to more than {MOST_EXPANSION} times its size"))),
        }
    }
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(index) = self.count.checked_sub(1).filter(|_| !buffer.is_empty()) else { return Ok(0) };
        self.check_expansion()?;
        let reader = match (&mut self.reader, &self.format) {
            (Some(reader), _) => reader,
            (none, Format::Zip(shelf, entries)) => none.insert(methods::reader(shelf, &entries[index], self.memory)?),
            (none, Format::Seven(seven)) => none.insert(seven.reader(index)),
        };
        let count = reader.read(buffer)?;
        self.given += count as u64;
        self.allowance.bytes.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}
