//! The cross-compiler's state: its sources, stacks and memory.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::dictionary::{Action, Dictionary, Layer, Symbol, Vocabulary, Word};
use crate::error::{Cause, Outcome};
use crate::phrases::{Phrase, Phrases};
use crate::source::Source;

const MEMORY_SIZE: usize = 0x1_0000;
const SCAFFOLD_SIZE: usize = 0x3000;

/// Gives the text of a file.
pub(crate) type Reader<'a, 'r> = dyn Fn(&str) -> Option<&'a str> + 'r;
/// A word that is written in Rust.
pub(crate) type Native = fn(&mut Compiler) -> Outcome;
/// The values of the names that are declared `FORWARD`.
pub(crate) type Forwards<'a> = BTreeMap<&'a str, Symbol>;

/// What a pass must know before it gets there, and so takes from the pass before.
#[derive(Default, PartialEq)]
pub(crate) struct Assumptions<'a> {
    pub(crate) forwards: Forwards<'a>,
    /// The public words whose glossary entries come after their definitions.
    pub(crate) documented_later: BTreeSet<&'a str>,
    pub(crate) shared_phrases: Vec<Phrase<'a>>,
}

pub(crate) struct Compiler<'a, 'r> {
    pub(crate) read: &'r Reader<'a, 'r>,
    /// The files being read, innermost last.
    pub(crate) sources: Vec<Source<'a>>,
    pub(crate) dictionary: Dictionary<'a>,
    pub(crate) natives: Vec<Native>,
    pub(crate) forwards: Vec<&'a str>,
    pub(crate) assumed: Assumptions<'a>,
    /// The internal words that get a header. All do, until there is such a list.
    pub(crate) kept_headers: Option<BTreeSet<&'a str>>,
    pub(crate) phrases: Phrases<'a>,

    pub(crate) memory: Vec<u8>,
    pub(crate) stack: Vec<u16>,
    pub(crate) returns: Vec<u16>,
    /// The interpreter pointer; 0 when no thread is running.
    pub(crate) ip: u16,

    pub(crate) layer: Layer,
    pub(crate) vocabulary: Vocabulary,
    scaffold: Range<usize>,
    scaffold_top: usize,
    pub(crate) image_top: usize,
    pub(crate) origin: Option<usize>,
    pub(crate) base: u32,
    pub(crate) compiling: bool,
    pub(crate) assembling: bool,
    /// A glossary entry has been read, and waits for its word.
    pub(crate) documented: bool,
    /// Where the open definition began, if it is overridden and will be dropped.
    pub(crate) overridden_from: Option<usize>,
}

impl<'a, 'r> Compiler<'a, 'r> {
    pub(crate) fn new(read: &'r Reader<'a, 'r>, scaffold: u16, assumed: Assumptions<'a>) -> Self {
        let scaffold = usize::from(scaffold);
        Self {
            read,
            sources: Vec::new(),
            dictionary: Dictionary::new(),
            natives: Vec::new(),
            forwards: Vec::new(),
            assumed,
            kept_headers: None,
            phrases: Phrases::default(),
            memory: vec![0; MEMORY_SIZE],
            stack: Vec::new(),
            returns: Vec::new(),
            ip: 0,
            layer: Layer::Scaffold,
            vocabulary: Vocabulary::Kernel,
            scaffold: scaffold..MEMORY_SIZE.min(scaffold + SCAFFOLD_SIZE),
            scaffold_top: scaffold,
            image_top: 0,
            origin: None,
            base: 10,
            compiling: false,
            assembling: false,
            documented: false,
            overridden_from: None,
        }
    }

    pub(crate) fn source(&mut self) -> &mut Source<'a> {
        self.sources.last_mut().expect("words run only in a file")
    }

    pub(crate) fn next_word(&mut self) -> Outcome<&'a str> {
        self.source().next_word().ok_or(Cause::MissingName)
    }

    pub(crate) fn add_word(
        &mut self,
        name: &'a str,
        value: u16,
        action: Action,
        header: Option<u16>,
    ) -> Outcome<bool> {
        let file = self.sources.last().map(|source| source.name);
        self.dictionary.add(Word {
            name,
            value,
            action,
            layer: self.layer,
            vocabulary: self.vocabulary,
            header,
            immediate: false,
            public: std::mem::take(&mut self.documented),
            overrides: file.is_some_and(|file| !file.starts_with("kernel/")),
        })
    }

    pub(crate) fn push(&mut self, value: u16) -> Outcome {
        self.stack.push(value);
        Ok(())
    }

    pub(crate) fn pop(&mut self) -> Outcome<u16> {
        self.stack.pop().ok_or(Cause::StackEmpty)
    }

    pub(crate) fn cell(&self, address: u16) -> u16 {
        let byte = |address: u16| self.memory[usize::from(address)];
        u16::from_le_bytes([byte(address), byte(address.wrapping_add(1))])
    }

    pub(crate) fn set_cell(&mut self, address: u16, value: u16) {
        let [low, high] = value.to_le_bytes();
        self.memory[usize::from(address)] = low;
        self.memory[usize::from(address.wrapping_add(1))] = high;
    }

    pub(crate) fn inline_cell(&mut self) -> u16 {
        self.ip += 2;
        self.cell(self.ip - 2)
    }

    pub(crate) fn top(&self) -> usize {
        match self.layer {
            Layer::Scaffold => self.scaffold_top,
            Layer::Image => self.image_top,
        }
    }

    pub(crate) fn here(&self) -> u16 {
        self.top() as u16
    }

    pub(crate) fn set_top(&mut self, top: usize) -> Outcome {
        let in_scaffold = self.layer == Layer::Scaffold;
        if top > MEMORY_SIZE || self.scaffold.contains(&top) != in_scaffold {
            return Err(match self.layer {
                Layer::Scaffold => Cause::ScaffoldFull,
                Layer::Image => Cause::ImageFull,
            });
        }
        if in_scaffold {
            self.scaffold_top = top;
        } else {
            self.origin.get_or_insert(top);
            self.image_top = top;
        }
        Ok(())
    }

    pub(crate) fn lay(&mut self, bytes: &[u8]) -> Outcome {
        let start = self.top();
        self.set_top(start + bytes.len())?;
        self.memory[start..start + bytes.len()].copy_from_slice(bytes);
        Ok(())
    }

    pub(crate) fn lay_cell(&mut self, value: u16) -> Outcome {
        self.lay(&value.to_le_bytes())
    }
}
