//! Expands `*` and `?` in the names of files, for the shells of Windows, which do not. No file there has either in its name.

use std::io;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;

use super::report::Failure;
use super::temporary::PREFIX;

/// The pattern that a part of a path is, if it is one. Brackets are common in names, and stand for themselves.
fn pattern(part: Component<'_>) -> Option<Pattern> {
    let Component::Normal(name) = part else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;
    let mut text = if name == "*.*" { "*".into() } else { name.to_lowercase().replace('[', "[[]") };
    while text.contains("**") {
        text = text.replace("**", "*");
    }
    Pattern::new(&text).ok()
}

fn matches_in(folder: &Path, pattern: &Pattern) -> io::Result<Vec<PathBuf>> {
    let (listed, mut found) = (Path::new(".").join(folder), Vec::new());
    if !listed.is_dir() {
        return Ok(found);
    }
    for entry in listed.read_dir()? {
        let name = entry?.file_name();
        let folded = name.to_string_lossy().to_lowercase();
        if pattern.matches(&folded) && !folded.starts_with(PREFIX) {
            found.push(folder.join(name));
        }
    }
    found.sort();
    Ok(found)
}

fn matches(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut found = vec![PathBuf::new()];
    for part in path.components() {
        let Some(pattern) = pattern(part) else {
            found.iter_mut().for_each(|path| path.push(part));
            continue;
        };
        for folder in std::mem::take(&mut found) {
            found.extend(matches_in(&folder, &pattern).map_err(|error| Failure::at(&folder, error))?);
        }
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    // A file that is called `-` is not standard input.
    Ok(found.into_iter().map(|path| if path.as_os_str() == "-" { Path::new(".").join(path) } else { path }).collect())
}

/// Replaces each pattern in `files` with its matches. One that has none stays, and fails when it is opened.
pub fn expand(files: &mut Vec<PathBuf>) -> Result<(), Failure> {
    for path in std::mem::take(files) {
        let found = if has_wildcard(&path) { matches(&path)? } else { Vec::new() };
        files.extend(if found.is_empty() { vec![path] } else { found });
    }
    Ok(())
}

pub fn has_wildcard(path: &Path) -> bool {
    path.components().any(|part| pattern(part).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_as_on_windows() {
        let root = tempfile::tempdir().unwrap();
        for name in ["a.xml", "Č.XML", "[x].xml", "plain", ".xmlsyl-1", "one/b.xml", "two/b.xml", "two/c.xml"] {
            std::fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(name), "").unwrap();
        }
        for (pattern, expected) in [
            ("*.xml", "[x].xml a.xml Č.XML"),
            ("č*", "Č.XML"),
            ("?.xml", "a.xml Č.XML"),
            ("[x]**", "[x].xml"),
            ("*.*", "[x].xml a.xml one plain two Č.XML"),
            ("*/c.xml", "two/c.xml"),
            ("*/b*", "one/b.xml two/b.xml"),
            ("*.json", "*.json"),
            ("missing", "missing"),
        ] {
            let mut files = vec![root.path().join(pattern)];
            assert!(expand(&mut files).is_ok());
            assert_eq!(files, Vec::from_iter(expected.split(' ').map(|name| root.path().join(name))), "{pattern}");
        }
    }
}
