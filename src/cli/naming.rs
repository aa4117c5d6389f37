//! What a file is called, and what its output is.

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

pub const USUAL_SUFFIX: &str = ".xsyl";

/// The endings of compressed files, and what stands for each once it is unpacked.
const PACKED_ENDINGS: [(&str, &str); 17] = [
    ("gz", ""),
    ("gzip", ""),
    ("bz2", ""),
    ("bz", ""),
    ("xz", ""),
    ("lzma", ""),
    ("zst", ""),
    ("zstd", ""),
    ("zip", ""),
    ("7z", ""),
    ("tgz", "tar"),
    ("tbz", "tar"),
    ("tbz2", "tar"),
    ("txz", "tar"),
    ("tlz", "tar"),
    ("tzst", "tar"),
    ("svgz", "svg"),
];

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the symbolic links from `path` end, whether or not a file is there.
pub fn followed(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match path.read_link() {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// One name for a file, however its folder was reached.
pub fn full_name(path: &Path) -> Option<PathBuf> {
    let path = followed(path).ok()?;
    // Some of Windows' virtual drives have no canonical names.
    let folder = folder_of(&path).canonicalize().or_else(|_| std::path::absolute(folder_of(&path)));
    let full = folder.ok()?.join(path.file_name()?);
    // As a rule, these systems take names that differ only in case for one.
    Some(if cfg!(any(windows, target_os = "macos")) { full.to_string_lossy().to_lowercase().into() } else { full })
}

/// `path` without `suffix`, if its name has that and more.
fn strip(path: &Path, suffix: &str) -> Option<PathBuf> {
    let name = path.file_name()?.as_encoded_bytes();
    let (stem, ending) = name.split_at(name.len().checked_sub(suffix.len()).filter(|&length| length > 0)?);
    if ending != suffix.as_bytes() && !(cfg!(windows) && ending.eq_ignore_ascii_case(suffix.as_bytes())) {
        return None;
    }
    #[cfg(unix)]
    let stem: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(stem);
    #[cfg(not(unix))]
    let stem = str::from_utf8(stem).ok()?;
    Some(path.with_file_name(stem))
}

/// The name that `path` had before it was compressed. As in xz, the usual suffix is known beside the one given.
pub fn without_suffix(path: &Path, suffix: &str) -> Option<PathBuf> {
    strip(path, suffix).or_else(|| strip(path, USUAL_SUFFIX))
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    without_suffix(path, suffix).is_some()
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    [path.as_os_str(), suffix.as_ref()].into_iter().collect::<OsString>().into()
}

/// The name of what a file of another compressor holds.
pub fn unpacked(path: &Path) -> PathBuf {
    let is_own = |(ending, _): &&(&str, &str)| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
    PACKED_ENDINGS.iter().find(is_own).map_or_else(|| path.into(), |(_, inner)| path.with_extension(inner))
}

/// `path` inside `folder`. A root, and all up to the last `..`, is left out so that it stays there.
pub fn inside(folder: &Path, path: &Path) -> PathBuf {
    let mut result = folder.to_owned();
    for component in path.components() {
        match component {
            Component::Normal(name) => result.push(name),
            Component::CurDir => {}
            Component::Prefix(_) | Component::RootDir | Component::ParentDir => result = folder.to_owned(),
        }
    }
    result
}
