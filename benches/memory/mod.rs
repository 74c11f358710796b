//! The peak resident memory, which only Linux reports. Elsewhere it is 0.

use std::fs;

/// The outcome of some work, and how many bytes it raised the peak by.
pub(crate) fn peak_of<T>(work: impl FnOnce() -> T) -> (T, usize) {
    // This write resets the peak.
    _ = fs::write("/proc/self/clear_refs", "5");
    let before = memory("VmRSS:");
    (work(), memory("VmHWM:").saturating_sub(before))
}

fn memory(field: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix(field));
    line.and_then(|line| line.trim_end_matches("kB").trim().parse().ok())
        .map_or(0, |kib: usize| kib << 10)
}
