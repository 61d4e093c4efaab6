//! The words that read source text and make definitions during the build.

use std::collections::BTreeMap;

use escapade_fonts::cp437;

use crate::compiler::{Compiler, Native};
use crate::dictionary::{Action, Layer, Vocabulary};
use crate::error::{Cause, Outcome};
use crate::packing::pack;

/// The flags in a header's count byte; `kernel/dictionary.fth` has the layout.
const IMMEDIATE: u8 = 0x80;
const COMPILE_ONLY: u8 = 0x40;
/// Must agree with `THREAD` in `kernel/dictionary.fth`.
const THREADS: usize = 16;

pub(crate) const WORDS: &[(&str, Native)] = &[
    ("INCLUDE", |c| c.next_word().and_then(|f| c.include(f))),
    ("SCAFFOLD", |c| set(&mut c.layer, Layer::Scaffold)),
    ("IMAGE", |c| set(&mut c.layer, Layer::Image)),
    ("KERNEL-WORDS", |c| choose(c, Vocabulary::Kernel)),
    ("ASSEMBLER-WORDS", |c| choose(c, Vocabulary::Assembler)),
    ("HELPER-WORDS", |c| choose(c, Vocabulary::AssemblerHelpers)),
    ("ENVIRONMENT-WORDS", |c| choose(c, Vocabulary::Environment)),
    ("ASSEMBLE", |c| set(&mut c.assembling, true)),
    ("C;", |c| set(&mut c.assembling, false)),
    ("]", |c| set(&mut c.compiling, true)),
    ("RADIX", |c| c.pop().map(|base| c.base = base.into())),
    ("ORG", |c| c.pop().and_then(|at| c.set_top(at.into()))),
    ("LINK-HEADERS", link_headers),
    ("DOES-CALL", does_call),
    ("?FITS", fits),
    ("FORWARD", |c| c.next_word().map(|n| c.forwards.push(n))),
    ("NUCLEUS", nucleus),
    ("KEEP-HEADERS", keep_headers),
    ("SHARE-PHRASES", share_phrases),
    ("EQU", equate),
    ("HEADER", |c| header(c, Action::MachineCode)),
    ("CREATE", |c| define(c, Action::Variable, "DOVAR")),
    ("CONSTANT", constant),
    (":", colon),
    ("IMMEDIATE", immediate),
    ("COMPILE-ONLY", |c| flag_latest(c, COMPILE_ONLY)),
    ("'", |c| tick(c).and_then(|token| c.push(token))),
    (",\"", string),
    ("PACK-MESSAGES", pack_messages),
    ("GLYPHS,", glyphs),
    ("TEXT\"", |c| {
        until(c, "\"").and_then(|t| c.lay(t.as_bytes()))
    }),
];

pub(crate) const IMMEDIATE_WORDS: &[(&str, Native)] = &[
    ("(", |c| until(c, ")").map(drop)),
    ("\\", |c| until(c, "\n").map(drop)),
    ("\\G", |c| until(c, "\n").map(|_| c.documented = true)),
    ("[", |c| set(&mut c.compiling, false)),
    (";", semicolon),
    ("[COMPILE]", |c| tick(c).and_then(|token| c.lay_cell(token))),
    ("LAYS", lays),
    ("[IF]", |c| {
        if c.pop()? == 0 {
            skip_branch(c)
        } else {
            Ok(())
        }
    }),
    ("[ELSE]", skip_branch),
    ("[THEN]", |_| Ok(())),
];

fn set<T>(setting: &mut T, value: T) -> Outcome {
    *setting = value;
    Ok(())
}

fn choose(c: &mut Compiler, vocabulary: Vocabulary) -> Outcome {
    set(&mut c.vocabulary, vocabulary)
}

fn until<'a>(c: &mut Compiler<'a, '_>, delimiter: &'static str) -> Outcome<&'a str> {
    c.source()
        .until(delimiter)
        .ok_or(Cause::Unclosed(delimiter))
}

