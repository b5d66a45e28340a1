//! How much memory a run may take when the user does not say.

use std::sync::OnceLock;

/// For a system that does not tell what it has.
const FALLBACK: u64 = 4 << 30;

/// Half of what the machine, its container and the process's own limits leave free.
pub(crate) fn default_cap() -> u64 {
    static CAP: OnceLock<u64> = OnceLock::new();
    *CAP.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
        // A container's "free" memory leaves out its file cache, which gives way.
        let container = machine
            .and_then(|_| system.cgroup_limits())
            .map(|it| it.total_memory.saturating_sub(it.rss));
        [machine, container, address_space()].into_iter().flatten().min().unwrap_or(FALLBACK) / 2
    })
}

/// `ulimit -v` also counts what threads and growing tables reserve but never touch.
#[cfg(unix)]
fn address_space() -> Option<u64> {
    let limits = [rlimit::Resource::AS, rlimit::Resource::DATA]
        .map(|resource| resource.get().ok().map(|(soft, _)| soft));
    let limit = limits.into_iter().flatten().min()?;
    Some(limit.saturating_sub(256 << 20).max(limit / 4) / 2)
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}

/// A size as people read it.
pub(crate) fn show_bytes(bytes: usize) -> String {
    match bytes as f64 {
        size if bytes >= 1 << 30 => format!("{:.1} GiB", size / f64::from(1 << 30)),
        size if bytes >= 1 << 20 => format!("{:.1} MiB", size / f64::from(1 << 20)),
        size => format!("{:.1} KiB", size / 1024.0),
    }
}
