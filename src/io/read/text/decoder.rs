//! Turns bytes into text, a chunk at a time.
//!
//! A byte-order mark, the caller or an XML declaration may name the encoding. Otherwise the bytes
//! are UTF-8 until some prove not to be; if all before them was ASCII, a legacy code page is
//! guessed from there on, and otherwise the file mixes encodings and is refused.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, Result};
use crate::base::message::{Hint, Message, message};

pub(crate) struct Decoder {
    decoder: encoding_rs::Decoder,
    /// Nothing named the encoding, and all the bytes so far were ASCII.
    undecided: bool,
    guessed: bool,
}

impl Decoder {
    /// A decoder for a file that starts with `magic`.
    pub(crate) fn new(magic: &[u8], asked: Option<&str>) -> Result<Self> {
        let by_name = |name: &str| {
            Encoding::for_label_no_replacement(name.replace("latin-", "latin").as_bytes()).ok_or_else(|| {
                Error::parameter("encoding", format!("{name:?} is unknown; try utf-8, windows-1252 or shift_jis"))
            })
        };
        let marked = Encoding::for_bom(magic).map(|(encoding, _)| encoding);
        let named =
            marked.or(asked.map(by_name).transpose()?).or_else(|| unmarked_utf16(magic)).or_else(|| declared(magic));
        Ok(Self {
            decoder: named.unwrap_or(UTF_8).new_decoder_with_bom_removal(),
            undecided: named.is_none(),
            guessed: false,
        })
    }

    /// The encoding's name, unless it is UTF-8.
    pub(crate) fn name(&self) -> Option<&'static str> {
        Some(self.decoder.encoding()).filter(|&encoding| encoding != UTF_8).map(Encoding::name)
    }

    pub(crate) fn is_guess(&self) -> bool {
        self.guessed
    }

    /// Appends the text of `bytes`. On failure `text` ends where the fault is.
    pub(crate) fn decode(&mut self, bytes: &[u8], last: bool, text: &mut String) -> Result<(), Message> {
        if self.undecided && !bytes.is_ascii() {
            self.undecided = false;
            if is_legacy(bytes, last) {
                self.decoder = guess(bytes, last).new_decoder_without_bom_handling();
                self.guessed = true;
            }
        }
        text.reserve(self.decoder.max_utf8_buffer_length_without_replacement(bytes.len()).expect("chunks are small"));
        match self.decoder.decode_to_string_without_replacement(bytes, text, last).0 {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(message![
                format!(
                    "the text is not valid {}: the file is cut short, mixes encodings, or needs ",
                    self.decoder.encoding().name()
                ),
                Hint::ENCODING
            ]),
        }
    }
}

/// Whether bytes that are not UTF-8 outnumber the characters that are: a legacy code page makes
/// valid sequences only by chance.
fn is_legacy(bytes: &[u8], last: bool) -> bool {
    let bytes = match std::str::from_utf8(bytes) {
        Ok(_) => return false,
        Err(error) if error.error_len().is_none() && !last => return false,
        Err(_) => bytes,
    };
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), invalid + chunk.invalid().len())
    });
    invalid > valid
}

fn guess(bytes: &[u8], last: bool) -> &'static Encoding {
    const ENOUGH: usize = 1 << 16;
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
    let sample = &bytes[start..bytes.len().min(start + ENOUGH)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, last && start + sample.len() == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few accents are too little for the detector, and Western European is by far the likeliest.
    let is_western = |text: &str| text.chars().all(|c| c.is_ascii() || matches!(c, '\u{a0}' | 'À'..='ÿ' | '–'..='…'));
    let accents = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let in_runs = sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if accents < 16 && !in_runs && is_western(&WINDOWS_1252.decode_without_bom_handling(sample).0) {
        return WINDOWS_1252;
    }
    guess
}

/// UTF-16 with no mark shows as a zero beside each ASCII character.
fn unmarked_utf16(magic: &[u8]) -> Option<&'static Encoding> {
    let units = magic.len() / 2;
    let zeros = |parity: usize| magic.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 2 > units && even * 16 <= odd => Some(UTF_16LE),
        (even, odd) if even * 2 > units && odd * 16 <= even => Some(UTF_16BE),
        _ => None,
    }
}

/// The legacy encoding that an XML declaration names. One that says UTF-8 or UTF-16 is often left
/// over from before the file was saved again, so the bytes decide.
fn declared(magic: &[u8]) -> Option<&'static Encoding> {
    let declaration = magic.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let encoding = Encoding::for_label_no_replacement(rest.split(|byte| b"\"'".contains(byte)).nth(1)?)?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}
