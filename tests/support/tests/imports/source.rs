//! Reads a crate's modules, and the paths that each one mentions.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ImplItem, Item, ItemMod, Lit, Meta, UseTree};

/// The segments of a path. A module's own path starts with `crate`.
pub(crate) type Segments = Vec<String>;

#[derive(Default)]
pub(crate) struct Module {
    /// Each path that it imports from, as written. Any may end in an item's name.
    pub(crate) paths: Vec<Segments>,
    /// The names that its `use` declarations bind, and their paths.
    pub(crate) bindings: BTreeMap<String, Segments>,
}

/// Every module of the crate whose root is this file, but for those that only tests compile.
pub(crate) fn read_crate(root: &Path) -> BTreeMap<Segments, Module> {
    let mut reader = Reader {
        modules: BTreeMap::new(),
        current: vec!["crate".into()],
        file_folder: PathBuf::new(),
        child_folder: PathBuf::new(),
    };
    reader.read_file(root, root.with_file_name(""));
    reader.modules
}

struct Reader {
    modules: BTreeMap<Segments, Module>,
    current: Segments,
    /// What a `#[path]` in the current module is relative to.
    file_folder: PathBuf,
    /// Where the files of the current module's children are.
    child_folder: PathBuf,
}

impl Reader {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.current.clone()).or_default()
    }

    fn read_file(&mut self, path: &Path, child_folder: PathBuf) {
        let name = path.display();
        let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{name}: {error}"));
        let file = syn::parse_file(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        (self.file_folder, self.child_folder) = (path.with_file_name(""), child_folder);
        self.module();
        if !is_test_only(&file.attrs) {
            self.visit_file(&file);
        }
    }

    fn read_child(&mut self, child: &ItemMod) {
        let folder = self.child_folder.join(child.ident.to_string());
        if let Some((_, items)) = &child.content {
            (self.file_folder, self.child_folder) = (folder.clone(), folder);
            self.module();
            items.iter().for_each(|item| self.visit_item(item));
        } else if let Some(path) = path_attribute(&child.attrs) {
            let path = self.file_folder.join(path);
            self.read_file(&path, path.with_file_name(""));
        } else if folder.with_extension("rs").exists() {
            self.read_file(&folder.with_extension("rs"), folder);
        } else {
            self.read_file(&folder.join("mod.rs"), folder);
        }
    }

    fn add_use(&mut self, mut path: Segments, tree: &UseTree) {
        let (name, binding) = match tree {
            UseTree::Path(it) => {
                path.push(it.ident.to_string());
                return self.add_use(path, &it.tree);
            }
            UseTree::Group(group) => {
                return (group.items.iter()).for_each(|it| self.add_use(path.clone(), it));
            }
            UseTree::Glob(_) => return self.module().paths.push(path),
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(it.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let binding = binding.or(path.last().cloned()).unwrap_or_default();
        self.module().bindings.insert(binding, path.clone());
        self.module().paths.push(path);
    }

    /// The last segment of a path in code is an item or a variable, even if a module has its name.
    fn add_inline(&mut self, mut path: Segments) {
        path.pop();
        if !path.is_empty() {
            self.module().paths.push(path);
        }
    }

    /// A macro's arguments have no grammar, so any names joined by `::` are taken for a path.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, tail @ ..] = rest {
            rest = tail;
            match first {
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                // An exported macro has no way to name an item but through `$crate`.
                TokenTree::Punct(it) if it.as_char() == '$' => {
                    if let [TokenTree::Ident(_), tail @ ..] = rest {
                        rest = tail;
                        take_segments(&mut rest);
                    }
                }
                TokenTree::Ident(name) => {
                    self.add_inline([vec![name.to_string()], take_segments(&mut rest)].concat());
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Reader {
    fn visit_item(&mut self, item: &Item) {
        let attributes: &[_] = match item {
            Item::Const(it) => &it.attrs,
            Item::Fn(it) => &it.attrs,
            Item::Impl(it) => &it.attrs,
            Item::Mod(it) => &it.attrs,
            Item::Use(it) => &it.attrs,
            _ => &[],
        };
        if !is_test_only(attributes) {
            visit::visit_item(self, item);
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !matches!(item, ImplItem::Fn(it) if is_test_only(&it.attrs)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, child: &ItemMod) {
        let folders = (self.file_folder.clone(), self.child_folder.clone());
        self.current.push(child.ident.to_string());
        self.read_child(child);
        self.current.pop();
        (self.file_folder, self.child_folder) = folders;
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if item.leading_colon.is_none() {
            self.add_use(Vec::new(), &item.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.add_inline(
                path.segments
                    .iter()
                    .map(|it| it.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_tokens(call.tokens.clone());
    }

    /// `pub(in crate::a)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

/// Takes each `::name` from the front of the tokens.
fn take_segments(tokens: &mut &[TokenTree]) -> Segments {
    let mut segments = Vec::new();
    while let [
        TokenTree::Punct(one),
        TokenTree::Punct(two),
        TokenTree::Ident(name),
        rest @ ..,
    ] = *tokens
        && (one.as_char(), one.spacing(), two.as_char()) == (':', Spacing::Joint, ':')
    {
        segments.push(name.to_string());
        *tokens = rest;
    }
    segments
}

fn is_test_only(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg") => {
            let condition = list.tokens.to_string().replace(' ', "");
            condition == "test" || condition.starts_with("all(test,")
        }
        _ => false,
    })
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    attributes.iter().find_map(|attribute| {
        let pair = attribute.meta.require_name_value().ok()?;
        match &pair.value {
            Expr::Lit(syn::ExprLit {
                lit: Lit::Str(path),
                ..
            }) if pair.path.is_ident("path") => Some(path.value()),
            _ => None,
        }
    })
}
