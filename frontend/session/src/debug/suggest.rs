//! What an undefined word may have been meant to be.

use escapade_forth_images::LIBRARIES;

/// What a scanner reads, and what was printed.
const MISREADINGS: [(char, &str); 9] = [
    ('O', "@0"),
    ('0', "@O"),
    ('A', "@"),
    ('I', "!1L"),
    ('L', "!1I"),
    ('1', "!IL"),
    ('|', "!I1"),
    ('5', "S"),
    ('S', "5"),
];
/// Words that parse, so that anything may follow them.
const OPENERS: [&str; 7] = ["ABORT\"", ".\"", "S\"", ".(", "(", "\\", ":"];

/// What may have been meant by `word`, given the word before it and the names that are defined.
pub(crate) fn suggestion(word: &str, previous: &str, names: &[String]) -> Option<String> {
    let known = |text: &str| names.iter().find(|it| it.eq_ignore_ascii_case(text));
    if names.is_empty() || known(word).is_some() {
        return None;
    }
    if let Some(library) = library_with(word) {
        return Some(format!("`REQUIRE {library}` defines it"));
    }
    let is_number = |text: &str| text.parse::<i32>().is_ok();
    let valid = |text: &str| {
        known(text)
            .cloned()
            .or_else(|| is_number(text).then(|| text.into()))
    };
    let joined = known(&format!("{previous}{word}"));
    let joined = joined.map(|name| format!("`{name}`, with no space"));
    let mended = misreadings(word).iter().find_map(|text| valid(text));
    let opened = OPENERS.iter().find_map(|opener| {
        let (start, rest) = word.split_at_checked(opener.len())?;
        let is_opener = start.eq_ignore_ascii_case(opener);
        is_opener.then(|| format!("{start} {rest}"))
    });
    let split = |wanted: fn(&str) -> bool| {
        let parts = (1..word.len()).filter_map(|at| word.split_at_checked(at));
        let mut parts = parts
            .rev()
            .filter(|(first, second)| wanted(first) || wanted(second));
        parts.find_map(|(first, second)| Some(format!("{} {}", valid(first)?, valid(second)?)))
    };
    // Punctuation that has lost its space is likelier than a slip, and that than two whole words.
    let guess = (mended.or(opened))
        .or_else(|| split(|part| part == ";"))
        .or_else(|| nearest(word, names))
        .or_else(|| split(|_| true));
    let guess = joined.or(guess.map(|text| format!("`{text}`")))?;
    Some(format!("did you mean {guess}?"))
}

/// The word with one character read otherwise, then with every O a zero.
fn misreadings(word: &str) -> Vec<String> {
    let word = word.to_uppercase();
    let mut readings = Vec::new();
    for (at, seen) in word.char_indices() {
        let printed = MISREADINGS.iter().filter(|it| it.0 == seen);
        for printed in printed.flat_map(|it| it.1.chars()) {
            readings.push(format!("{}{printed}{}", &word[..at], &word[at + 1..]));
        }
    }
    readings.push(word.replace('O', "0"));
    readings
}

fn nearest(word: &str, names: &[String]) -> Option<String> {
    let word = word.to_uppercase();
    let distance = |name: &&String| strsim::osa_distance(&word, &name.to_uppercase());
    let allowed = match word.len() {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    let best = names.iter().min_by_key(distance);
    best.filter(|name| distance(name) <= allowed).cloned()
}

/// A public word has a `\G` line before it, and its stack comment just after its name.
fn library_with(word: &str) -> Option<&'static str> {
    let header = format!(" {} ( ", word.to_uppercase());
    let defines = |text: &str| {
        let mut pairs = text.lines().zip(text.lines().skip(1));
        pairs.any(|(doc, line)| {
            doc.starts_with("\\G") && !line.starts_with("\\G") && line.contains(&header)
        })
    };
    Some(LIBRARIES.iter().find(|it| defines(it.text))?.name)
}
