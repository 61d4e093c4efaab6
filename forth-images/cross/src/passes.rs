//! A whole compilation: passes over the source, until the forward references settle.

use crate::compiler::{Assumptions, Compiler, Forwards, Reader};
use crate::dictionary::{Action, Vocabulary, Word};
use crate::error::{Cause, Error, Outcome};
use crate::{directives, primitives};

const MOST_PASSES: usize = 16;

/// An image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compiled {
    /// The address of the first byte.
    pub origin: u16,
    /// The contents.
    pub bytes: Vec<u8>,
    /// Each label's value and each word's execution token, in order of definition.
    pub symbols: Vec<(String, u16)>,
    /// The execution token of each internal word that has no header, and of each shared phrase.
    pub headerless: Vec<(String, u16)>,
}

impl Compiled {
    /// The value of a label, or the execution token of a word.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        let found = self.symbols.iter().find(|(known, _)| known == name);
        found.map(|&(_, value)| value)
    }
}

/// Compiles `file`. `read` gives its text, and that of each name after an `INCLUDE`.
///
/// The image must keep clear of $9000-$BFFF, where the scaffold is.
pub fn compile<'a>(file: &str, read: impl Fn(&str) -> Option<&'a str>) -> Result<Compiled, Error> {
    compile_with_scaffold(file, read, 0x9000)
}

/// Like [`compile`], with the scaffold in the 12 KB from another address.
pub fn compile_with_scaffold<'a>(
    file: &str,
    read: impl Fn(&str) -> Option<&'a str>,
    scaffold: u16,
) -> Result<Compiled, Error> {
    let read: &Reader = &|name| read(name);
    let unplaced = |cause| Error {
        file: file.to_owned(),
        line: None,
        cause,
    };
    let mut assumed = Assumptions::default();
    for _ in 0..MOST_PASSES {
        let mut compiler = Compiler::new(read, scaffold, assumed);
        pass(&mut compiler, file).map_err(|cause| match compiler.sources.last() {
            Some(source) => Error {
                file: source.name.to_owned(),
                line: Some(source.line()),
                cause,
            },
            None => unplaced(cause),
        })?;
        let words = compiler.dictionary.image_words();
        let documented_later = words.filter(|word| word.public && word.overrides);
        assumed = Assumptions {
            forwards: forward_values(&compiler).map_err(unplaced)?,
            documented_later: documented_later.map(|word| word.name).collect(),
            shared_phrases: compiler.phrases.worth_sharing(),
        };
        if assumed == compiler.assumed {
            return finish(&compiler).map_err(unplaced);
        }
    }
    Err(unplaced(Cause::Unsettled))
}

fn pass<'a>(c: &mut Compiler<'a, '_>, file: &'a str) -> Outcome {
    let plain = primitives::WORDS.iter().chain(directives::WORDS);
    let plain = plain.map(|word| (word, false));
    let immediate = directives::IMMEDIATE_WORDS.iter().map(|word| (word, true));
    for (&(name, native), immediate) in plain.chain(immediate) {
        c.add_word(name, c.here(), Action::Native(c.natives.len()), None)?;
        c.natives.push(native);
        c.dictionary.latest().immediate = immediate;
        c.lay_cell(0)?;
    }
    c.interpret("scaffold.fth", include_str!("scaffold.fth"))?;
    c.include(file)
}

fn forward_values<'a>(c: &Compiler<'a, '_>) -> Outcome<Forwards<'a>> {
    let value = |&name| match c.dictionary.oldest(name) {
        Some(word) => Ok((name, word.symbol())),
        None => Err(Cause::NeverDefined(name.into())),
    };
    c.forwards.iter().map(value).collect()
}

fn finish(c: &Compiler) -> Outcome<Compiled> {
    let origin = c.origin.filter(|&origin| origin <= c.image_top);
    let origin = origin.ok_or(Cause::NoOrigin)?;
    let words = || c.dictionary.image_words();
    let entry = |word: &Word| (word.name.into(), word.value);
    let is_headerless = |word: &&Word| {
        let is_helper = word.vocabulary == Vocabulary::AssemblerHelpers;
        word.header.is_none() && !word.symbol().is_label && !is_helper
    };
    let phrases = c.phrases.tokens.iter().flatten();
    let phrases = phrases.map(|(phrase, &token)| (phrase.text(), token));
    Ok(Compiled {
        origin: origin as u16,
        bytes: c.memory[origin..c.image_top].to_vec(),
        symbols: words().map(entry).collect(),
        headerless: words()
            .filter(is_headerless)
            .map(entry)
            .chain(phrases)
            .collect(),
    })
}
