//! `--bless`: makes what a scenario expects agree with what happened.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use escapade_machines::Frame;
use ron::value::RawValue;
use serde::de::IgnoredAny;

use crate::build_id::BUILD_ID;
use crate::document::{Document, Span};
use crate::entry::Entry;
use crate::golden;
use crate::load::{Case, MadeOn};
use crate::text::{literal, quoted};

pub(crate) enum Blessing {
    /// The step's name, and its new value.
    Text(&'static str, Vec<u8>),
    Count(&'static str, u64),
    Picture(PathBuf, Frame),
}

/// The steps of one case that are to change.
type Blessings = Vec<(Span, Blessing)>;

/// A span of a document, and its new text.
pub struct Edit(Span, String);

#[derive(Default)]
pub struct Changes {
    pub edits: Vec<Edit>,
    pictures: Vec<(PathBuf, Frame)>,
}

impl Changes {
    /// `blessings` has a list for each of the `cases`.
    pub(crate) fn new(entry: &Entry, cases: &[Case], blessings: Vec<Blessings>) -> Self {
        let document = &entry.document;
        let mut changes = Self::default();
        let mut rewritten = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (case, blessings) in cases.iter().zip(blessings) {
            for (span, blessing) in blessings {
                let step = match blessing {
                    Blessing::Text(step, text) => {
                        format!("{step}({})", literal(&text, document.indent(&span)))
                    }
                    Blessing::Count(step, count) => format!("{step}({count})"),
                    Blessing::Picture(path, frame) => {
                        changes.pictures.push((path, frame));
                        continue;
                    }
                };
                let by_machine = rewritten.entry((span.start, span.end)).or_default();
                by_machine.insert(&*case.machine, step);
            }
        }
        for ((start, end), steps) in rewritten {
            let edit = rewrite(document, &(start..end), cases, &steps);
            changes.edits.push(Edit(start..end, edit));
        }
        if cases.iter().any(|it| it.made_on == MadeOn::AnotherBuild) {
            changes.edits.push(stamp(entry));
        }
        changes
    }

    /// Each golden picture's path, and its PNG.
    pub fn pictures(&self) -> impl Iterator<Item = (&PathBuf, io::Result<Vec<u8>>)> {
        let pictures = self.pictures.iter();
        pictures.map(|(path, frame)| (path, golden::encode(frame)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.edits.is_empty() && self.pictures.is_empty()
    }
}

/// Names this build in the scenario's own `build` field, which goes first if it is new.
fn stamp(entry: &Entry) -> Edit {
    let (document, id) = (&entry.document, quoted(&*BUILD_ID));
    let build = entry.settings().ok().and_then(|it| it.build);
    if let Some(span) = build.filter(|it| entry.span.contains(&it.start)) {
        return Edit(span, id);
    }
    let inside = document.skip_comments(document.split_name(&entry.span).1.start) + 1;
    let first = document.skip_comments(inside);
    let gap = match document.text[inside..first].contains('\n') {
        true => format!("\n{}", document.indent(&(first..first))),
        false => " ".into(),
    };
    Edit(first..first, format!("build: {id},{gap}"))
}

/// A step without the `On` around it.
fn innermost(document: &Document, span: &Span) -> Span {
    if let ("On", arguments) = document.split_name(span)
        && let Ok((_, step)) = document.parse::<(IgnoredAny, &RawValue)>(&arguments)
    {
        return innermost(document, &document.span(step));
    }
    span.clone()
}

/// One step if the machines agree, or else one for each set of machines that do.
fn rewrite(
    document: &Document,
    span: &Span,
    cases: &[Case],
    new: &BTreeMap<&str, String>,
) -> String {
    let inner = innermost(document, span);
    let mut versions: Vec<(&str, Vec<String>)> = Vec::new();
    for case in cases {
        if !case.steps.iter().any(|(it, _)| it == span) {
            continue;
        }
        let old = || &document.text[inner.clone()];
        let step = new.get(&*case.machine).map_or_else(old, String::as_str);
        match versions.iter_mut().find(|(it, _)| *it == step) {
            Some((_, machines)) => machines.push(quoted(&case.machine)),
            None => versions.push((step, vec![quoted(&case.machine)])),
        }
    }
    if let [(step, _)] = versions[..] {
        let before = &document.text[span.start..inner.start];
        return [before, step, &document.text[inner.end..span.end]].concat();
    }
    let on = |(step, machines): &(&str, Vec<String>)| match &machines[..] {
        [machine] => format!("On({machine}, {step})"),
        _ => format!("On([{}], {step})", machines.join(", ")),
    };
    let steps: Vec<_> = versions.iter().map(on).collect();
    steps.join(&format!(",\n{}", document.indent(span)))
}

impl Document {
    /// The text after some edits, with the line ends that it has.
    pub fn edited(&self, mut edits: Vec<Edit>) -> String {
        let line_end = if self.crlf.is_empty() { "\n" } else { "\r\n" };
        let (mut edited, mut done) = (String::new(), 0);
        edits.sort_by_key(|it| it.0.start);
        for Edit(span, text) in edits {
            edited += &self.as_written(done..span.start);
            edited += &text.replace('\n', line_end);
            done = span.end;
        }
        edited + &self.as_written(done..self.text.len())
    }

    /// A span with the line ends that it has in the file.
    fn as_written(&self, span: Span) -> String {
        let first = self.crlf.partition_point(|&it| it < span.start);
        let (mut text, mut done) = (String::new(), span.start);
        for &offset in self.crlf[first..].iter().take_while(|&&it| it < span.end) {
            text.extend([&self.text[done..offset], "\r"]);
            done = offset;
        }
        text + &self.text[done..span.end]
    }
}
