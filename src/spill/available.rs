//! How much more memory the process can take.

use std::fs;
use std::path::Path;

/// For a system that does not tell.
const ASSUMED_BYTES: u64 = 4 << 30;

/// The least of what the machine, the control groups and the process's own limits leave.
pub(super) fn available_bytes() -> u64 {
    let machine = figure("/proc/meminfo", "MemAvailable:").map(|kib| kib << 10);
    let own =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            let used = figure("/proc/self/status", used)? << 10;
            Some(figure("/proc/self/limits", limit)?.saturating_sub(used))
        });
    own.into_iter().flatten().chain(machine).chain(of_groups()).min().unwrap_or(ASSUMED_BYTES)
}

fn of_groups() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (folder, file, path) = match line.split_once(':')?.1.split_once(':')? {
            ("", path) => ("/sys/fs/cgroup", "memory.max", path),
            ("memory", path) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", path),
            _ => return None,
        };
        let limit = |group: &Path| figure(Path::new(folder).join(group).join(file), "");
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(limit).min()
    });
    limits.min()
}

/// The number after `label` at the start of a line.
fn figure(file: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
