//! The one set of options that compressing, decompressing and querying share.

use std::fmt;
use std::io::{Read, Seek};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::remedy::RemedyNames;
use crate::dictionary::Dictionary;
use crate::frame::Reading;
use crate::input::bases::{Offer, Offers};
use crate::input::paths::is_device;
use crate::input::{Expected, Origin, Picks, Seekable, WholeFile, sniff};
use crate::language::Language;
use crate::mode::xmill::value::ValueCodec;
use crate::parse::dtd::Dtd;
use crate::plan::choices::{Coder, Mode};
use crate::plan::copies::FULL_MEMORY;
use crate::plan::level::LEVELS;
use crate::plan::request::Request;
use crate::plan::statistics;
use crate::work::memory::Budget;
use crate::work::progress::Progress;
use crate::work::threads::Threads;

const SMALLEST_BLOCK: usize = 1 << 10;
const LARGEST_BLOCK: usize = 32 << 20;

/// How to compress, and what a reader needs to know. Readers pass over what only an encoder needs.
///
/// ```
/// use xmlsyl::{Coder, Mode, Options};
///
/// let options = Options::new().mode(Mode::Xmill).coder(Coder::Ppmd).path("//year=>u")?;
/// let packed = options.compress(b"<book><year>1920</year></book>")?;
/// assert_eq!(xmlsyl::decompress(&packed)?, b"<book><year>1920</year></book>");
/// # Ok::<(), xmlsyl::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) request: Request,
    pub(crate) reading: Reading,
    pub(crate) dtd: Option<Arc<Dtd>>,
    pub(crate) ignores_dtd: bool,
    pub(crate) picks: Picks,
    input_file: Option<WholeFile>,
    offers: Option<Arc<Offers>>,
    pub(crate) remedy_names: Option<RemedyNames>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            request: Request::default(),
            reading: Reading { describe: Some(sniff::describe), ..Reading::default() },
            dtd: None,
            ignores_dtd: false,
            picks: Picks::default(),
            input_file: None,
            offers: None,
            remedy_names: None,
        }
    }
}

impl Options {
    /// The defaults: mode, coder and language picked for each block, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the level, from 1, the quickest, to 9, the smallest. The default is 6. Below 1 is 1, and above 9 is 9.
    /// [`mode`](Self::mode) and [`coder`](Self::coder) override what it would pick.
    pub fn level(mut self, level: u8) -> Self {
        self.request.level = Some(level.clamp(1, LEVELS.len() as u8));
        self
    }

    /// Level 1, as `--fast`: typed columns and zstd. It undoes an earlier choice of mode or coder.
    pub fn fast(mut self) -> Self {
        self.request.coder = None;
        self.mode(Mode::Auto).level(1)
    }

    /// Level 9, as `--best`: the `mix` coder in the mode that suits it. It undoes an earlier choice of mode or coder.
    pub fn best(mut self) -> Self {
        self.request.coder = None;
        self.mode(Mode::Auto).level(LEVELS.len() as u8)
    }

