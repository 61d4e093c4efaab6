//! One source file, read word by word.

pub(crate) struct Source<'a> {
    pub(crate) name: &'a str,
    text: &'a str,
    position: usize,
}

impl<'a> Source<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            position: 0,
        }
    }

    pub(crate) fn next_word(&mut self) -> Option<&'a str> {
        let rest = self.text[self.position..].trim_ascii_start();
        let length = rest.bytes().position(|byte| byte.is_ascii_whitespace());
        let word = &rest[..length.unwrap_or(rest.len())];
        if word.is_empty() {
            return None;
        }
        self.position = self.text.len() - rest.len() + word.len();
        Some(word)
    }

    pub(crate) fn peek_word(&self) -> Option<&'a str> {
        self.text[self.position..].split_ascii_whitespace().next()
    }

    /// The text between the blank that ended the last word and `delimiter`.
    pub(crate) fn until(&mut self, delimiter: &str) -> Option<&'a str> {
        let rest = &self.text[self.position..];
        let length = rest.find(delimiter.chars().next()?)?;
        self.position += length + 1;
        Some(rest.get(1..length).unwrap_or_default())
    }

    pub(crate) fn line(&self) -> usize {
        self.text[..self.position].matches('\n').count() + 1
    }
}
