//! From bytes to text, a chunk at a time.

use std::cell::Cell;
use std::io::{Cursor, Read};
use std::rc::Rc;

use encoding_rs::{DecoderResult, Encoding};
use flate2::read::MultiGzDecoder;

use super::encoding;
use crate::job::Job;
use crate::{memory, Error, Result};

/// Small enough to stay in the processor's cache.
const CHUNK_BYTES: usize = 1 << 18;
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// Counts the bytes of the file itself, which tell the progress also when it is compressed.
struct Counted<R> {
    file: R,
    count: Rc<Cell<u64>>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = self.file.read(buffer)?;
        self.count.set(self.count.get() + len as u64);
        Ok(len)
    }
}

pub struct Decoder<'a> {
    job: &'a Job<'a>,
    source: Box<dyn Read + 'a>,
    bytes_read: Rc<Cell<u64>>,
    file_size: u64,
    /// Read, but not yet decoded.
    bytes: Vec<u8>,
    source_ended: bool,
    finished: bool,
    /// `None` for as long as the bytes are valid UTF-8 and nothing says otherwise.
    decoder: Option<encoding_rs::Decoder>,
    saw_beyond_ascii: bool,
    lines_decoded: usize,
}

impl<'a> Decoder<'a> {
    pub fn open(file: impl Read + 'a, file_size: u64, job: &'a Job<'a>) -> Result<Self> {
        let bytes_read = Rc::new(Cell::new(0));
        let mut file = Counted { file, count: Rc::clone(&bytes_read) };
        let mut mark = Vec::new();
        file.by_ref().take(GZIP_MARK.len() as u64).read_to_end(&mut mark)?;
        let is_compressed = mark == GZIP_MARK;
        let file = Cursor::new(mark).chain(file);
        let source: Box<dyn Read> =
            if is_compressed { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
        let mut this = Self {
            job,
            source,
            bytes_read,
            file_size,
            bytes: Vec::new(),
            source_ended: false,
            finished: false,
            decoder: None,
            saw_beyond_ascii: false,
            lines_decoded: 0,
        };
        this.read_chunk()?;
        let declared = encoding::declared(&this.bytes, job.options.encoding.as_deref())?;
        let is_binary = match declared {
            Some(encoding) => encoding::is_binary(encoding.decode(&this.bytes).0.as_bytes()),
            None => encoding::is_binary(&this.bytes),
        };
        if is_binary {
            return Err(encoding::binary_error());
        }
        this.decoder = declared.map(Encoding::new_decoder_with_bom_removal);
        Ok(this)
    }

    /// Appends more text. Returns false at the end of the file.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool> {
        if self.finished {
            return Ok(false);
        }
        let start = text.len();
        if self.decoder.is_none() {
            self.append_utf8(text)?;
        }
        if self.decoder.is_some() {
            self.append_decoded(text)?;
        }
        self.lines_decoded += count_lines(&text.as_bytes()[start..]);
        self.finished = self.source_ended;
        self.read_chunk()?;
        Ok(true)
    }

    fn read_chunk(&mut self) -> Result<()> {
        self.bytes.reserve(CHUNK_BYTES);
        let len = self.source.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut self.bytes)?;
        self.source_ended = len < CHUNK_BYTES;
        self.job.set_share_read(self.bytes_read.get() as f64 / self.file_size.max(1) as f64);
        self.job.worked(len)
    }

    /// Appends the bytes if they are UTF-8, and chooses a decoder for them if not.
    fn append_utf8(&mut self, text: &mut String) -> Result<()> {
        let valid = match std::str::from_utf8(&self.bytes) {
            Ok(valid) => valid,
            // The chunk ends within a character.
            Err(error) if error.error_len().is_none() && !self.source_ended => {
                std::str::from_utf8(&self.bytes[..error.valid_up_to()]).unwrap_or_default()
            }
            Err(error) => return self.choose_legacy(error.valid_up_to()),
        };
        self.saw_beyond_ascii |= !valid.is_ascii();
        memory::append(text, valid)?;
        self.bytes.drain(..valid.len());
        Ok(())
    }

    fn choose_legacy(&mut self, first_invalid: usize) -> Result<()> {
        let encoding = encoding::guess_legacy(&self.bytes);
        let is_utf8 = |line: &[u8]| !line.is_ascii() && std::str::from_utf8(line).is_ok();
        // In an encoding with several bytes to a character, a short line can be UTF-8 by chance.
        let has_utf8_lines = encoding.is_single_byte()
            && self.bytes.split(|&b| b == b'\n' || b == b'\r').any(is_utf8);
        if self.saw_beyond_ascii || has_utf8_lines {
            let line = self.lines_decoded + count_lines(&self.bytes[..first_invalid]) + 1;
            let message = "this line is not in UTF-8, as others are. Mend it, or give `encoding`.";
            return Err(Error::at(line, message));
        }
        self.job.chose(format!(
            "The text is not UTF-8, and was read as {}. If the labels look wrong, give `encoding`.",
            encoding.name()
        ));
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        Ok(())
    }

    fn append_decoded(&mut self, text: &mut String) -> Result<()> {
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let room = decoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        let room = room.unwrap_or(usize::MAX);
        text.try_reserve(room).map_err(|_| memory::lacking::<u8>(room))?;
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.bytes, text, self.source_ended);
        self.bytes.clear();
        if result != DecoderResult::InputEmpty {
            let name = decoder.encoding().name();
            return Err(Error::in_file(format!("it is not text in {name}. Give its `encoding`.")));
        }
        Ok(())
    }
}

fn count_lines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
