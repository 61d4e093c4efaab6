//! Which scenarios a file holds, and where their fields are.

use std::collections::HashSet;
use std::sync::Arc;

use ron::value::RawValue;

use crate::document::{Document, Span};
use crate::error::ScenarioError;
use crate::format::{Outline, VERSION, Versioned};

/// A scenario of which only the name and the place are known.
pub struct Entry {
    file: Arc<ScenarioFile>,
    pub name: Option<String>,
    pub(crate) span: Span,
}

struct ScenarioFile {
    document: Arc<Document>,
    /// What the scenarios of a list share.
    shared: Settings,
}

/// The places of the fields.
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) machines: Option<Vec<Span>>,
    pub(crate) inputs: Vec<Span>,
    pub(crate) max_seconds: Option<Span>,
    pub(crate) blocks: Option<Span>,
    pub(crate) folder: Option<Span>,
    pub(crate) load: Option<Vec<Span>>,
    pub(crate) start: Option<Span>,
    pub(crate) switches: Option<Span>,
    pub(crate) build: Option<Span>,
    pub(crate) steps: Vec<Span>,
}

/// The scenarios in a file. A machine description has none.
pub fn entries(document: Document) -> Result<Vec<Entry>, ScenarioError> {
    let body = document.body();
    let (kind, fields) = document.split_name(&body);
    if kind == "Machine" {
        return Ok(Vec::new());
    }
    if body.is_empty() || !["Scenario", "Scenarios", ""].contains(&kind) {
        return Err(document.fault(&body, "expected `Scenario(` or `Scenarios(`"));
    }
    check_version(&document, &fields)?;
    let outline: Outline = document.parse(&fields)?;
    let (shared, named) = match &outline.scenarios {
        Some(list) => {
            let shared = Settings::of(&outline, &document);
            let name = outline.name.map(|it| document.span(it));
            if let Some(stray) = shared.steps.first().or(name.as_ref()) {
                let cause = "steps and a name belong to one of the `scenarios`";
                return Err(document.fault(stray, cause));
            }
            if list.is_empty() {
                return Err(document.fault(&body, "the list of `scenarios` is empty"));
            }
            (shared, list_entries(&document, list)?)
        }
        None => (
            Settings::default(),
            vec![(name(&document, &outline)?, body)],
        ),
    };
    let file = Arc::new(ScenarioFile {
        document: Arc::new(document),
        shared,
    });
    let entry = |(name, span)| Entry {
        file: Arc::clone(&file),
        name,
        span,
    };
    Ok(named.into_iter().map(entry).collect())
}

fn check_version(document: &Document, fields: &Span) -> Result<(), ScenarioError> {
    let Some(version) = document.parse::<Versioned>(fields)?.version else {
        return Err(document.fault(fields, format!("`version: {VERSION},` is missing")));
    };
    let span = document.span(version);
    match document.parse(&span)? {
        VERSION => Ok(()),
        other => Err(document.fault(
            &span,
            format!("this is version {other}, and this program reads version {VERSION}"),
        )),
    }
}

fn name(document: &Document, outline: &Outline) -> Result<Option<String>, ScenarioError> {
    let span = outline.name.map(|it| document.span(it));
    span.map(|it| document.parse(&it)).transpose()
}

fn list_entries(
    document: &Document,
    list: &[&RawValue],
) -> Result<Vec<(Option<String>, Span)>, ScenarioError> {
    let mut names = HashSet::new();
    let named = |raw: &&RawValue| {
        let span = document.span(raw);
        let (kind, fields) = document.split_name(&span);
        if !["Scenario", ""].contains(&kind) {
            return Err(document.fault(&span, "expected `Scenario(`"));
        }
        let outline: Outline = document.parse(&fields)?;
        let fault = match name(document, &outline)? {
            _ if outline.version.is_some() || outline.scenarios.is_some() => {
                "`version` and `scenarios` belong at the top of the file"
            }
            None => "a scenario in a list needs a `name`",
            Some(name) if !names.insert(name.clone()) => "an earlier scenario has the same name",
            name => return Ok((name, span)),
        };
        Err(document.fault(&span, fault))
    };
    list.iter().map(named).collect()
}

impl Settings {
    fn of(outline: &Outline, document: &Document) -> Self {
        let span = |raw: &RawValue| document.span(raw);
        let spans = |list: &[&RawValue]| list.iter().map(|raw| span(raw)).collect();
        Self {
            machines: outline.machines.as_deref().map(spans),
            inputs: spans(&outline.inputs),
            max_seconds: outline.max_seconds.map(span),
            blocks: outline.blocks.map(span),
            folder: outline.folder.map(span),
            load: outline.load.as_deref().map(spans),
            start: outline.start.map(span),
            switches: outline.switches.map(span),
            build: outline.build.map(span),
            steps: spans(&outline.steps),
        }
    }

    fn with(self, shared: &Self) -> Self {
        Self {
            machines: self.machines.or(shared.machines.clone()),
            inputs: [shared.inputs.clone(), self.inputs].concat(),
            max_seconds: self.max_seconds.or(shared.max_seconds.clone()),
            blocks: self.blocks.or(shared.blocks.clone()),
            folder: self.folder.or(shared.folder.clone()),
            load: self.load.or(shared.load.clone()),
            start: self.start.or(shared.start.clone()),
            switches: self.switches.or(shared.switches.clone()),
            build: self.build.or(shared.build.clone()),
            steps: self.steps,
        }
    }
}

impl Entry {
    pub fn document(&self) -> &Arc<Document> {
        &self.file.document
    }

    /// What the user sees, and `--filter` searches.
    pub fn title(&self) -> String {
        let path = self.document().path.display();
        match &self.name {
            Some(name) => format!("{path}: {name}"),
            None => path.to_string(),
        }
    }

    /// Its own fields, and those that it shares.
    pub(crate) fn settings(&self) -> Result<Settings, ScenarioError> {
        let document = self.document();
        let outline = document.parse(&document.split_name(&self.span).1)?;
        Ok(Settings::of(&outline, document).with(&self.file.shared))
    }
}
