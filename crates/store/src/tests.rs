use std::cell::Cell;
use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::growing::MAX_HELD_BYTES;
use crate::*;

/// A store, and a user's file to make parts of.
struct Setting {
    root: TempDir,
    builds: Cell<usize>,
}

impl Setting {
    fn new() -> Self {
        let root = TempDir::new().unwrap();
        fs::write(root.path().join("source"), "abc").unwrap();
        let builds = Cell::new(0);
        Self { root, builds }
    }

    fn source(&self) -> PathBuf {
        self.root.path().join("source")
    }

    fn store(&self, version: &str) -> Store {
        Store::open(&self.root.path().join("store"), version, Silent).unwrap()
    }

    /// The source's bytes by way of the store, and whether they had to be built.
    fn read(&self, version: &str) -> (Vec<u64>, bool) {
        let before = self.builds.get();
        let recipe = self.store(version).recipe_of_file(&self.source()).unwrap();
        let kept = recipe.then("widened").find_or_build(|_| {
            self.builds.set(before + 1);
            let bytes = fs::read(self.source()).unwrap();
            Kept {
                facts: bytes.len(),
                array: bytes.into_iter().map(u64::from).collect(),
            }
        });
        let kept = kept.unwrap();
        assert_eq!(kept.facts, kept.array.len());
        (kept.array.to_vec(), self.builds.get() > before)
    }

    fn file_ending_in(&self, ending: &str) -> PathBuf {
        let store = self.store("1");
        let mut names = store.file_names().unwrap().into_iter();
        store
            .folder()
            .join(names.find(|it| it.ends_with(ending)).unwrap())
    }
}

const ABC: [u64; 3] = [97, 98, 99];

fn writable(path: &Path) -> File {
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o644)).unwrap();
    File::options().write(true).open(path).unwrap()
}

/// Keeps the file's length and its time.
fn overwrite(path: &Path, at: SeekFrom, byte: u8) {
    let modified = path.metadata().unwrap().modified().unwrap();
    let mut file = writable(path);
    file.seek(at).unwrap();
    file.write_all(&[byte]).unwrap();
    file.set_modified(modified).unwrap();
}

#[test]
fn a_part_is_built_once_for_each_content_and_version() {
    let setting = Setting::new();
    assert_eq!(setting.read("1"), (ABC.into(), true));
    assert_eq!(setting.read("1"), (ABC.into(), false));
    assert_eq!(setting.read("2"), (ABC.into(), true));
    for byte in b'd'..=b'h' {
        overwrite(&setting.source(), SeekFrom::Start(0), byte);
        assert_eq!(setting.read("2"), (vec![byte.into(), 98, 99], true));
    }
}

#[test]
fn any_harm_to_a_part_leads_to_a_rebuild() {
    let harms: [fn(&Path); 6] = [
        |path| fs::remove_file(path).unwrap(),
        |path| writable(path).set_len(0).unwrap(),
        |path| writable(path).set_len(8).unwrap(),
        |path| writable(path).set_len(4096).unwrap(),
        |path| overwrite(path, SeekFrom::End(-2), b'4'),
        |path| {
            fs::remove_file(path)
                .and_then(|()| fs::create_dir(path))
                .unwrap()
        },
    ];
    let setting = Setting::new();
    setting.read("1");
    for ending in [".data", ".seal"] {
        for (number, harm) in harms.iter().enumerate() {
            // A time that is put back shows only from the clock's next tick on.
            std::thread::sleep(std::time::Duration::from_millis(20));
            harm(&setting.file_ending_in(ending));
            assert_eq!(setting.read("1"), (ABC.into(), true), "{ending} {number}");
            assert_eq!(setting.read("1"), (ABC.into(), false), "{ending} {number}");
        }
    }
}

#[test]
fn tidying_removes_what_is_stale_and_clearing_all_that_is_ours() {
    let setting = Setting::new();
    setting.read("0");
    setting.read("1");
    let store = setting.store("1");
    let [abandoned, live, foreign] =
        ["draft-abcdef", "draft-ghijkl", "notes.data"].map(|name| store.folder().join(name));
    for path in [&abandoned, &live, &foreign] {
        fs::write(path, "x").unwrap();
    }
    let held = File::open(&live).unwrap();
    held.lock().unwrap();
    let before = store.contents().unwrap();
    assert_eq!(before.bytes, before.parts[0].bytes + before.stale_bytes);

    store.tidy();
    assert!(!abandoned.exists() && live.exists());
    assert_eq!(store.contents().unwrap().bytes, before.parts[0].bytes + 1);
    assert_eq!(setting.read("1"), (ABC.into(), false));

    drop(held);
    store.clear().unwrap();
    assert_eq!(
        store.file_names().unwrap(),
        ["notes.data", "skywander-store.txt"]
    );
}

#[test]
fn a_folder_of_other_things_is_refused_and_left_alone() {
    let setting = Setting::new();
    let folder = setting.root.path();
    for outcome in [
        Store::open(folder, "1", Silent),
        Store::existing(folder, "1"),
    ] {
        let message = outcome.err().unwrap().to_string();
        assert!(message.contains("holds other things, such as `source`"));
    }
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    assert!(Store::open(&setting.source(), "1", Silent).is_err());
}

#[test]
fn large_arrays_spill_and_become_parts_whole() {
    let setting = Setting::new();
    let store = setting.store("1");
    store.take_spills();
    let held = (MAX_HELD_BYTES / 8) as u64;
    for length in [held - 1, held, held + 1, 2 * held, 2 * held + 7] {
        let mut growing = Growing::default();
        growing.extend(0..5);
        growing.extend_from_slice(&Vec::from_iter(5..length / 2));
        growing.extend((length / 2..length).filter(|_| true));
        assert_eq!(growing.len() as u64, length);
        let array = growing.finish();
        assert!(length == held || array.spill().is_some() == (length > held));

        let file = store.recipe_of_file(&setting.source()).unwrap();
        let recipes = ["first", "second"].map(|step| file.then(&format!("{step} {length}")));
        for recipe in &recipes {
            recipe.keep(array.clone().into()).unwrap();
        }
        for recipe in &recipes {
            let found = recipe.find::<u64, ()>().unwrap();
            assert!(found.array.iter().copied().eq(0..length));
        }
    }
    // Without its folder it stays in memory.
    drop(setting);
    let array: Array<u64> = (0..2 * held).collect();
    assert!(array.spill().is_none() && array.iter().copied().eq(0..2 * held));
}