    /// Sets the layout. With a mode other than [`Mode::Auto`], the coder is LZWL unless a coder or a level is set.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.request.mode = mode;
        self
    }

    /// Sets the coder.
    pub fn coder(mut self, coder: Coder) -> Self {
        self.request.coder = Some(coder.id());
        self
    }

    /// Starts from this language, where it would be detected. A dictionary brings its own.
    pub fn language(mut self, language: Language) -> Self {
        self.request.language = Some(language);
        self
    }

    /// Compresses with a trained dictionary, or reads files that were. It may be called again: a reader finds the one that
    /// each block needs, and an encoder takes the last.
    pub fn dictionary(mut self, dictionary: Dictionary) -> Self {
        self.reading.dictionaries.add(dictionary);
        self
    }

    /// Registers a value codec. Do so before adding a [`path`](Self::path) that names it.
    pub fn codec(mut self, codec: impl ValueCodec + 'static) -> Self {
        self.reading.codecs.push(Arc::new(codec));
        self
    }

    /// Adds a container expression such as `//price=>u`. With one, [`Mode::Auto`] picks XMill mode.
    ///
    /// # Errors
    /// [`Error::Expression`] if it does not parse.
    pub fn path(mut self, expression: &str) -> Result<Self> {
        Arc::make_mut(&mut self.request.expressions).add(expression, &self.reading.codecs)?;
        Ok(self)
    }

    /// Adds a filter for the values of a `path`, such as `//rom/@sha1`, `//page/title` or `//field[@name='id']`. A query for one
    /// of them then reads only the blocks that have it, if it is given the [`input_path`](Self::input_path). That takes about two
    /// bytes for each different value of a block.
    ///
    /// # Errors
    /// [`Error::Expression`] if it is no such path, and [`Error::Invalid`] past 32 of them.
    pub fn index(mut self, path: &str) -> Result<Self> {
        let (path, indexed) = (statistics::path::parse(path)?, &mut self.request.indexed);
        indexed.retain(|known| *known != path);
        if indexed.len() == statistics::MOST_ASKED {
            return Err(Error::invalid(format!("at most {} paths can be indexed", statistics::MOST_ASKED)));
        }
        indexed.push(path);
        Ok(self)
    }

    /// Sets the most input that a block holds. The default is 24 MiB; 8 MiB at levels 1 and 2.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless it is from 1 KiB to 32 MiB.
    pub fn block_size(mut self, bytes: usize) -> Result<Self> {
        if !(SMALLEST_BLOCK..=LARGEST_BLOCK).contains(&bytes) {
            return Err(Error::invalid(format!("the block size must be from 1k to 32M, not {bytes} bytes")));
        }
        self.request.block_size = Some(bytes);
        Ok(self)
    }

    /// Says whether a block may copy from earlier ones, however far back, where that gains much. It may by default from level
    /// 2 on, unless a block size, a mode, a path or an index is set. Without it, each block can be decoded by itself.
    pub fn long(mut self, long: bool) -> Self {
        self.request.long = Some(long);
        self
    }

    /// Compresses to a patch, which copies from the file at `path` and **cannot be read without it**; or reads such patches.
    ///
    /// The base may be plain, a file of ours, or packed with another compressor. This may be called again, and `path` may be a
    /// folder: a reader finds each base by its content, and the bases of bases. An encoder takes the last that is no folder.
    ///
    /// # Errors
    /// If there is nothing at `path`.
    pub fn patch_from(self, path: impl Into<PathBuf>) -> Result<Self> {
        let path = path.into();
        if !is_device(&path) {
            path.metadata()?;
        }
        Ok(self.offer(Offer::Path(path)))
    }

    /// As [`patch_from`](Self::patch_from), with the bytes of a file.
    ///
    /// ```
    /// let monday: String = (0..5000).map(|id| format!("<item id='{id}' price='{}'/>", id * id % 997)).collect();
    /// let tuesday = monday.replace("id='2500'", "id='2500' sold='yes'");
    /// let options = xmlsyl::Options::new().patch_from_bytes(monday);
    /// let patch = options.compress(tuesday.as_bytes())?;
    /// assert!(patch.len() < 100);
    /// assert_eq!(options.decompress(&patch)?, tuesday.as_bytes());
    /// assert!(matches!(xmlsyl::decompress(&patch), Err(xmlsyl::Error::WrongBase { .. })));
    /// # Ok::<(), xmlsyl::Error>(())
    /// ```
    pub fn patch_from_bytes(self, bytes: impl Into<Vec<u8>>) -> Self {
        self.offer(Offer::Bytes(Arc::new(bytes.into())))
    }

    fn offer(mut self, offer: Offer) -> Self {
        let offers = Arc::new(self.offers.take().unwrap_or_default().and(offer));
        self.reading.bases = Some(offers.clone());
        self.request.is_patch = true;
        Options { offers: Some(offers), ..self }
    }

    /// Sets how many blocks are worked on at once; 0 is one for each core. The output does not depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.reading.threads = Threads(threads);
        self
    }

    /// Bounds a reader's memory; the default is 1 GiB. An encoder that is given a limit uses fewer threads to keep to it,
    /// down to one. It writes the same bytes, but that below 400 MiB its copies reach less far, and below 120 MiB its blocks are
    /// shorter.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        (self.reading.budget, self.request.memory) = (Budget::of(bytes), Some(bytes));
        self
    }

    /// **Lossy**: replaces whitespace between tags, where it means nothing, with standard indentation.
    pub fn drop_whitespace(mut self, drop: bool) -> Self {
        self.request.drop_whitespace = drop;
        self
    }

    /// Refuses input that is not well-formed XML, with [`Error::Malformed`].
    pub fn strict(mut self, strict: bool) -> Self {
        self.request.strict = strict;
        self
    }

    /// Decodes each block before it is written, and fails unless the same bytes come back.
    pub fn verify(mut self, verify: bool) -> Self {
        self.request.verify = verify;
        self
    }

    /// Has queries and events apply the DTD in this file, after a document's internal subset. Nothing is fetched.
    ///
    /// # Errors
    /// If the file cannot be read, or expands past 32 MiB.
    pub fn dtd(mut self, path: impl AsRef<std::path::Path>) -> Result<Self> {
        self.dtd = Some(Arc::new(Dtd::from_file(path.as_ref())?));
        Ok(self)
    }

    /// Has queries and events apply no DTD: entities stay as written, and no attribute gets a default.
    pub fn ignore_dtd(mut self, ignore: bool) -> Self {
        self.ignores_dtd = ignore;
        self
    }

    /// Has queries, [`Members`](crate::Members) and training take only the members of archives that match one of these
    /// `patterns`, or lie in such a folder. `*` also matches `/`, and `a.docx/word/document.xml` reaches into an inner archive.
    pub fn members(mut self, patterns: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        self.picks = Picks::of(patterns);
        self
    }

    /// Says that the input is all of the file at `path`. A zip or a 7z is then read in place, and not from a copy, and an
    /// index leads straight to the members that are wanted, and to the blocks that can match a query.
    pub fn input_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.input_file = Some(WholeFile::Path(path.into()));
        self
    }

    /// As [`input_path`](Self::input_path), for input that has no path. `file` is a second reader of the same bytes, with a
    /// position of its own.
    ///
    /// # Errors
    /// If it cannot seek.
    pub fn seekable_input(mut self, file: impl Read + Seek + Send + 'static) -> Result<Self> {
        self.input_file = Some(WholeFile::Opened(Seekable::of_file(file)?));
        Ok(self)
    }

    /// Has `listener` called often, on any thread that works with these options. It is given the further bytes of input that
    /// have been compressed or decompressed, which may be none. If it breaks, the work ends with [`Error::Cancelled`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let options = xmlsyl::Options::new().progress(|_| ControlFlow::Break(()));
    /// assert!(matches!(options.compress(b"<a>text</a>"), Err(xmlsyl::Error::Cancelled)));
    /// ```
    pub fn progress(mut self, listener: impl Fn(u64) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        self.reading.progress = Progress::new(listener);
        self
    }

    /// Has the advice in warnings call settings by these `names`, as [`Error::with_advice`] does for errors.
    pub fn remedy_names(mut self, names: RemedyNames) -> Self {
        self.remedy_names = Some(names);
        self
    }

    /// What is known of an input that the user has asked for.
    pub(crate) fn origin(&self) -> Origin {
        Origin { expected: Expected::Xml, file: self.input_file.clone() }
    }

    /// For work in which several readers and writers keep to the memory limit together.
    pub(crate) fn with_one_budget(&self) -> Self {
        Options { reading: Reading { shares_budget: true, ..self.reading.afresh() }, ..self.clone() }
    }

    /// How many blocks may be compressed at once.
    pub(crate) fn encoder_threads(&self) -> usize {
        let for_copies = |memory: u64| if self.request.copies() { memory.min(FULL_MEMORY) / 2 } else { 0 };
        self.reading
            .threads
            .for_jobs(self.request.block_memory(), self.request.memory.map(|memory| memory - for_copies(memory)))
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("level", &self.request.level)
            .field("mode", &self.request.mode)
            .field("coder", &self.request.coder)
            .field("language", &self.request.language)
            .field("dictionary", &self.reading.dictionaries.for_compressing())
            .finish_non_exhaustive()
    }
}
