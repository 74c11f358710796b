//! A file that takes another's place only once it is whole.
//!
//! Until then it has no name, so no signal can leave it behind.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

pub(crate) struct Replacement {
    file: File,
    target: PathBuf,
    /// The file that is there now, open for writing.
    existing: Option<File>,
}

impl Replacement {
    /// `target` is an absolute path, and no link.
    pub(crate) fn of(target: PathBuf) -> io::Result<Self> {
        let existing = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        if existing
            .as_ref()
            .map(File::metadata)
            .transpose()?
            .is_some_and(|file| file.permissions().readonly())
        {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A file may be writable in a folder that is not.
        let file = unnamed_in(folder_of(&target))
            .or_else(|error| existing.as_ref().map_or(Err(error), |_| tempfile::tempfile()))?;
        Ok(Self { file, target, existing })
    }

    pub(crate) fn writer(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    pub(crate) fn commit(mut self) -> io::Result<()> {
        // Syncing brings out a full disk that a write did not report.
        self.file.sync_all()?;
        let Some(mut existing) = self.existing.take() else { return self.rename(None) };
        let old = existing.metadata()?;
        match if has_other_names(&old) {
            Err(io::ErrorKind::PermissionDenied.into())
        } else {
            self.rename(Some(&old))
        } {
            Err(error) if error.kind() != io::ErrorKind::StorageFull => {
                self.overwrite(&mut existing, old.len())
            }
            outcome => outcome,
        }
    }

    /// Swaps the new file in, with the owner and the permissions of the old.
    fn rename(&mut self, old: Option<&fs::Metadata>) -> io::Result<()> {
        let named = self.named()?;
        if let Some(old) = old {
            #[cfg(unix)]
            {
                use std::os::unix::fs::MetadataExt;
                std::os::unix::fs::chown(&named, Some(old.uid()), Some(old.gid()))?;
            }
            fs::set_permissions(&named, old.permissions())?;
        }
        Ok(named.persist(&self.target)?)
    }

    /// Gives the file a name beside the target: by a link where the system can, else by a copy.
    fn named(&mut self) -> io::Result<TempPath> {
        let (mut builder, folder) = (Builder::new(), folder_of(&self.target));
        builder.prefix(".polynest");
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{AtFlags, CWD, linkat};
            use std::os::fd::AsRawFd;
            let own = format!("/proc/self/fd/{}", self.file.as_raw_fd());
            let link = |path: &Path| Ok(linkat(CWD, &own, CWD, path, AtFlags::SYMLINK_FOLLOW)?);
            if let Ok(linked) = builder.make_in(folder, link) {
                return Ok(linked.into_temp_path());
            }
        }
        let (mut copy, path) = builder.make_in(folder, |path| File::create_new(path))?.into_parts();
        self.file.rewind()?;
        io::copy(&mut self.file, &mut copy)?;
        copy.sync_all().map(|()| path)
    }

    /// Writes into the old file, where a new one could not have its owner or its other names.
    ///
    /// The part that makes it longer goes first, so a full disk leaves it as it was.
    fn overwrite(&mut self, old: &mut File, old_length: u64) -> io::Result<()> {
        let length = self.file.metadata()?.len();
        let mut copy = |old: &mut File, start: u64, bytes: u64| {
            self.file.seek(SeekFrom::Start(start))?;
            old.seek(SeekFrom::Start(start))?;
            io::copy(&mut (&self.file).take(bytes), old).and_then(|_| old.sync_all())
        };
        copy(old, old_length, length.saturating_sub(old_length))
            .inspect_err(|_| _ = old.set_len(old_length))?;
        copy(old, 0, length.min(old_length))?;
        old.set_len(length)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn unnamed_in(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        // Unlike `tempfile`'s, this one may be linked, and has the usual permissions.
        if let Ok(file) = open(
            folder,
            OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC,
            Mode::from_raw_mode(0o666),
        ) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

#[cfg(unix)]
fn has_other_names(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}
