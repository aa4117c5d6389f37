//! A module imports only from the layers below it. So nothing that a decoder runs imports the encoder's choices.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const FROZEN: [&str; 9] = ["base", "work", "format", "xml", "dictionary", "coder", "deflate", "mode", "frame"];
const FREE: [&str; 12] =
    ["input", "scanner", "language", "plan", "parse", "api", "events", "query", "table", "train", "cli", "private"];

/// Each file under `folder`, without its comments and unit tests.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let read = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        code.filter(|line| !line.trim_start().starts_with("//")).collect()
    };
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![(path.display().to_string(), read(&path))] })
        .collect()
}

#[test]
fn no_import_goes_upwards() {
    let (layers, root) = ([&FROZEN[..], &FREE].concat(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert_eq!(root.read_dir().unwrap().count(), layers.len() + 2, "each is listed, beside lib.rs and main.rs");
    for (height, layer) in layers.iter().enumerate() {
        for (path, code) in sources(&root.join(layer)) {
            for import in code.split("crate::").skip(1) {
                let name = import.split(|letter: char| !letter.is_alphanumeric()).next().unwrap();
                assert!(layers[..=height].contains(&name), "{path} imports crate::{name}");
            }
        }
    }
}

fn folders(folder: PathBuf) -> Vec<PathBuf> {
    let inner = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    inner.flat_map(folders).chain([folder]).collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().into()
}

#[test]
fn every_file_is_declared_by_a_module() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in ["src", "python/src"].into_iter().flat_map(|name| folders(root.join(name))) {
        let parent = ["lib.rs", "mod.rs"].map(|name| std::fs::read_to_string(folder.join(name)).unwrap_or_default());
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let (name, parent) = (stem(&path), parent.concat());
            let is_declared =
                parent.contains(&format!("mod {name};")) || parent.contains(&format!("\"{name}/mod.rs\""));
            assert!(is_declared || ["lib", "main", "mod"].contains(&&*name), "no module declares {}", path.display());
        }
    }
}

/// The names that follow `prefix` in `code`, alone or in braces.
fn names_after(code: &str, prefix: &str) -> BTreeSet<String> {
    let is_apart = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let paths = code.split(prefix).skip(1).map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap(),
        None => rest.split(is_apart).next().unwrap(),
    });
    paths.flat_map(|path| path.split(is_apart)).map(String::from).collect()
}

#[test]
fn sibling_files_import_each_other_in_no_cycle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for folder in folders(root.clone()) {
        let parts = folder.strip_prefix(&root).unwrap().iter().map(|part| format!("{}::", part.display()));
        let own = format!("crate::{}", parts.collect::<String>());
        let siblings = sources(&folder).into_iter().map(|(path, code)| (PathBuf::from(path), code));
        let mut imports: BTreeMap<String, BTreeSet<String>> = siblings
            .filter(|(path, _)| path.parent() == Some(&folder) && !path.ends_with("mod.rs") && folder != root)
            .map(|(path, code)| (stem(&path), names_after(&code.replace(&own, "super::"), "super::")))
            .collect();
        let is_leaf = |imports: &BTreeMap<_, BTreeSet<_>>, name: &String| {
            imports[name].iter().all(|import| import == name || !imports.contains_key(import))
        };
        while let Some(leaf) = imports.keys().find(|name| is_leaf(&imports, name)).cloned() {
            imports.remove(&leaf);
        }
        assert!(imports.is_empty(), "a cycle in {} among {:?}", folder.display(), imports.keys());
    }
}