/// Skips past the `[ELSE]` or `[THEN]` that ends this branch of an `[IF]`.
fn skip_branch(c: &mut Compiler) -> Outcome {
    let mut nested = 0;
    loop {
        match c.source().next_word().ok_or(Cause::Unclosed("[THEN]"))? {
            "[ELSE]" | "[THEN]" if nested == 0 => return Ok(()),
            "[THEN]" => nested -= 1,
            "[IF]" => nested += 1,
            _ => {}
        }
    }
}

fn tick(c: &mut Compiler) -> Outcome<u16> {
    let name = c.next_word()?;
    Ok(c.resolve(name)?.value)
}

fn fits(c: &mut Compiler) -> Outcome {
    let (limit, end) = (c.pop()?, c.pop()?);
    if end > limit {
        return Err(Cause::PastLimit { end, limit });
    }
    Ok(())
}

/// Links each header into its word list, now that it is known which words are public.
fn link_headers(c: &mut Compiler) -> Outcome {
    for word in c.dictionary.image_words().copied().collect::<Vec<_>>() {
        let Some(header) = word.header else { continue };
        let list = c.resolve(match word.vocabulary {
            Vocabulary::Kernel if word.public => "FORTH-THREADS",
            Vocabulary::Assembler => "ASSEMBLER-THREADS",
            Vocabulary::Environment => "ENVIRONMENT-THREADS",
            _ => "INTERNAL-THREADS",
        })?;
        let hash = (usize::from(word.name.as_bytes()[0]) + word.name.len()) % THREADS;
        let thread = list.value + 2 * hash as u16;
        c.set_cell(header, c.cell(thread));
        c.set_cell(thread, header);
    }
    Ok(())
}

/// `GLYPHS, ( first end -- )` lays the CGA's shapes, for a BIOS to draw in the graphics modes: eight
/// bytes a character, with the leftmost dot in bit 7.
fn glyphs(c: &mut Compiler) -> Outcome {
    let (end, first) = (c.pop()?, c.pop()?);
    (first..end).try_for_each(|code| c.lay(&cp437::glyph(code as u8).map(u8::reverse_bits)))
}

fn does_call(c: &mut Compiler) -> Outcome {
    match c.layer {
        Layer::Image => c.run_target_word("DOES,"),
        Layer::Scaffold => Ok(()),
    }
}

/// Names a word that every target must supply, so that its glossary entry stands once.
fn nucleus(c: &mut Compiler) -> Outcome {
    let name = c.next_word()?;
    let word = c.dictionary.revisit(name);
    word.ok_or_else(|| Cause::Undefined(name.into()))?.public = std::mem::take(&mut c.documented);
    Ok(())
}

/// `KEEP-HEADERS names` lists, to the end of the line, internal words that the guest can look up.
fn keep_headers(c: &mut Compiler) -> Outcome {
    let names = until(c, "\n")?.split_whitespace();
    c.kept_headers.get_or_insert_default().extend(names);
    Ok(())
}

/// Lays a word for each common phrase. Its uses fill in the body.
fn share_phrases(c: &mut Compiler) -> Outcome {
    let mut tokens = BTreeMap::new();
    for phrase in c.assumed.shared_phrases.clone() {
        pad(c, "CODE-ALIGNED")?;
        tokens.insert(phrase, c.here());
        c.compile_named(phrase.code())?;
        c.lay_cell(0)?;
    }
    set(&mut c.phrases.tokens, Some(tokens))
}

fn equate(c: &mut Compiler) -> Outcome {
    let (name, value) = (c.next_word()?, c.pop()?);
    c.add_word(name, value, Action::Label, None).map(drop)
}

fn lay_counted(c: &mut Compiler, text: &str) -> Outcome {
    c.lay(&[u8::try_from(text.len()).map_err(|_| Cause::LongString)?])?;
    c.lay(text.as_bytes())
}

fn pad(c: &mut Compiler, rule: &str) -> Outcome {
    let padding = c.adjusted(c.here(), rule)?.wrapping_sub(c.here());
    c.lay(&vec![0; padding.into()])
}

