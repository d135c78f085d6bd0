//! What Linux does better than other systems, each with a stand-in for those.

use std::fs::File;
use std::io;
use std::path::Path;

use memmap2::Mmap;

pub const HUGE_PAGE: usize = 2 << 20;

/// Starts the name of each file that is not yet a part.
pub const DRAFT_PREFIX: &str = "draft-";

#[cfg(target_os = "linux")]
pub use linux::*;
#[cfg(not(target_os = "linux"))]
pub use others::*;

fn unlinked_file(folder: &Path) -> io::Result<File> {
    let named = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .tempfile_in(folder)?;
    Ok(named.into_file())
}

#[cfg(target_os = "linux")]
mod linux {
    use std::mem::MaybeUninit;
    use std::os::fd::AsRawFd;
    use std::sync::LazyLock;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use rustix::mm::{Advice, madvise};

    use super::*;

    /// One that [`give_name`] can name later, if the file system allows it.
    pub fn nameless_file(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        match open(folder, flags, Mode::from_raw_mode(0o666)) {
            Ok(file) => Ok(file.into()),
            Err(_) => unlinked_file(folder),
        }
    }

    pub fn give_name(file: &File, path: &Path) -> io::Result<()> {
        let own = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, own, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    /// A file that comes from the disk in huge pages is several times as quick to walk on from then
    /// on. But to read 2 MB for each value is ruinous unless they all stay in memory.
    pub fn read_in_huge_pages(file: &Mmap) {
        /// A query walks on some files of this size, and the machine has other work.
        const MAX_SHARE_OF_MEMORY: u64 = 16;
        static AVAILABLE: LazyLock<u64> = LazyLock::new(crate::memory::available_bytes);
        if file.len() >= HUGE_PAGE && file.len() as u64 <= *AVAILABLE / MAX_SHARE_OF_MEMORY {
            let _ = file.advise(memmap2::Advice::HugePage);
        }
    }

    /// Filling fresh memory takes a fault for each page, which costs more than the filling.
    pub fn ask_for_huge_pages<T>(room: &mut [MaybeUninit<T>]) {
        let start = room.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size_of_val(room).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within `room`, and this advice changes no content.
            let _ = unsafe { madvise(start.add(skipped).cast(), length, Advice::LinuxHugepage) };
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod others {
    use super::*;

    pub fn nameless_file(folder: &Path) -> io::Result<File> {
        unlinked_file(folder)
    }

    pub fn give_name(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn read_in_huge_pages(_: &Mmap) {}

    pub fn ask_for_huge_pages<T>(_: &mut [std::mem::MaybeUninit<T>]) {}
}
