//! Output that is whole or absent, and never takes the place of the input.

// Each example uses a part of this.
#![allow(dead_code)]

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::NamedTempFile;

/// The most symbolic links followed, as in Linux.
const MOST_LINKS: usize = 40;

/// Writes one whole file, for an example that reads none.
pub fn write(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Outputs::default().create(path.as_ref())?;
    output.write_all(contents.as_ref())?;
    commit([output])
}

/// What `main` returns: it prints an error on one line. A reader that closed the pipe has had all it wanted.
pub fn exit_code(result: Result<()>) -> ExitCode {
    let closed = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match result {
        Err(error) if !error.chain().filter_map(|cause| cause.downcast_ref()).any(closed) => {
            // With standard error gone too, the exit code is all that is left.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// The files of one run, kept apart from its input and from each other.
#[derive(Debug, Default)]
pub struct Outputs {
    input: Option<Handle>,
    taken: Vec<PathBuf>,
    stdout_taken: bool,
}

impl Outputs {
    /// For a run that reads `input`.
    pub fn beside(input: Handle) -> Self {
        Self { input: Some(input), ..Self::default() }
    }

    /// Whether one of the outputs is standard output.
    pub fn stdout_taken(&self) -> bool {
        self.stdout_taken
    }

    /// Starts the output at `path`, or standard output for `-`. A file appears only at [`commit`].
    pub fn create(&mut self, path: &Path) -> Result<Output> {
        let sink = self.sink(path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Output { name: path.to_owned(), sink })
    }

    fn sink(&mut self, path: &Path) -> Result<Sink> {
        let existing = fs::metadata(path).ok();
        // Only a regular file is opened for this, since opening a named pipe blocks.
        let handle = existing.as_ref().filter(|file| file.is_file()).and_then(|_| Handle::from_path(path).ok());
        ensure!(handle.is_none() || handle != self.input, "it is the input");
        let named_stdout = ["-", "/dev/stdout"].iter().any(|name| path == Path::new(name));
        if named_stdout || (handle.is_some() && handle == Handle::stdout().ok()) {
            ensure!(!self.stdout_taken, "another output goes to standard output too");
            let appends_to_input = |input: &Handle| {
                input.as_file().metadata().is_ok_and(|file| file.is_file())
                    && Handle::stdout().is_ok_and(|out| out == *input)
            };
            ensure!(!self.input.as_ref().is_some_and(appends_to_input), "standard output is the input");
            self.stdout_taken = true;
            return Ok(Sink::Direct(BufWriter::new(Box::new(io::stdout()))));
        }
        if let Some(existing) = existing {
            ensure!(!existing.is_dir(), "it is a folder");
            if !existing.is_file() {
                return Ok(Sink::Direct(BufWriter::new(Box::new(File::options().write(true).open(path)?))));
            }
            ensure!(!existing.permissions().readonly(), "it is read-only");
        }
        let target = resolve(path)?;
        let same = |other: &PathBuf| *other == target || same_file::is_same_file(other, &target).unwrap_or(false);
        ensure!(!self.taken.iter().any(same), "another output names the same file");
        self.taken.push(target.clone());
        Ok(Sink::Staged { draft: BufWriter::new(tempfile::tempfile_in(folder(&target))?), target })
    }
}

/// Text on its way out. Dropped without [`commit`], it leaves no file.
pub struct Output {
    name: PathBuf,
    sink: Sink,
}

enum Sink {
    /// The draft has no name, so even a run that is killed leaves nothing behind.
    Staged {
        draft: BufWriter<File>,
        target: PathBuf,
    },
    /// A pipe or a device, which cannot be replaced.
    Direct(BufWriter<Box<dyn Write>>),
    Closed,
}

impl Output {
    /// Runs `action` on the sink. Once nobody reads the pipe it gives `closed`, since other outputs are still wanted.
    fn attempt<R>(&mut self, closed: R, action: impl FnOnce(&mut dyn Write) -> io::Result<R>) -> io::Result<R> {
        let result = match &mut self.sink {
            Sink::Staged { draft, .. } => action(draft),
            Sink::Direct(writer) => action(writer),
            Sink::Closed => return Ok(closed),
        };
        result.or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => {
                self.sink = Sink::Closed;
                Ok(closed)
            }
            kind => Err(io::Error::new(kind, format!("cannot write {}: {error}", self.name.display()))),
        })
    }

    /// Whether this is a pipe that its reader has closed.
    pub fn is_closed(&self) -> bool {
        matches!(self.sink, Sink::Closed)
    }

    /// The finished file under a passing name, and the name that it is to take.
    fn finish(mut self) -> Result<Option<(NamedTempFile, PathBuf)>> {
        self.flush()?;
        let Sink::Staged { mut draft, target } = self.sink else { return Ok(None) };
        let mut copy = || {
            let create = |path: &Path| File::create_new(path);
            let mut file = tempfile::Builder::new().make_in(folder(&target), create)?;
            if let Ok(existing) = fs::metadata(&target) {
                file.as_file().set_permissions(existing.permissions())?;
            }
            draft.rewind()?;
            io::copy(draft.get_mut(), file.as_file_mut())?;
            file.as_file().sync_data().map(|()| file)
        };
        let file = copy().with_context(|| format!("cannot write {}", self.name.display()))?;
        Ok(Some((file, target)))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), |writer| writer.flush())
    }
}

/// Gives the files their names, once all of them are complete.
pub fn commit(outputs: impl IntoIterator<Item = Output>) -> Result<()> {
    let finished = outputs.into_iter().map(Output::finish).collect::<Result<Vec<_>>>()?;
    for (file, target) in finished.into_iter().flatten() {
        file.persist(&target).map_err(io::Error::from).with_context(|| format!("cannot write {}", target.display()))?;
    }
    Ok(())
}

/// The absolute path that `path` leads to through any links, whether or not a file is there yet.
fn resolve(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder(&path).join(next);
    }
    ensure!(!path.is_symlink(), "its links form a loop");
    ensure!(!path.to_string_lossy().ends_with(std::path::is_separator), "it names a folder");
    let name = path.file_name().context("it names no file")?;
    Ok(folder(&path).canonicalize().context("its folder cannot be opened")?.join(name))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
