//! Writing files, so that nothing of the user's is lost.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use advir::{Error, Result};
use tempfile::NamedTempFile;

use crate::{common, interrupt};

/// The readers look so many levels down into a folder.
const FOLDER_DEPTH: u32 = 2;
/// A longer chain of symbolic links is taken for a loop.
const MOST_LINKS: u32 = 40;

/// The files and folders that a command reads, and that no output may replace.
pub struct Inputs(Vec<PathBuf>);

impl Inputs {
    pub fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(paths.into_iter().collect())
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.0.extend(paths);
    }

    /// Fails now, and not after a long run, if this file is one of the inputs or cannot be written.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        if is_stream(path) {
            return Ok(());
        }
        // A run that was saved among the data is not data.
        let in_folder = |input| find_in(input, path, FOLDER_DEPTH).filter(|_| common::open_run(path).is_err());
        let find = |input| if Path::is_dir(input) { in_folder(input) } else { find_in(input, path, 0) };
        if let Some(input) = self.0.iter().find_map(|input| find(input.as_path())) {
            return Err(Error::Usage(format!(
                "writing {} would replace {}, which this command needs: choose another name",
                path.display(),
                input.display()
            )));
        }
        let _guard = interrupt::Guard::new();
        follow_links(path)
            .and_then(|target| temporary_for(&target))
            .map(drop)
            .map_err(|error| cannot_write(path, error))
    }
}

/// The name under which `file` is `place`, or is in that folder.
fn find_in(place: &Path, file: &Path, depth: u32) -> Option<PathBuf> {
    if place.is_dir() && depth > 0 {
        return fs::read_dir(place).ok()?.flatten().find_map(|entry| find_in(&entry.path(), file, depth - 1));
    }
    is_same_file(place, file).then(|| place.to_owned())
}

/// Also through links of either kind, and where neither file exists yet.
fn is_same_file(a: &Path, b: &Path) -> bool {
    // `same_file` opens both, which would wait for ever on a pipe.
    if a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false) {
        return true;
    }
    let resolve = |path| {
        let target = follow_links(path).ok()?;
        Some(folder_of(&target).canonicalize().ok()?.join(target.file_name()?))
    };
    resolve(a).is_some_and(|a| Some(a) == resolve(b))
}

/// A pipe or a device, which is written to and never replaced.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|error| cannot_write(path, error))
}

pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |out| out.write_all(bytes.as_ref()))
}

/// Writes a whole new file, and only then puts it in the old one's place.
pub fn write_with(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let fill = |out: &mut dyn Write| {
        let mut out = BufWriter::new(out);
        content(&mut out).and_then(|()| out.flush())
    };
    let write = || {
        if is_stream(path) {
            return fill(&mut OpenOptions::new().write(true).open(path)?);
        }
        // Declared first, so that it is dropped after the temporary file.
        let _guard = interrupt::Guard::new();
        let target = follow_links(path)?;
        let file = temporary_for(&target)?;
        fill(&mut Interruptible(file.as_file()))?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| cannot_write(path, error))
}

/// Stops a long write after Ctrl-C.
struct Interruptible<'a>(&'a File);

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if interrupt::is_pending() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Where a chain of symbolic links ends, whether or not there is a file yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside `target`, with its mode and owner. Fails if `target` itself may not be written.
fn temporary_for(target: &Path) -> io::Result<NamedTempFile> {
    if target.is_dir() || target.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    let old = match OpenOptions::new().write(true).open(target) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other?.metadata()?),
    };
    let file = tempfile::Builder::new().make_in(folder_of(target), |path| File::create_new(path))?;
    if let Some(old) = old {
        // Only root may give a file away, and some file systems have no modes. Neither is a reason to lose a run.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        let _ = file.as_file().set_permissions(old.permissions());
    }
    Ok(file)
}

/// The system's own errors are given without their number, and without the name of the temporary file.
fn cannot_write(path: &Path, error: io::Error) -> Error {
    let reason = if error.kind() == ErrorKind::Other { error.to_string() } else { error.kind().to_string() };
    Error::Data(format!("cannot write {}: {reason}", path.display()))
}
