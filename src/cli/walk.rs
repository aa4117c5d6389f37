//! The files under a folder.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::report::Failure;
use super::temporary::PREFIX;

/// Links, special files and our own unfinished files are passed over. Sorting holds a folder's names in memory.
pub fn files_in<'a>(
    folder: &'a Path,
    sorted: bool,
    passes_link: &'a (dyn Fn(&Path) + Sync),
) -> impl Iterator<Item = Result<PathBuf, Failure>> + Send + 'a {
    let walk = WalkDir::new(folder);
    let walk = if sorted { walk.sort_by_file_name() } else { walk };
    walk.into_iter().filter_map(move |entry| match entry {
        Ok(entry) => {
            if entry.file_type().is_symlink() && entry.depth() > 0 {
                passes_link(entry.path());
            }
            let is_ours = entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes());
            (entry.file_type().is_file() && !is_ours).then(|| Ok(entry.into_path()))
        }
        Err(error) => {
            let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
            Some(Err(Failure::because(error.path().unwrap_or(folder), cause)))
        }
    })
}
