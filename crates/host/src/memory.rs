//! How much memory a run may take when the user does not say.

use std::sync::OnceLock;

/// For a system that does not tell what it has.
const FALLBACK: u64 = 4 << 30;

/// Half of what the machine, its container and the process's own limits leave free.
pub fn default_cap() -> u64 {
    static CAP: OnceLock<u64> = OnceLock::new();
    *CAP.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
        let container = crate::cgroup::headroom(std::path::Path::new("/"));
        [machine, container, address_space()].into_iter().flatten().min().unwrap_or(FALLBACK) / 2
    })
}

/// How many threads `ulimit` has room for.
pub(crate) fn thread_cap() -> usize {
    /// The allocator reserves 64 MiB of addresses for each, and the tables need most of the rest.
    const BYTES_PER_THREAD: u64 = 512 << 20;
    let threads = address_space().and_then(|bytes| usize::try_from(bytes / BYTES_PER_THREAD).ok());
    threads.unwrap_or(usize::MAX).max(1)
}

/// `ulimit -v` also counts what threads and growing tables reserve but never touch.
#[cfg(unix)]
fn address_space() -> Option<u64> {
    let limits = [rlimit::Resource::AS, rlimit::Resource::DATA]
        .map(|resource| resource.get().ok().map(|(soft, _)| soft));
    let limit = limits.into_iter().flatten().min()?;
    Some(limit.saturating_sub(256 << 20).max(limit / 8))
}

/// WebAssembly has 4 GiB of addresses, and a browser may give only half of them.
#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    cfg!(target_family = "wasm").then_some(2 << 30)
}
