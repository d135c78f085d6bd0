//! The machine that a job runs on.

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

pub fn host() -> &'static str {
    static HOST: LazyLock<String> = LazyLock::new(|| {
        let from_kernel = || fs::read_to_string("/proc/sys/kernel/hostname").ok();
        let from_command =
            || String::from_utf8(Command::new("hostname").output().ok()?.stdout).ok();
        let name = std::env::var("SLURMD_NODENAME")
            .ok()
            .or_else(from_kernel)
            .or_else(from_command);
        name.map_or("unknown".to_owned(), |name| name.trim().to_owned())
    });
    &HOST
}

pub fn cpu() -> &'static str {
    static CPU: LazyLock<String> = LazyLock::new(|| {
        let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info.lines().find_map(|line| {
            let (_, model) = line.strip_prefix("model name")?.split_once(':')?;
            Some(model.trim())
        });
        model.unwrap_or(std::env::consts::ARCH).to_owned()
    });
    &CPU
}
