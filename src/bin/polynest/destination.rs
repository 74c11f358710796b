//! Where results go: standard output, or a file that is replaced only once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use polynest::{Format, Polynomial};
use tempfile::TempPath;

use crate::failure::{Failure, Outcome};

const BUFFER_BYTES: usize = 64 << 10;

/// The exit status that shells give a command stopped by Ctrl-C.
const INTERRUPTED: i32 = 130;

pub(crate) struct Destination {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    pub(crate) is_terminal: bool,
}

/// A file being written beside the one it will replace. Dropping it removes it.
struct Replacement {
    file: File,
    temporary: TempPath,
    target: PathBuf,
}

impl Destination {
    pub(crate) fn open(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let is_terminal = io::stdout().is_terminal();
            return Ok(Self {
                is_terminal,
                ..Self::new("standard output".into(), Box::new(io::stdout().lock()), None)
            });
        };
        Self::open_file(path).map_err(|error| Failure::about(path.display(), error))
    }

    fn open_file(path: &Path) -> io::Result<Self> {
        let name = path.display().to_string();
        let existing = fs::metadata(path).ok();
        // A device or a pipe cannot be replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self::new(name, Box::new(File::create(path)?), None));
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let temporary = tempfile::Builder::new()
            .prefix(".polynest")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = temporary.into_parts();
        // This fails at the prompt, which handles Ctrl-C itself and lets the writer clean up.
        let leftover = temporary.to_path_buf();
        _ = ctrlc::set_handler(move || {
            _ = fs::remove_file(&leftover);
            std::process::exit(INTERRUPTED);
        });
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self::new(
            name,
            Box::new(file.try_clone()?),
            Some(Replacement { file, temporary, target }),
        ))
    }

    fn new(name: String, writer: Box<dyn Write>, replacement: Option<Replacement>) -> Self {
        Self {
            name,
            writer: BufWriter::with_capacity(BUFFER_BYTES, writer),
            replacement,
            is_terminal: false,
        }
    }

    /// Writes a polynomial and a newline.
    pub(crate) fn write_result(&mut self, result: &Polynomial, format: &Format) -> Outcome {
        format
            .write(result, &mut self.writer)
            .map_err(|error| Failure::about(&self.name, error))?;
        self.write_text("\n")
    }

    pub(crate) fn write_text(&mut self, text: &str) -> Outcome {
        let written = self.writer.write_all(text.as_bytes());
        let shown =
            written.and_then(|()| if self.is_terminal { self.writer.flush() } else { Ok(()) });
        shown.map_err(|error| Failure::about(&self.name, error))
    }

    /// Puts the file in place. Syncing first brings out a full disk that a write did not report.
    pub(crate) fn commit(mut self) -> Outcome {
        let committed = self.writer.flush().and_then(|()| match self.replacement {
            Some(Replacement { file, temporary, target }) => {
                file.sync_all().and_then(|()| Ok(temporary.persist(target)?))
            }
            None => Ok(()),
        });
        committed.map_err(|error| Failure::about(&self.name, error))
    }
}
