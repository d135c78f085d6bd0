//! A setting of the allocator that suits a command, which is short-lived and alone in its process.

/// glibc gives freed blocks of some megabytes back to the system, and then takes a fault for each
/// page of the next one. That is half the time of reading a Parquet file.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn keep_freed_memory() {
    /// The most that glibc allows.
    const LARGEST_REUSED_BLOCK: i32 = 32 << 20;
    const MOST_KEPT: i32 = 128 << 20;
    // SAFETY: both only set a number, and no other thread has been started.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_REUSED_BLOCK);
        libc::mallopt(libc::M_TRIM_THRESHOLD, MOST_KEPT);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_freed_memory() {}
