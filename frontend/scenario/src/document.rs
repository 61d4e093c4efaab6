//! The text of a scenario file, and the places in it.

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use escapade_machines::syntax;
use escapade_session::internal::{read_ron, visible};
use escapade_session::{FileSystem, IoError};
use ron::value::RawValue;
use serde::Deserialize;

use crate::error::ScenarioError;

const MAX_BYTES: usize = 64 << 20;
const NAMES: &str = r#"`File("a.fth")`, `Output("3 ")` or `at: 0x400`"#;

/// A range of a document's bytes.
pub(crate) type Span = Range<usize>;

pub struct Document {
    pub path: PathBuf,
    /// Each CR LF is an LF here, so that a string means the same however the file was checked out.
    pub text: String,
    /// The offset in the text of each LF that had a CR before it.
    pub(crate) crlf: Vec<usize>,
    /// The file system that holds the document and the files that it names.
    pub(crate) files: Arc<dyn FileSystem>,
}

impl Document {
    pub fn read(files: Arc<dyn FileSystem>, path: &Path) -> Result<Self, IoError> {
        let (text, path) = (read_ron(&*files, path, MAX_BYTES)?, path.into());
        let crlf = text.match_indices("\r\n").enumerate();
        Ok(Self {
            path,
            crlf: crlf
                .map(|(earlier, (offset, _))| offset - earlier)
                .collect(),
            text: text.replace("\r\n", "\n"),
            files,
        })
    }

    /// Whether the file holds one scenario, as a recording does.
    pub fn is_one_scenario(&self) -> bool {
        self.split_name(&self.body()).0 == "Scenario"
    }

    fn name(&self) -> String {
        visible(&self.path.to_string_lossy())
    }

    /// What the paths in the document are relative to.
    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The whole value, from its first word on.
    pub(crate) fn body(&self) -> Span {
        self.skip_comments(0)..self.text.len()
    }

    /// The first offset from this one on that is neither blank nor in a comment.
    pub(crate) fn skip_comments(&self, offset: usize) -> usize {
        let mut rest = self.text[offset..].trim_start();
        while let Some(after) = after_comment(rest) {
            rest = after.trim_start();
        }
        self.text.len() - rest.len()
    }

    /// The name before a span's opening bracket, and the rest of the span.
    pub(crate) fn split_name(&self, span: &Span) -> (&str, Span) {
        let text = &self.text[span.clone()];
        let length = text.find(|it: char| !it.is_alphanumeric());
        let length = length.unwrap_or(text.len());
        (&text[..length], span.start + length..span.end)
    }

    /// Where a raw value that borrows from the text lies in it.
    pub(crate) fn span(&self, raw: &RawValue) -> Span {
        syntax::part(&self.text, raw)
    }

    pub(crate) fn parse<'a, T: Deserialize<'a>>(&'a self, span: &Span) -> Result<T, ScenarioError> {
        let parsed = syntax::parse(&self.text, span.clone(), NAMES);
        parsed.map_err(|(offset, cause)| self.fault(&(offset..offset), cause))
    }

    pub(crate) fn fault(&self, span: &Span, cause: impl Display) -> ScenarioError {
        let (line, column) = syntax::place(&self.text, span.start);
        ScenarioError::Invalid(format!("{}:{line}:{column}: {cause}", self.name()))
    }

    /// A span's place, as `FILE:LINE`.
    pub(crate) fn place(&self, span: &Span) -> String {
        let (line, _) = syntax::place(&self.text, span.start);
        format!("{}:{line}", self.name())
    }

    /// The blanks at the start of a span's line.
    pub(crate) fn indent(&self, span: &Span) -> &str {
        let before = &self.text[..span.start];
        let line = before.rsplit('\n').next().unwrap_or_default();
        &line[..line.len() - line.trim_start().len()]
    }
}

/// What follows a comment or an attribute, if the text starts with one. Block comments nest.
fn after_comment(text: &str) -> Option<&str> {
    let after = |end| text.split_once(end).unwrap_or_default().1;
    match text.get(..2)? {
        "//" => Some(after('\n')),
        "#!" => Some(after(']')),
        "/*" => Some(after_block_comment(&text[2..]).unwrap_or_default()),
        _ => None,
    }
}

fn after_block_comment(mut rest: &str) -> Option<&str> {
    let mut depth = 1;
    while depth > 0 {
        let inside;
        (inside, rest) = rest.split_once("*/")?;
        depth = depth + inside.matches("/*").count() - 1;
    }
    Some(rest)
}
