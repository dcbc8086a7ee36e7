//! Writes the `mappings` of a source map. SWC's own builder wants a node for each, and most of the text has none here.

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Pairs of byte offsets: in the output, in ascending order, and in the source.
#[derive(Default)]
pub struct Marks(Vec<(usize, usize)>);

impl Marks {
    pub fn add(&mut self, output: usize, source: usize) {
        self.0.push((output, source));
    }

    /// For `code` that is copied: the start of each word, and each sign.
    pub fn add_tokens(&mut self, output: usize, source: usize, code: &str) {
        let mut is_in_word = false;
        for (n, byte) in code.bytes().enumerate() {
            let is_word = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..);
            if byte > b' ' && !(is_word && is_in_word) {
                self.add(output + n, source + n);
            }
            is_in_word = is_word;
        }
    }

    pub fn encode(&self, output: &str, source: &str) -> String {
        let (mut generated, mut original) = (Cursor::new(output), Cursor::new(source));
        let mut mappings = String::with_capacity(self.0.len() * 6);
        let (mut line, mut last) = (0, [0; 3]);
        for (n, &(to, from)) in self.0.iter().enumerate() {
            let ((to_line, to_column), (from_line, from_column)) = (generated.seek(to), original.seek(from));
            if to_line > line {
                (line..to_line).for_each(|_| mappings.push(';'));
                (line, last[0]) = (to_line, 0);
            } else if n > 0 {
                mappings.push(',');
            }
            for (now, before) in [(to_column, last[0]), (0, 0), (from_line, last[1]), (from_column, last[2])] {
                push_number(&mut mappings, now.abs_diff(before) << 1 | usize::from(now < before));
            }
            last = [to_column, from_line, from_column];
        }
        mappings
    }
}

/// Five bits to a digit, lowest first.
fn push_number(out: &mut String, mut rest: usize) {
    while rest > 31 {
        out.push(BASE64[rest & 31 | 32].into());
        rest >>= 5;
    }
    out.push(BASE64[rest].into());
}

/// Turns byte offsets into lines and UTF-16 columns. It is quickest for an offset near the last one.
struct Cursor<'t> {
    bytes: &'t [u8],
    line_starts: Vec<usize>,
    is_ascii: bool,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'t> Cursor<'t> {
    fn new(text: &'t str) -> Self {
        let (bytes, mut line_starts) = (text.as_bytes(), vec![0]);
        for (n, &byte) in bytes.iter().enumerate() {
            let ends_line = match byte {
                b'\n' => true,
                b'\r' => bytes.get(n + 1) != Some(&b'\n'),
                // U+2028 and U+2029
                0xa8 | 0xa9 => bytes[..n].ends_with(&[0xe2, 0x80]),
                _ => false,
            };
            if ends_line {
                line_starts.push(n + 1);
            }
        }
        Self { bytes, line_starts, is_ascii: text.is_ascii(), offset: 0, line: 0, column: 0 }
    }

    fn seek(&mut self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.bytes.len());
        if offset < self.line_starts[self.line] || self.line_starts.get(self.line + 1).is_some_and(|&it| offset >= it) {
            self.line = self.line_starts.partition_point(|&start| start <= offset) - 1;
            (self.offset, self.column) = (self.line_starts[self.line], 0);
        }
        self.column = match offset < self.offset {
            true => self.column - self.units(offset, self.offset),
            false => self.column + self.units(self.offset, offset),
        };
        self.offset = offset;
        (self.line, self.column)
    }

    fn units(&self, start: usize, end: usize) -> usize {
        let of_byte = |&byte: &u8| usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0);
        if self.is_ascii { end - start } else { self.bytes[start..end].iter().map(of_byte).sum() }
    }
}
