//! The AST as the host sends it. It is decoded only if the file may match, and otherwise goes back as it came.

use cbor4ii::core::dec::{Decode, Read, Reference};
use cbor4ii::core::enc::{Encode, Write};
use cbor4ii::core::error::{DecodeError, EncodeError};
use cbor4ii::core::types::{Array, Tag};
use cbor4ii::core::utils::SliceReader;
use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::Program;
use weftwork_swc_plugin::Tree;

pub struct Encoded {
    bytes: Vec<u8>,
    decoded: Option<Program>,
}

impl Encoded {
    /// A program is a tagged array that starts with its span.
    pub fn span(&mut self) -> Span {
        let mut reader = SliceReader::new(&self.bytes);
        let peeked =
            Tag::tag(&mut reader).and_then(|_| Array::len(&mut reader)).and_then(|_| Span::decode(&mut reader));
        peeked.ok().or_else(|| Some(self.program()?.span())).unwrap_or_default()
    }
}

impl Tree for Encoded {
    fn program(&mut self) -> Option<&mut Program> {
        if self.decoded.is_none() {
            self.decoded = Program::decode(&mut SliceReader::new(&self.bytes)).ok();
        }
        self.decoded.as_mut()
    }
}

impl<'de> Decode<'de> for Encoded {
    fn decode<R: Read<'de>>(reader: &mut R) -> Result<Self, DecodeError<R::Error>> {
        let (Reference::Long(bytes) | Reference::Short(bytes)) = reader.fill(usize::MAX)?;
        Ok(Self { bytes: bytes.to_vec(), decoded: None })
    }
}

impl Encode for Encoded {
    fn encode<W: Write>(&self, writer: &mut W) -> Result<(), EncodeError<W::Error>> {
        match &self.decoded {
            Some(program) => program.encode(writer),
            None => Ok(writer.push(&self.bytes)?),
        }
    }
}

impl Drop for Encoded {
    /// The host throws the whole instance away after this file.
    fn drop(&mut self) {
        std::mem::forget(self.decoded.take());
    }
}
