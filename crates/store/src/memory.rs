//! How much of its files Linux could keep in memory for this process.

use std::fs;
use std::path::Path;

/// What the machine has to spare, or less if a container sets a limit. 0 if that is not known.
pub fn available_bytes() -> u64 {
    let read = |path: &str| fs::read_to_string(path).unwrap_or_default();
    let groups = read("/proc/self/cgroup");
    let limits = groups.lines().flat_map(limit_files);
    let limits = limits.filter_map(|file| read(&file).trim().parse().ok());
    limits.fold(of_machine(&read("/proc/meminfo")).unwrap_or(0), u64::min)
}

/// From a line such as `MemAvailable:  1748 kB`.
fn of_machine(about: &str) -> Option<u64> {
    let value = about
        .lines()
        .find_map(|it| it.strip_prefix("MemAvailable:"))?;
    let kibibytes: u64 = value.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}

/// Those of a control group and of the groups above it, in either version of that interface.
fn limit_files(line: &str) -> Vec<String> {
    let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
        [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
        [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
        _ => return Vec::new(),
    };
    let path = |group: &Path| format!("{root}{}", group.join(file).display());
    Path::new(group).ancestors().map(path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_systems_files_are_understood() {
        assert_eq!(
            of_machine("MemFree: 1 kB\nMemAvailable:   2 kB\n"),
            Some(2048)
        );
        let files = ["/sys/fs/cgroup/a/memory.max", "/sys/fs/cgroup/memory.max"];
        assert_eq!(limit_files("0::/a"), files);
        assert_eq!(
            limit_files("4:memory:/"),
            ["/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        );
        assert!(limit_files("1:cpu:/a").is_empty() && available_bytes() > 0);
    }
}
