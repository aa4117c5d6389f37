//! The names of files and members: how they are shown, what they lead one to expect, and which are asked for.

use std::fmt::Write;

use glob::Pattern;

use crate::frame::listing::Member;

const PACKED_ENDINGS: [&str; 13] =
    ["xsyl", "gz", "bz2", "xz", "lzma", "zst", "tgz", "tar", "zip", "7z", "br", "lz4", "sz"];
const ZIPPED_ENDINGS: [&str; 16] = [
    "docx", "docm", "xlsx", "xlsm", "pptx", "vsdx", "odt", "ods", "odp", "odg", "epub", "kmz", "3mf", "mxl", "jar",
    "idml",
];

/// A byte that is not UTF-8 is written as `\xe4`, so that different names stay apart.
pub fn as_text(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        text.push_str(chunk.valid());
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    text
}

/// Whether a terminal shows it, by itself or as a mark on the letter before.
pub fn is_visible(letter: char) -> bool {
    letter.is_ascii_graphic() || letter.escape_debug().len() == 1 || format!("a{letter}").escape_debug().count() == 2
}

/// A name, with nothing in it that a terminal would act on or not show.
pub fn shown_name(name: impl AsRef<[u8]>) -> String {
    let shown = |letter: char| if is_visible(letter) { vec![letter] } else { letter.escape_debug().collect() };
    as_text(name.as_ref()).chars().flat_map(shown).collect()
}

impl Member {
    /// Its name, with each byte that is not UTF-8 written as in `\xe4`. That form picks the member too.
    pub fn name_as_text(&self) -> String {
        as_text(&self.name)
    }
}

/// The form in which names are compared. `tar` takes `./a` and `a` for one name.
pub fn plain_form(name: &[u8]) -> String {
    as_text(name).split('/').filter(|&step| step != ".").collect::<Vec<_>>().join("/")
}

/// Whether it is where macOS keeps the attributes of another file.
pub fn is_side_file(name: &[u8]) -> bool {
    name.rsplit(|byte| b"/\\".contains(byte)).next().is_some_and(|last| last.starts_with(b"._"))
}

/// What an input should hold, if it does not start as anything that we know.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Expected {
    /// The user has asked for it.
    #[default]
    Xml,
    /// It was met in a folder or an archive, and may be what its name says.
    ByName(Vec<u8>),
}

impl Expected {
    /// The name without its ending, if that is one of these.
    fn stem(&self, endings: &[&str]) -> Option<&[u8]> {
        let Expected::ByName(name) = self else { return None };
        let dot = memchr::memrchr(b'.', name).filter(|_| !is_side_file(name))?;
        endings.iter().any(|ending| name[dot + 1..].eq_ignore_ascii_case(ending.as_bytes())).then(|| &name[..dot])
    }

    pub fn is_xml(&self) -> bool {
        *self == Expected::Xml || self.stem(&["xml"]).is_some()
    }

    pub fn is_xml_or_packed(&self) -> bool {
        self.is_xml() || self.stem(&PACKED_ENDINGS).is_some()
    }

    pub fn may_have_members(&self) -> bool {
        self.stem(&PACKED_ENDINGS).or(self.stem(&ZIPPED_ENDINGS)).is_some()
    }

    /// What it should unpack to.
    pub fn unpacked(&self) -> Self {
        self.stem(&PACKED_ENDINGS).map_or_else(|| self.clone(), |stem| Expected::ByName(stem.into()))
    }
}

/// Where in an input some bytes lie.
#[derive(Clone, Default)]
pub struct Label {
    /// The member's name, after those of the members that it lies in. It is empty outside any archive.
    pub path: Vec<u8>,
    /// The same, with a slash for each backslash that a zip or a 7z has from Windows.
    pub slashed_path: Vec<u8>,
    pub is_member: bool,
    pub expected: Expected,
    /// Whether it is asked for, or lies in a member that is.
    pub is_picked: bool,
}

