//! The names that the cross-compiler knows.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::error::{Cause, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layer {
    Scaffold,
    Image,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Vocabulary {
    /// In the guest, FORTH if the word has a glossary entry and INTERNALS if not.
    Kernel,
    Assembler,
    /// The assembler's own factors, which get no header.
    AssemblerHelpers,
    Environment,
}

/// What a word does when it runs during the build.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// Calls the Rust function with this index.
    Native(usize),
    Colon,
    Variable,
    Constant,
    /// Pushes its body's address, then runs the thread.
    Does(u16),
    /// A number that takes no room in the image. It has no execution token.
    Label,
    /// Only the target can run it.
    MachineCode,
}

#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub(crate) name: &'a str,
    /// The execution token, or a label's value.
    pub(crate) value: u16,
    pub(crate) action: Action,
    pub(crate) layer: Layer,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) header: Option<u16>,
    pub(crate) immediate: bool,
    pub(crate) public: bool,
    /// Defined by a target, so the kernel's definition gives way.
    pub(crate) overrides: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub(crate) value: u16,
    pub(crate) is_label: bool,
}

impl Word<'_> {
    pub(crate) fn symbol(&self) -> Symbol {
        Symbol {
            value: self.value,
            is_label: matches!(self.action, Action::Label),
        }
    }
}

/// The words that share a name: at most one in each vocabulary of each layer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Homonyms([[Option<u32>; 4]; 2]);

impl Homonyms {
    fn index(&self, layer: Layer, vocabulary: Vocabulary) -> Option<usize> {
        self.0[layer as usize][vocabulary as usize].map(|index| index as usize)
    }
}

/// FNV-1a, which for names this short is several times as fast as the standard hasher.
struct NameHasher(u64);

impl Default for NameHasher {
    fn default() -> Self {
        Self(0xCBF2_9CE4_8422_2325)
    }
}

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub(crate) struct Dictionary<'a> {
    words: Vec<Word<'a>>,
    by_name: HashMap<&'a str, Homonyms, BuildHasherDefault<NameHasher>>,
    /// For each address, 1 + the index of the word that runs for that execution token, or 0.
    by_token: Vec<u32>,
    latest: usize,
}

impl<'a> Dictionary<'a> {
    pub(crate) fn new() -> Self {
        Self {
            words: Vec::new(),
            by_name: HashMap::default(),
            by_token: vec![0; 0x1_0000],
            latest: 0,
        }
    }

    /// Adds a word, and returns false if a target has defined it already.
    pub(crate) fn add(&mut self, word: Word<'a>) -> Outcome<bool> {
        let homonyms = self.by_name.entry(word.name).or_default();
        if let Some(index) = homonyms.index(word.layer, word.vocabulary) {
            let earlier = &mut self.words[index];
            if word.overrides || !earlier.overrides {
                return Err(Cause::Redefined(word.name.into()));
            }
            earlier.public |= word.public;
            self.latest = index;
            return Ok(false);
        }
        self.latest = self.words.len();
        homonyms.0[word.layer as usize][word.vocabulary as usize] = Some(self.latest as u32);
        self.words.push(word);

        // An image's kernel word stands aside for its twin in the scaffold, whichever came first.
        let twins =
            [Layer::Image, Layer::Scaffold].map(|it| homonyms.index(it, Vocabulary::Kernel));
        self.bind(self.latest, self.latest);
        if let [Some(in_image), Some(in_scaffold)] = twins {
            self.bind(in_image, in_scaffold);
        }
        Ok(true)
    }

    /// Makes one word's execution token run another word.
    fn bind(&mut self, named: usize, running: usize) {
        let symbol = self.words[named].symbol();
        if !symbol.is_label {
            self.by_token[usize::from(symbol.value)] = running as u32 + 1;
        }
    }

    pub(crate) fn homonyms(&self, name: &str) -> Homonyms {
        self.by_name.get(name).copied().unwrap_or_default()
    }

    pub(crate) fn pick(
        &self,
        homonyms: &Homonyms,
        layer: Layer,
        vocabulary: Vocabulary,
    ) -> Option<&Word<'a>> {
        Some(&self.words[homonyms.index(layer, vocabulary)?])
    }

    /// The image's first word of this name, in any vocabulary.
    pub(crate) fn oldest(&self, name: &str) -> Option<&Word<'a>> {
        let in_image = self.homonyms(name).0[Layer::Image as usize];
        Some(&self.words[in_image.into_iter().flatten().min()? as usize])
    }

    /// The word that runs here for an execution token.
    pub(crate) fn runnable(&self, token: u16) -> Option<&Word<'a>> {
        let index = self.by_token[usize::from(token)].checked_sub(1)?;
        Some(&self.words[index as usize])
    }

    /// Makes a kernel word of the image the latest again.
    pub(crate) fn revisit(&mut self, name: &str) -> Option<&mut Word<'a>> {
        self.latest = self
            .homonyms(name)
            .index(Layer::Image, Vocabulary::Kernel)?;
        Some(self.latest())
    }

    pub(crate) fn latest(&mut self) -> &mut Word<'a> {
        &mut self.words[self.latest]
    }

    /// The image's words, in order of definition.
    pub(crate) fn image_words(&self) -> impl Iterator<Item = &Word<'a>> {
        self.words.iter().filter(|word| word.layer == Layer::Image)
    }
}
