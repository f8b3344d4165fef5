//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::base::error::{Error, Result};

/// Writes a file so that it appears whole or not at all. See [`AtomicFile`].
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("note.txt");
/// ungrow::io::write_atomically(&path, |file| file.write_all(b"whole"))?;
///
/// let failed = ungrow::io::write_atomically(&path, |file| {
///     file.write_all(b"half")?;
///     Err(std::io::Error::other("no more"))
/// });
/// assert!(failed.is_err());
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the file cannot be written, or `write` fails. A file that was there is then untouched.
pub fn write_atomically(path: impl AsRef<Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let path = path.as_ref();
    let attempt = || {
        let mut file = AtomicFile::create(path)?;
        write(&mut file)?;
        file.commit()
    };
    attempt().map_err(|error| Error::io(path.display(), error))
}

/// A buffered file that is written under a temporary name and takes its own on
/// [`commit`](Self::commit). Dropping it before that leaves no trace.
///
/// A file that is replaced keeps its permissions, and a symbolic link is written through. What
/// cannot be replaced, such as a device or a pipe, is written directly.
#[derive(Debug)]
pub struct AtomicFile {
    writer: BufWriter<File>,
    /// The temporary file, and the path that it is to take.
    rename: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Starts a file. Opening a named pipe waits for its reader.
    ///
    /// # Errors
    ///
    /// If the path is a folder, or it or its folder may not be written.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let (file, rename) = match Self::destination(path)? {
            None => (OpenOptions::new().append(true).open(path)?, None),
            Some(destination) => {
                let (file, temporary) = create_beside(&destination)?;
                (file, Some((temporary, destination)))
            }
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), rename })
    }

    /// The canonical path of the regular file that writing to `path` would create or replace.
    /// None if `path` would be written directly.
    ///
    /// # Errors
    ///
    /// If the path is a folder, or its folder is missing or cannot be searched.
    pub fn destination(path: impl AsRef<Path>) -> io::Result<Option<PathBuf>> {
        let mut path = path.as_ref().to_path_buf();
        let is_folder = || io::Error::new(io::ErrorKind::IsADirectory, "is a directory");
        // This also fails on a loop of links, so the walk below ends.
        match fs::metadata(&path) {
            Ok(found) if found.is_dir() => return Err(is_folder()),
            Ok(found) if !found.is_file() => return Ok(None),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        loop {
            let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
            let name = path.file_name().filter(|_| !names_folder).ok_or_else(is_folder)?;
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
            // An open descriptor, such as /dev/stdout: its owner expects it to stay the same file.
            if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
                return Ok(None);
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Some(folder.join(name))),
            }
        }
    }

    /// The temporary file, for a signal handler to remove.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.rename.as_ref().map(|(temporary, _)| &**temporary)
    }

    /// Gives the file its name. It does not wait for the disk, so this guards against a failed or
    /// interrupted program and not against a power cut.
    ///
    /// # Errors
    ///
    /// If the last bytes cannot be written, or the file cannot be renamed.
    pub fn commit(self) -> io::Result<()> {
        close(self.writer.into_inner()?)?;
        self.rename.map_or(Ok(()), |(temporary, destination)| Ok(temporary.persist(destination)?))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn create_beside(destination: &Path) -> io::Result<(File, TempPath)> {
    // Renaming would replace even a read-only file, so ask whether this one may be written.
    let permissions = match OpenOptions::new().write(true).open(destination) {
        Ok(existing) => Some(existing.metadata()?.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let folder = destination.parent().expect("a destination is a name in a folder");
    // Opened here, so that it gets the usual permissions and errors do not mention its name.
    let open = |path: &Path| File::create_new(path);
    let (file, temporary) = tempfile::Builder::new().prefix(".ungrow-").make_in(folder, open)?.into_parts();
    if let Some(permissions) = permissions {
        // Some file systems have no permissions to keep.
        _ = file.set_permissions(permissions);
    }
    Ok((file, temporary))
}

/// A network file system may report a full disk only now, and dropping a file ignores that.
#[cfg(unix)]
fn close(file: File) -> io::Result<()> {
    // SAFETY: `into_raw_fd` gives up the descriptor, so it is closed exactly once.
    match unsafe { libc::close(std::os::fd::IntoRawFd::into_raw_fd(file)) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

#[cfg(not(unix))]
fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}
