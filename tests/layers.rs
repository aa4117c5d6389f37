//! A module imports only from the layers below it. So nothing that a decoder runs imports the encoder's choices.

use std::path::Path;

const FROZEN: [&str; 7] = ["base", "format", "xml", "dictionary", "coder", "mode", "frame"];
const FREE: [&str; 8] = ["plan", "parse", "api", "events", "query", "train", "cli", "private"];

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
