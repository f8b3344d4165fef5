//! Sentences for the user that point to options, without saying how an option is spelt.
//!
//! The library builds a [`Message`] from text and [`Hint`]s:
//! `message!["the cells are in doubt; pass ", Hint::DELIMITER.word("tab")]`. The command line words
//! that hint as a flag and Python as a keyword. A new option needs only a constant on [`Hint`].

use std::fmt;

/// An option that would settle a doubt, with any value to give it.
///
/// It displays in the library's own words, as `` `min_score` `` or `` `columns = 2,3` ``.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hint {
    /// The option's name, in lower case with hyphens, as in [`Error::Parameter`](crate::Error::Parameter).
    pub option: &'static str,
    /// What to set it to, if the message says.
    pub value: Option<HintValue>,
}

/// What a [`Hint`] suggests setting its option to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum HintValue {
    /// A switch, turned on or off.
    Switch(bool),
    /// A name, such as that of a format or a delimiter.
    Word(String),
    /// A number.
    Number(f64),
    /// Two columns, numbered from 1.
    Columns([usize; 2]),
}

impl Hint {
    pub(crate) const COLUMNS: Self = Self::new("columns");
    pub(crate) const COMMENT: Self = Self::new("comment");
    pub(crate) const DATE_ORDER: Self = Self::new("date-order");
    pub(crate) const DECIMAL: Self = Self::new("decimal");
    pub(crate) const DELIMITER: Self = Self::new("delimiter");
    pub(crate) const DIRECTED: Self = Self::switch("directed", true);
    pub(crate) const ENCODING: Self = Self::new("encoding");
    pub(crate) const FORMAT: Self = Self::new("format");
    pub(crate) const HEADER: Self = Self::switch("header", true);
    pub(crate) const KNOWN: Self = Self::new("known");
    pub(crate) const LABELS: Self = Self::new("labels");
    pub(crate) const MIN_SCORE: Self = Self::new("min-score");
    pub(crate) const MISSING: Self = Self::new("missing");
    pub(crate) const NO_HEADER: Self = Self::switch("header", false);
    pub(crate) const NO_QUOTES: Self = Self::switch("no-quotes", true);
    pub(crate) const OLDER: Self = Self::new("older");
    pub(crate) const SCORE_COLUMN: Self = Self::new("score-column");
    pub(crate) const SHEET: Self = Self::new("sheet");
    pub(crate) const SPLIT: Self = Self::new("split");
    pub(crate) const STRICT: Self = Self::switch("strict", true);

    pub(crate) const fn new(option: &'static str) -> Self {
        Self { option, value: None }
    }

    const fn switch(option: &'static str, is_on: bool) -> Self {
        Self { option, value: Some(HintValue::Switch(is_on)) }
    }

    /// The two columns with these indices, which count from 0.
    pub(crate) fn columns(indices: [usize; 2]) -> Self {
        Self { value: Some(HintValue::Columns(indices.map(|index| index + 1))), ..Self::COLUMNS }
    }

    pub(crate) fn word(self, word: impl AsRef<str>) -> Self {
        Self { value: Some(HintValue::Word(printable(word.as_ref()))), ..self }
    }

    pub(crate) fn number(self, number: f64) -> Self {
        Self { value: Some(HintValue::Number(number)), ..self }
    }

    /// Whether the option is one that each table has for itself. A front end that reads several
    /// tables in one call must say whose it means.
    pub fn is_of_one_table(&self) -> bool {
        ["columns", "header", "no-header", "delimiter", "no-quotes", "sheet", "encoding", "decimal"]
            .contains(&self.option)
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.option.replace('-', "_");
        match &self.value {
            None => write!(formatter, "`{field}`"),
            Some(value) => write!(formatter, "`{field} = {value}`"),
        }
    }
}

impl fmt::Display for HintValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(is_on) => is_on.fmt(formatter),
            Self::Word(word) => word.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
            Self::Columns([first, second]) => write!(formatter, "{first},{second}"),
        }
    }
}

/// A sentence for the user, with a [`Hint`] wherever it points to an option.
///
/// It holds no control characters, so a file cannot use it to reach the terminal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq)]
enum Part {
    Text(String),
    Hint(Hint),
}

impl Message {
    /// The sentence, with each hint as `word` spells it.
    pub fn worded(&self, word: impl Fn(&Hint) -> String) -> String {
        let spell = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Hint(hint) => word(hint),
        };
        self.0.iter().map(spell).collect()
    }

    /// The options that it points to, the likeliest first.
    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.0.iter().filter_map(|part| if let Part::Hint(hint) = part { Some(hint) } else { None })
    }

    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

/// Joins text, hints and other messages into a [`Message`].
macro_rules! message {
    ($($part:expr),+ $(,)?) => { $crate::base::message::Message::default()$(.and($part))+ };
}
pub(crate) use message;

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Hint::to_string))
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        Self(vec![Part::Text(printable(text))])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Hint> for Message {
    fn from(hint: Hint) -> Self {
        Self(vec![Part::Hint(hint)])
    }
}

/// The text with escapes for its control characters, and for those that reorder what follows them.
pub(crate) fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            printable.extend(character.escape_default());
        } else {
            printable.push(character);
        }
    }
    printable
}