impl Label {
    pub fn of_member(&self, name: &[u8], may_have_backslashes: bool) -> Self {
        let inside =
            |outer: &[u8], name: &[u8]| if self.is_member { [outer, b"/", name].concat() } else { name.into() };
        let slashed = name.iter().map(|&byte| if byte == b'\\' && may_have_backslashes { b'/' } else { byte });
        Label {
            path: inside(&self.path, name),
            slashed_path: inside(&self.slashed_path, &Vec::from_iter(slashed)),
            is_member: true,
            expected: Expected::ByName(name.into()),
            is_picked: self.is_picked,
        }
    }

    fn plain_forms(&self) -> impl Iterator<Item = String> {
        [&self.path]
            .into_iter()
            .chain(Some(&self.slashed_path).filter(|&path| *path != self.path))
            .map(|path| plain_form(path))
    }
}

#[derive(Clone)]
struct Pick {
    given: Vec<u8>,
    plain: String,
    /// `[Content_Types].xml` is a name as well as a pattern, and `a[.xml` only a name.
    pattern: Option<Pattern>,
    has_matched: bool,
}

/// Which members are asked for. With none, all are.
#[derive(Clone, Default)]
pub struct Picks {
    picks: Vec<Pick>,
    /// Whether the one pick is a whole name, and neither a pattern nor a folder.
    is_exact: bool,
}

impl Picks {
    pub fn of(patterns: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let pick = |given: &[u8]| {
            let plain = plain_form(given);
            Pick { given: given.into(), pattern: Pattern::new(&plain).ok(), plain, has_matched: false }
        };
        Picks { picks: patterns.into_iter().map(|pattern| pick(pattern.as_ref())).collect(), is_exact: false }
    }

    pub fn exactly(name: &[u8]) -> Self {
        Picks { is_exact: true, ..Picks::of([name]) }
    }

    pub fn takes_all(&self) -> bool {
        self.picks.is_empty()
    }

    /// The name of each member of the outermost archive that could be wanted, if those are few.
    pub fn possible_names(&self) -> Option<Vec<Vec<u8>>> {
        let pick = self.picks.first().filter(|pick| self.is_exact && !as_text(&pick.given).contains("\\x"))?;
        let outer = |name: &[u8]| {
            Vec::from_iter(memchr::memchr_iter(b'/', name).chain([name.len()]).map(|end| name[..end].to_vec()))
        };
        Some([outer(&pick.given), outer(pick.plain.as_bytes())].concat())
    }

    /// Whether the member with this `label` is asked for.
    pub fn take(&mut self, label: &Label) -> bool {
        let mut is_taken = label.is_picked;
        for name in label.plain_forms().filter(|_| label.is_member).take(2 * self.picks.len()) {
            for pick in &mut self.picks {
                let is_inside = |rest: &str| rest.is_empty() || rest.starts_with('/');
                let is_like = || {
                    name.strip_prefix(pick.plain.trim_end_matches('/')).is_some_and(is_inside)
                        || pick.pattern.as_ref().is_some_and(|pattern| pattern.matches(&name))
                };
                let matches = name == pick.plain || !self.is_exact && is_like();
                pick.has_matched |= matches;
                is_taken |= matches;
            }
        }
        is_taken
    }

    /// Whether something inside this member may be asked for: by its path, or by a pattern if it seems to be an archive.
    pub fn may_lie_in(&self, label: &Label) -> bool {
        let takes_patterns = !self.is_exact && label.expected.may_have_members();
        label.plain_forms().map(|name| name + "/").any(|inside| {
            self.picks.iter().any(|pick| {
                let fixed = pick.plain.split_once(['*', '?', '[']).map(|(fixed, _)| fixed);
                pick.plain.starts_with(&inside)
                    || takes_patterns && fixed.is_some_and(|fixed| inside.starts_with(fixed))
            })
        })
    }

    /// A line for each pick that has matched nothing so far. Each is given once.
    pub fn take_unmatched(&mut self) -> impl Iterator<Item = String> {
        self.picks.iter_mut().filter(|pick| !pick.has_matched).map(|pick| {
            pick.has_matched = true;
            format!("it has no member `{}`", shown_name(&pick.given))
        })
    }
}
