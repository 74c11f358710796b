//! Where results go: standard output, or a file that is replaced only once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use polynest::{Answer, Format};

use crate::failure::{Failure, Outcome};
use crate::replacement::Replacement;

const BUFFER_BYTES: usize = 64 << 10;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(crate) struct Destination {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    pub(crate) is_terminal: bool,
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
        let Some(target) = followed(path)? else {
            return Ok(Self::in_place(name, descriptor(path)?));
        };
        // A device or a pipe cannot be replaced.
        if fs::metadata(&target).is_ok_and(|existing| !existing.is_file()) {
            return Ok(Self::in_place(name, File::create(path)?));
        }
        let replacement = Replacement::of(target)?;
        Ok(Self::new(name, Box::new(replacement.writer()?), Some(replacement)))
    }

    fn in_place(name: String, file: File) -> Self {
        Self { is_terminal: file.is_terminal(), ..Self::new(name, Box::new(file), None) }
    }

    fn new(name: String, writer: Box<dyn Write>, replacement: Option<Replacement>) -> Self {
        Self {
            name,
            writer: BufWriter::with_capacity(BUFFER_BYTES, writer),
            replacement,
            is_terminal: false,
        }
    }

    pub(crate) fn check(&self, format: &Format) -> Outcome {
        if self.is_terminal && format.is_binary() {
            let message = "the binary form is not written to a terminal; use -o FILE or a pipe";
            return Err(Failure::Usage(message.into()));
        }
        Ok(())
    }

    /// Writes a result, and a newline after text.
    pub(crate) fn write_result(&mut self, result: &Answer, format: &Format) -> Outcome {
        self.write_with(format, |format, out| format.write_answer(result, out))
    }

    /// The same for a result that writes itself.
    pub(crate) fn write_with(
        &mut self,
        format: &Format,
        write: impl FnOnce(&Format, &mut dyn Write) -> polynest::Result<()>,
    ) -> Outcome {
        self.check(format)?;
        write(format, &mut self.writer).map_err(|error| Failure::about(&self.name, error))?;
        self.write_text(if format.is_binary() { "" } else { "\n" })
    }

    pub(crate) fn write_text(&mut self, text: &str) -> Outcome {
        self.write_bytes(text.as_bytes())
    }

    pub(crate) fn write_bytes(&mut self, bytes: &[u8]) -> Outcome {
        let written = self.writer.write_all(bytes);
        let shown =
            written.and_then(|()| if self.is_terminal { self.writer.flush() } else { Ok(()) });
        shown.map_err(|error| Failure::about(&self.name, error))
    }

    /// Puts the file in place.
    pub(crate) fn commit(mut self) -> Outcome {
        let committed =
            self.writer.flush().and_then(|()| self.replacement.map_or(Ok(()), Replacement::commit));
        committed.map_err(|error| Failure::about(&self.name, error))
    }
}

/// Where the links from `path` lead, whether or not a file is there. `None` for an open descriptor.
fn followed(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Writes on from where a descriptor such as `/dev/stdout` stands, and never truncates its file.
fn descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        let identity = |file: fs::Metadata| (file.dev(), file.ino());
        let wanted = identity(fs::metadata(path)?);
        for stream in [io::stdout().as_fd(), io::stderr().as_fd()] {
            let own = File::from(stream.try_clone_to_owned()?);
            if identity(own.metadata()?) == wanted {
                return Ok(own);
            }
        }
    }
    File::options().append(true).open(path)
}
