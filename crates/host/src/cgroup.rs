//! The memory that Linux's control groups leave this process, as under Docker, Slurm or systemd.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// Where one version of control groups keeps its figures.
struct Version {
    file_system: &'static str,
    /// Empty where one hierarchy has all controllers.
    controller: &'static str,
    usual_mount: &'static str,
    limits: &'static [&'static str],
    /// The keys in `memory.stat` of the memory that does not give way, as the file cache does.
    held: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup2",
        controller: "",
        usual_mount: "sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
        held: ["anon", "shmem"],
    },
    Version {
        file_system: "cgroup",
        controller: "memory",
        usual_mount: "sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
        held: ["total_rss", "total_shmem"],
    },
];

/// The least that the process's group, or any group around it, has left. `root` stands for `/`.
pub(crate) fn headroom(root: &Path) -> Option<u64> {
    let [groups, mounts] = ["cgroup", "mountinfo"]
        .map(|name| read_to_string(root.join("proc/self").join(name)).unwrap_or_default());
    let mut least = None;
    for version in &VERSIONS {
        let group = version.group(&groups);
        let usual = (Path::new("/"), PathBuf::from(version.usual_mount));
        for (mounted, mount) in version.mounts(&mounts).chain([usual]) {
            let inside = group.strip_prefix(mounted).unwrap_or(Path::new(""));
            let folders = inside.ancestors().map(|it| root.join(&mount).join(it));
            least = folders.filter_map(|folder| version.headroom(&folder)).chain(least).min();
        }
    }
    least
}

impl Version {
    fn has_controller(&self, list: &str) -> bool {
        list.split(',').any(|it| it == self.controller)
    }

    /// The process's group, from lines such as `4:memory:/slurm/job_7`.
    fn group<'t>(&self, groups: &'t str) -> &'t Path {
        let entries = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let mut own = entries.filter(|(controllers, _)| self.has_controller(controllers));
        Path::new(own.next().map_or("/", |(_, path)| path))
    }

    /// Each group that is mounted, and where.
    fn mounts<'t>(&self, mounts: &'t str) -> impl Iterator<Item = (&'t Path, PathBuf)> {
        mounts.lines().filter_map(|line| {
            let (place, kind) = line.split_once(" - ")?;
            let [place, kind] = [place, kind].map(|it| Vec::from_iter(it.split(' ')));
            let is_ours = *kind.first()? == self.file_system
                && (self.controller.is_empty() || self.has_controller(kind.get(2)?));
            let (mounted, mount) = (*place.get(3)?, place.get(4)?.trim_start_matches('/'));
            is_ours.then(|| (Path::new(mounted), PathBuf::from(mount)))
        })
    }

    fn headroom(&self, folder: &Path) -> Option<u64> {
        let read = |name| read_to_string(folder.join(name)).ok();
        let limit =
            self.limits.iter().filter_map(|&name| read(name)?.trim().parse::<u64>().ok()).min()?;
        let stat = read("memory.stat").unwrap_or_default();
        let held =
            stat.lines().filter_map(|it| it.split_once(' ')).filter(|it| self.held.contains(&it.0));
        Some(limit.saturating_sub(held.filter_map(|(_, bytes)| bytes.parse::<u64>().ok()).sum()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn headroom_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        headroom(root.path())
    }

    #[test]
    fn the_lowest_limit_on_the_path_counts() {
        let nested = [
            ("proc/self/cgroup", "0::/slurm/job/step\n"),
            ("sys/fs/cgroup/slurm/memory.max", "9000\n"),
            ("sys/fs/cgroup/slurm/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/slurm/job/memory.stat", "anon_thp 7\nanon 600\nfile 3000\nshmem 400\n"),
            ("sys/fs/cgroup/slurm/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/other/memory.max", "10\n"),
        ];
        assert_eq!(headroom_with(&nested), Some(4000));
        assert_eq!(headroom_with(&nested[..1]), None);
    }

    #[test]
    fn version_1_is_read_where_it_is_mounted() {
        let files = [
            ("proc/self/cgroup", "5:cpu:/\n4:blkio,memory:/docker/a/job\n"),
            ("proc/self/mountinfo", "3 2 0:3 /docker/a /groups rw - cgroup none rw,blkio,memory\n"),
            ("groups/memory.limit_in_bytes", "9000\n"),
            ("groups/job/memory.limit_in_bytes", "2000\n"),
        ];
        assert_eq!(headroom_with(&files), Some(2000));
    }
}
