//! Bytes that can be read twice: first to detect their schema, and then in full.

use std::cell::Cell;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

use zip::ZipArchive;
use zip::result::ZipResult;

pub(crate) trait Stream: Read + Seek {}

impl<T: Read + Seek> Stream for T {}

type Zip<'a> = ZipArchive<BufReader<Counted<'a>>>;

pub(crate) enum Source<'a> {
    Seekable(Box<dyn Stream + 'a>),
    /// A stream that cannot go back, with what detection has taken from it.
    Pipe(Box<dyn Stream + 'a>, Vec<u8>),
    /// A zip whose directory has been read, with the count of its stream.
    Zip(Zip<'a>, Rc<Cell<u64>>),
    /// Opened only while it is read, because a folder may hold more files than a program may keep open.
    #[cfg(not(target_arch = "wasm32"))]
    Path(std::path::PathBuf),
}

impl<'a> Source<'a> {
    pub fn new(mut stream: impl Stream + 'a) -> Self {
        match stream.seek(SeekFrom::Start(0)) {
            Ok(0) => Source::Seekable(Box::new(stream)),
            _ => Source::Pipe(Box::new(stream), Vec::new()),
        }
    }

    pub fn size(&mut self) -> u64 {
        self.start(false).and_then(|mut stream| stream.seek(SeekFrom::End(0))).unwrap_or(0)
    }

    /// The source as a zip.
    pub fn zip(&mut self) -> ZipResult<(&mut Zip<'a>, &Rc<Cell<u64>>)> {
        let stream: Box<dyn Stream> = match self {
            Source::Zip(archive, count) => return Ok((archive, count)),
            Source::Seekable(stream) | Source::Pipe(stream, _) => std::mem::replace(stream, Box::new(io::empty())),
            #[cfg(not(target_arch = "wasm32"))]
            Source::Path(path) => Box::new(std::fs::File::open(path)?),
        };
        let count = Rc::default();
        *self = Source::Zip(ZipArchive::new(BufReader::new(Counted(stream, Rc::clone(&count))))?, count);
        self.zip()
    }

    /// The bytes from their start. A pipe keeps what is read from it, unless this `is_last` reading.
    pub fn start(&mut self, is_last: bool) -> io::Result<Box<dyn Stream + '_>> {
        Ok(match self {
            Source::Seekable(stream) => {
                stream.rewind()?;
                Box::new(stream)
            }
            Source::Zip(..) => return Err(io::Error::other("it is a zip")),
            Source::Pipe(rest, taken) => Box::new(Replay { taken: Cursor::new(taken), rest, is_last }),
            #[cfg(not(target_arch = "wasm32"))]
            Source::Path(path) => Box::new(std::fs::File::open(path)?),
        })
    }
}

/// A stream that counts the bytes that are read from it.
pub(crate) struct Counted<'a>(pub Box<dyn Stream + 'a>, pub Rc<Cell<u64>>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&length| self.1.update(|count| count + length as u64))
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

struct Replay<'a> {
    taken: Cursor<&'a mut Vec<u8>>,
    rest: &'a mut dyn Stream,
    is_last: bool,
}

impl Read for Replay<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let length @ 1.. = self.taken.read(buffer)? {
            return Ok(length);
        }
        let length = self.rest.read(buffer)?;
        if !self.is_last {
            io::Write::write_all(&mut self.taken, &buffer[..length])?;
        }
        Ok(length)
    }
}

impl Seek for Replay<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.rest.seek(position)
    }
}