fn needs_header(c: &Compiler, name: &str) -> bool {
    match c.vocabulary {
        Vocabulary::Kernel => {
            let is_public = c.documented || c.assumed.documented_later.contains(name);
            is_public || c.kept_headers.as_ref().is_none_or(|it| it.contains(name))
        }
        Vocabulary::Assembler | Vocabulary::Environment => true,
        Vocabulary::AssemblerHelpers => false,
    }
}

/// Lays a header, up to the code field.
fn header(c: &mut Compiler, action: Action) -> Outcome {
    let name = c.next_word()?;
    let start = c.top();
    let mut header = None;
    if c.layer == Layer::Image {
        pad(c, "ALIGNED")?;
        if needs_header(c, name) {
            header = Some(c.here());
            c.lay_cell(0)?;
            lay_counted(c, name)?;
        }
        pad(c, "CODE-ALIGNED")?;
    }
    c.assembling = false;
    if !c.add_word(name, c.here(), action, header)? {
        if !matches!(action, Action::Colon) {
            return Err(Cause::Redefined(name.into()));
        }
        c.overridden_from = Some(start);
    }
    Ok(())
}

fn define(c: &mut Compiler, action: Action, code: &str) -> Outcome {
    header(c, action)?;
    match c.layer {
        Layer::Image => c.compile_named(code),
        Layer::Scaffold => c.lay_cell(0),
    }
}

fn constant(c: &mut Compiler) -> Outcome {
    define(c, Action::Constant, "DOCON")?;
    c.pop().and_then(|value| c.lay_cell(value))
}

/// Left on the stack during a definition, so that an unpaired control word shows.
const OPEN_DEFINITION: u16 = 0xC010;

fn colon(c: &mut Compiler) -> Outcome {
    define(c, Action::Colon, "DOCOL")?;
    c.compiling = true;
    c.push(OPEN_DEFINITION)
}

fn semicolon(c: &mut Compiler) -> Outcome {
    if c.pop()? != OPEN_DEFINITION {
        return Err(Cause::Unbalanced);
    }
    c.compile_named("EXIT")?;
    c.compiling = false;
    c.overridden_from.take().map_or(Ok(()), |at| c.set_top(at))
}

fn flag_latest(c: &mut Compiler, flag: u8) -> Outcome {
    if let Some(header) = c.dictionary.latest().header {
        c.memory[usize::from(header) + 2] |= flag;
    }
    Ok(())
}

fn immediate(c: &mut Compiler) -> Outcome {
    c.dictionary.latest().immediate = true;
    flag_latest(c, IMMEDIATE)
}

fn string(c: &mut Compiler) -> Outcome {
    let text = until(c, "\"")?;
    lay_counted(c, text)?;
    pad(c, "ALIGNED")
}

/// `PACK-MESSAGES ( table -- pairs )` lays again, with shorter texts, the table that has just been
/// laid: a number and a string for each message, and then 0. The pairs of bytes follow it.
fn pack_messages(c: &mut Compiler) -> Outcome {
    let table = c.pop()?;
    let (mut numbers, mut texts, mut at) = (Vec::new(), Vec::new(), table);
    while c.cell(at) != 0 {
        let start = usize::from(at) + 3;
        let end = start + usize::from(c.memory[start - 1]);
        numbers.push(c.cell(at));
        texts.push(c.memory[start..end].to_vec());
        at = c.adjusted(end as u16, "ALIGNED")?;
    }
    let pairs = pack(&mut texts);
    let end = c.top();
    c.memory[table.into()..end].fill(0);
    c.set_top(table.into())?;
    for (number, text) in numbers.into_iter().zip(texts) {
        c.lay_cell(number)?;
        c.lay(&[text.len() as u8])?;
        c.lay(&text)?;
        pad(c, "ALIGNED")?;
    }
    c.lay_cell(0)?;
    c.push(c.here())?;
    c.lay(pairs.as_flattened())
}

/// `LAYS name` is `COMPILE name`, but finds the name in whichever layer is then being compiled.
fn lays(c: &mut Compiler) -> Outcome {
    let name = c.next_word()?;
    c.compile_named("(LAYS)")?;
    lay_counted(c, name)
}
