//! What this process may use of the machine.

use std::num::NonZero;
use std::sync::LazyLock;

/// What the program takes before it has read anything.
const PROGRAM: u64 = 32 << 20;

pub fn cores() -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));
    *CORES
}

/// How many jobs of so many `bytes` each fit within `ulimit -v`, `ulimit -d` and the cgroup's limit. It is at least 1.
pub fn jobs_that_fit(bytes: u64) -> usize {
    /// A thread reserves a stack and an arena, and buffers reserve more than they touch.
    const ADDRESSES_OF_A_THREAD: u64 = 72 << 20;
    static LIMITS: LazyLock<[Option<u64>; 2]> = LazyLock::new(|| [address_limit(), cgroup_limit()]);
    let needs = [2 * bytes + ADDRESSES_OF_A_THREAD, bytes.max(1)];
    let fitting =
        LIMITS.iter().zip(needs).filter_map(|(limit, need)| Some(limit.as_ref()?.saturating_sub(PROGRAM) / need));
    fitting.min().and_then(|jobs| usize::try_from(jobs).ok()).unwrap_or(usize::MAX).max(1)
}

fn address_limit() -> Option<u64> {
    ulimit().into_iter().chain(u64::try_from(isize::MAX).ok()).min()
}

/// The lower of `ulimit -v` and `ulimit -d`.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub fn ulimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub fn ulimit() -> Option<u64> {
    None
}

fn cgroup_limit() -> Option<u64> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    // A container sees its own group at the root, so no list is no obstacle.
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_else(|_| "0::/\n1:memory:/".into());
    lowest_limit(&groups, std::path::Path::new("/sys/fs/cgroup"))
}

/// The lowest memory limit of these `groups` and the groups above them.
fn lowest_limit(groups: &str, root: &std::path::Path) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (top, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group: &std::path::Path| {
            std::fs::read_to_string(top.join(group).join(file)).ok()?.trim().parse::<u64>().ok()
        };
        std::path::Path::new(group).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_lowest_limit_on_the_way_to_the_root_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in
            [("a/b/memory.max", "max\n"), ("a/memory.max", "5000\n"), ("memory/c/memory.limit_in_bytes", "70\n")]
        {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        assert_eq!(super::lowest_limit("0::/a/b\n", root.path()), Some(5000));
        assert_eq!(super::lowest_limit("3:cpu:/a\n4:memory:/c\n", root.path()), Some(70));
        assert_eq!(super::lowest_limit("0::/other\n", root.path()), None);
    }
}
