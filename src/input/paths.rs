//! What a path stands for. On Windows, to ask a device or a pipe is to open it, so those are known by their names.

use std::path::{Component, Path, Prefix};

/// Whether Windows takes it for a device or a pipe, as it does `NUL` and `\\.\pipe\name`.
pub fn is_device(path: &Path) -> bool {
    let is_one = |full: std::path::PathBuf| {
        let mut components = full.components();
        let Some(Component::Prefix(prefix)) = components.next() else { return false };
        let Prefix::DeviceNS(device) = prefix.kind() else { return false };
        // `\\.\C:\name` is a file.
        device.eq_ignore_ascii_case("pipe") || !components.any(|part| matches!(part, Component::Normal(_)))
    };
    cfg!(windows) && std::path::absolute(path).is_ok_and(is_one)
}

pub fn is_regular(path: &Path) -> bool {
    !is_device(path) && path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    !is_device(path) && path.is_dir()
}

/// Whether something is there that is no regular file.
pub fn is_special(path: &Path) -> bool {
    is_device(path) || path.metadata().is_ok_and(|metadata| !metadata.is_file())
}

/// Whether Windows would ask another machine for it, as for `//host/share`.
pub fn names_a_host(path: &str) -> bool {
    cfg!(windows) && matches!(path.as_bytes(), [b'/' | b'\\', b'/' | b'\\', ..])
}
