//! Finds the part that a recipe gives, or puts it there.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use bytemuck::Pod;
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use tempfile::NamedTempFile;

use crate::array::Array;
use crate::error::StoreError;
use crate::folder::{DATA, SEAL};
use crate::recipe::Recipe;
use crate::seal::Seal;
use crate::stamp::Stamp;
use crate::system::{self, DRAFT_PREFIX};

/// A data file says that it was last written this long after 1970. Any write then shows in its
/// stamp, even one within the same tick of the clock. FAT knows no time before 1980.
const WRITTEN: Duration = Duration::from_secs(1_000_000_000);

/// The content of a part.
pub struct Kept<T, Facts> {
    pub array: Array<T>,
    pub facts: Facts,
}

impl<Facts> Kept<u8, Facts> {
    pub fn only(facts: Facts) -> Self {
        let array = Array::default();
        Self { array, facts }
    }
}

impl<T> From<Array<T>> for Kept<T, ()> {
    fn from(array: Array<T>) -> Self {
        Self { array, facts: () }
    }
}

impl Recipe {
    /// `None` if the part is missing, or has been touched since it was written. It reads none of
    /// the array.
    pub fn find<T: Pod, F: DeserializeOwned>(&self) -> Option<Kept<T, F>> {
        let seal = Seal::read(&self.store.path(&self.name, SEAL))?;
        let array = match seal.data {
            None => Array::default(),
            Some(stamp) => {
                let path = self.store.path(&self.name, DATA);
                // To open a pipe would wait for ever.
                let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
                (Stamp::of(&file.metadata().ok()?) == stamp)
                    .then(|| Array::of_part(&file).ok())??
            }
        };
        let facts = seal.facts;
        (seal.name == self.name).then_some(Kept { array, facts })
    }

    /// Whether [`Self::find`] would find it.
    pub fn is_kept(&self) -> bool {
        self.find::<u8, IgnoredAny>().is_some()
    }

    /// `build` may report how far it is, from 0 to 1.
    pub fn find_or_build<T: Pod, F: Serialize + DeserializeOwned>(
        &self,
        build: impl FnOnce(&(dyn Fn(f64) + Sync)) -> Kept<T, F>,
    ) -> Result<Kept<T, F>, StoreError> {
        match self.find() {
            Some(found) => Ok(found),
            None => self.showing_progress(|advanced| self.keep(build(advanced))),
        }
    }

    /// The same for two arrays that are made together.
    pub fn find_or_build_pair<T: Pod, U: Pod, F: Serialize + DeserializeOwned>(
        &self,
        build: impl FnOnce(&(dyn Fn(f64) + Sync)) -> (Kept<T, F>, Array<U>),
    ) -> Result<(Kept<T, F>, Array<U>), StoreError> {
        let of_second = self.then("second array");
        if let Some(first) = self.find()
            && let Some(Kept { array, facts: () }) = of_second.find()
        {
            return Ok((first, array));
        }
        self.showing_progress(|advanced| {
            let (first, second) = build(advanced);
            Ok((self.keep(first)?, of_second.keep(second.into())?.array))
        })
    }

    /// A small result, which is worked out anew if there is no recipe, or it cannot be kept.
    pub fn fact<F: Serialize + DeserializeOwned>(recipe: Option<Self>, work: impl Fn() -> F) -> F {
        let kept = recipe.and_then(|it| it.find_or_build(|_| Kept::only(work())).ok());
        kept.map_or_else(&work, |kept| kept.facts)
    }

    /// Runs `work` under this recipe's label.
    pub fn showing_progress<R>(&self, work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> R) -> R {
        let progress = self.store.progress();
        progress.started(&self.label);
        let outcome = work(&|share| progress.advanced(share));
        progress.ended();
        outcome
    }

    /// Writes the part, and gives it back with its array in the file.
    pub fn keep<T: Pod, F: Serialize>(&self, part: Kept<T, F>) -> Result<Kept<T, F>, StoreError> {
        // It may have been deleted while a server runs.
        self.store.make_folder()?;
        match self.write(&part) {
            Ok(array) => Ok(Kept { array, ..part }),
            // Another process has cleared the store under our hands.
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(part),
            Err(cause) => Err(self.store.cannot_write(cause)),
        }
    }

    fn write<T: Pod, F: Serialize>(&self, part: &Kept<T, F>) -> io::Result<Array<T>> {
        let data = (!part.array.is_empty()).then(|| self.write_data(&part.array));
        let data = data.transpose()?;
        let about = data.as_ref().map(File::metadata).transpose()?;
        let seal = Seal {
            name: self.name.clone(),
            label: self.label.clone(),
            version: self.store.version().to_owned(),
            sources: self.sources.clone(),
            data: about.as_ref().map(Stamp::of),
            facts: &part.facts,
        };
        // A seal that a power cut spoils fails its digest, so it need not be on the disk yet.
        let draft = self.draft_of(seal.to_text()?.as_bytes())?;
        put_in_place(draft, &self.store.path(&self.name, SEAL))?;
        data.map_or(Ok(Array::default()), |file| Array::of_part(&file))
    }

    fn write_data<T: Pod>(&self, array: &Array<T>) -> io::Result<File> {
        let draft = match array.spill().map(|file| self.draft_from_spill(file)) {
            Some(Ok(draft)) => draft,
            _ => self.draft_of(bytemuck::cast_slice(array))?,
        };
        let file = draft.as_file();
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(true);
        // Not every file system has these two, and the stamp does without them.
        let _ = file.set_permissions(permissions);
        let _ = file.set_modified(UNIX_EPOCH + WRITTEN);
        // Or a power cut could leave a sealed file of zeros.
        file.sync_all()?;
        put_in_place(draft, &self.store.path(&self.name, DATA))
    }

    fn draft_from_spill(&self, spill: &File) -> io::Result<NamedTempFile> {
        // One that is a part already must not get a second name, which would change its stamp.
        if spill.metadata()?.permissions().readonly() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        self.draft(|path| system::give_name(spill, path).and_then(|()| spill.try_clone()))
    }

    fn draft_of(&self, bytes: &[u8]) -> io::Result<NamedTempFile> {
        let mut draft = self.draft(|path| File::create_new(path))?;
        draft.as_file_mut().write_all(bytes)?;
        Ok(draft)
    }

    /// Its lock tells it from one that a dead process has left.
    fn draft(&self, make: impl FnMut(&Path) -> io::Result<File>) -> io::Result<NamedTempFile> {
        let mut builder = tempfile::Builder::new();
        let draft = (builder.prefix(DRAFT_PREFIX)).make_in(self.store.folder(), make)?;
        let _ = draft.as_file().try_lock();
        Ok(draft)
    }
}

fn put_in_place(draft: NamedTempFile, path: &Path) -> io::Result<File> {
    // A folder cannot be renamed over. It stays if it holds anything.
    let _ = fs::remove_dir(path);
    Ok(draft.persist(path)?)
}
