//! Which build a store belongs to.

use skywander_harness::contenders::Program;

/// Any other build may read a file in another way.
pub fn version() -> String {
    let commit = env!("SKYWANDER_COMMIT");
    let mut version = format!("{} {commit}", env!("CARGO_PKG_VERSION"));
    // A build that no commit describes is known by its file.
    if !commit.bytes().all(|byte| byte.is_ascii_hexdigit())
        && let Ok(program) = Program::running().path().metadata()
    {
        version += &format!(" {} {:?}", program.len(), program.modified().ok());
    }
    version
}
