//! Reading inputs, and writing outputs whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use crate::MAX_INPUT_BYTES;
use tempfile::NamedTempFile;

use super::failure::{Failure, Outcome};
use super::interrupt::{Delay, Interruptible};
use super::report::shown;

/// Writes a file's bytes, as often as it is asked.
pub type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(input: &Path) -> String {
    if is_standard(input) { "standard input".to_owned() } else { shown(input) }
}

pub fn read(input: &Path) -> Outcome<Vec<u8>> {
    let fault = |error| Failure::io(Path::new(&name_of(input)), "read it", &error);
    let (mut source, size): (Box<dyn Read>, u64) = match is_standard(input) {
        true => (Box::new(io::stdin().lock()), 0),
        false => File::open(input)
            .and_then(|file| Ok((file.metadata()?.len(), file)))
            .map(|(size, file)| (Box::new(file) as _, size))
            .map_err(fault)?,
    };
    let too_large =
        || Failure::Run(format!("{}: the input is larger than the limit of 1 GiB; split it", name_of(input)));
    if size > MAX_INPUT_BYTES as u64 {
        return Err(too_large());
    }
    // Grown by hand, since doubling would ask for 2 GiB before the limit is seen to be passed.
    let (mut bytes, mut room) = (Vec::new(), (size as usize + 1).max(1 << 16));
    while bytes.len() <= MAX_INPUT_BYTES {
        room = room.min(MAX_INPUT_BYTES + 1 - bytes.len());
        bytes.try_reserve_exact(room).map_err(io::Error::from).map_err(fault)?;
        if source.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(fault)? < room {
            return Ok(bytes);
        }
        room = bytes.len();
    }
    Err(too_large())
}

/// A settings file, which Windows editors may have saved with a mark.
pub fn read_text(file: &Path) -> Outcome<String> {
    let bytes = read(file)?;
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(&bytes);
    if is_damaged {
        Err(Failure::Run(format!("{}: this is not UTF-8 text; save it as UTF-8", shown(file))))
    } else {
        Ok(text.into_owned())
    }
}

pub fn print(bytes: &[u8]) -> Outcome {
    write_all(&[(Path::new("-"), &|sink| sink.write_all(bytes))])
}

/// Whether the file already holds the content.
pub fn holds(path: &Path, content: Content) -> bool {
    struct Compare(BufReader<File>);
    impl Write for Compare {
        fn write(&mut self, new: &[u8]) -> io::Result<usize> {
            let old = self.0.fill_buf()?;
            let length = old.len().min(new.len());
            let same = if old[..length] == new[..length] { length } else { 0 };
            self.0.consume(same);
            Ok(same)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    path.is_file()
        && File::open(path)
            .map(|file| Compare(BufReader::with_capacity(1 << 16, file)))
            .is_ok_and(|mut old| content(&mut old).is_ok() && old.0.fill_buf().is_ok_and(<[u8]>::is_empty))
}

/// Replaces no file until all are written beside their places. A file that would not change is not touched.
pub fn write_all(outputs: &[(&Path, Content)]) -> Outcome {
    let is_stream = |path: &Path| {
        is_standard(path) || fs::metadata(path).is_ok_and(|kind| !kind.is_file() && !kind.is_dir())
    };
    let is_new = |(path, content): &(&Path, Content)| !is_stream(path) && !holds(path, content);
    let files: Vec<_> = outputs.iter().copied().filter(is_new).collect();
    if !files.is_empty() {
        let _delay = Delay::new();
        replace(&files)?;
    }
    for &(path, content) in outputs.iter().filter(|(path, _)| is_stream(path)) {
        let send = |mut sink: Box<dyn Write>| content(&mut sink).and_then(|()| sink.flush());
        let sent = match is_standard(path) {
            true => standard_output().and_then(send),
            false => File::options().write(true).open(path).and_then(|device| send(Box::new(device))),
        };
        if let Some(error) = sent.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            return Err(Failure::io(
                if is_standard(path) { Path::new("standard output") } else { path },
                "write it",
                &error,
            ));
        }
    }
    Ok(())
}

fn replace(files: &[(&Path, Content)]) -> Outcome {
    let mut staged = Vec::new();
    for &(path, content) in files {
        staged.push((path, stage(path, content).map_err(|error| Failure::io(path, "write it", &error))?));
    }
    for (path, (file, target)) in staged {
        file.persist(target).map_err(|failed| Failure::io(path, "replace it", &failed.error))?;
    }
    Ok(())
}

/// Where it can, without the standard library's search of every byte for line ends.
fn standard_output() -> io::Result<Box<dyn Write>> {
    #[cfg(unix)]
    return Ok(Box::new(File::from(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?)));
    #[cfg(not(unix))]
    return Ok(Box::new(io::stdout().lock()));
}

fn stage(path: &Path, content: Content) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = resolved(path);
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if old.is_dir() => {
            return Err(io::Error::other("it is a folder; name a file, or use --out-dir"));
        }
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other("its folder does not exist"));
    }
    // Opened as any new file is, so that it gets the usual permissions.
    let mut file =
        tempfile::Builder::new().prefix(".fairline-").make_in(folder, |name| File::create_new(name))?;
    content(&mut Interruptible(file.as_file_mut()))?;
    old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
    Ok((file, target))
}

/// The file that a path means, through links, whether or not it exists yet.
pub fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_real_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    absolute.canonicalize().ok().or_else(in_real_folder).unwrap_or(absolute)
}
