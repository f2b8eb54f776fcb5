//! Finds what a path means, by Rust's rules. Where the file does not settle that, it is `Unknown`.

use std::collections::HashSet;

use super::{ItemId, Items, Kind, Scope, module_of};

/// How many scopes and imports one path may lead through. This ends cycles.
const MAX_STEPS: usize = 500;

/// A glob's path may start with a name from another glob, to this depth.
const GLOB_ROUNDS: usize = 3;

/// What `use logos::*` brings.
const LOGOS: [&str; 9] =
    ["Filter", "FilterResult", "Lexer", "Logos", "Skip", "skip", "Source", "Span", "SpannedIter"];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::tools::import::logos) enum Namespace {
    /// Modules and traits too.
    Types,
    Values,
}

#[derive(Clone, PartialEq)]
pub(in crate::tools::import::logos) enum Target {
    /// The file's own module.
    File,
    Item(ItemId),
    Variant(ItemId, String),
    /// The path below `logos`.
    Logos(Vec<String>),
    /// The path of something in another file, as the top of this one would write it.
    Outside(Vec<String>),
    Unknown,
}

impl Items {
    pub(in crate::tools::import::logos) fn resolve(
        &self,
        path: &[String],
        scopes: &[Scope],
        namespace: Namespace,
    ) -> Target {
        let mut resolver = Resolver { items: self, steps: 0, open: Vec::new() };
        let target = resolver.path(path, scopes, namespace);
        target.filter(|_| resolver.steps <= MAX_STEPS).unwrap_or(Target::Unknown)
    }

    /// What `name` is within `parent`.
    pub(in crate::tools::import::logos) fn child(&self, parent: Target, name: &str) -> Target {
        let mut resolver = Resolver { items: self, steps: 0, open: Vec::new() };
        resolver.child(parent, name, Namespace::Values).unwrap_or(Target::Unknown)
    }

    /// The globs in force in `scopes` whose names the file does not show.
    pub(in crate::tools::import::logos) fn outside_globs(&self, scopes: &[Scope]) -> Vec<&Target> {
        let mut pending = Vec::from_iter(enclosing(scopes).map(<[_]>::to_vec));
        let (mut seen, mut found, mut steps) = (HashSet::new(), Vec::new(), 0);
        while let Some(next) = pending.pop() {
            let Some(names) = self.names.get(&next).filter(|_| seen.insert(next)) else { continue };
            for glob in &names.globs {
                steps += 1;
                if steps > MAX_STEPS {
                    return vec![&Target::Unknown];
                }
                pending.extend(self.inner_scopes(&glob.target));
                let is_outside = matches!(glob.target, Target::Outside(_) | Target::Unknown);
                found.extend(is_outside.then_some(&glob.target));
            }
        }
        found
    }

    /// Whether `scopes` may have names that the file does not show.
    fn may_have_more(&self, scopes: &[Scope]) -> bool {
        let calls_macro = |scope| self.names.get(scope).is_some_and(|names| names.calls_macro);
        enclosing(scopes).any(calls_macro) || !self.outside_globs(scopes).is_empty()
    }

    pub(super) fn resolve_globs(&mut self) {
        for _ in 0..GLOB_ROUNDS {
            let mut round = Vec::new();
            for (scopes, names) in &self.names {
                let target = |path| match self.resolve(path, scopes, Namespace::Types) {
                    Target::Item(id) if self[id].is_in_other_file() => self.outside(id),
                    other => other,
                };
                let targets = Vec::from_iter(names.globs.iter().map(|glob| target(&glob.path)));
                round.push((scopes.clone(), targets));
            }
            for (scopes, targets) in round {
                let globs = &mut self.names.entry(scopes).or_default().globs;
                globs.iter_mut().zip(targets).for_each(|(glob, target)| glob.target = target);
            }
        }
    }

    /// The scopes inside `target`, if it is a module.
    pub(in crate::tools::import::logos) fn inner_scopes(
        &self,
        target: &Target,
    ) -> Option<Vec<Scope>> {
        match *target {
            Target::File => Some(Vec::new()),
            Target::Item(id) if self[id].kind == Kind::Module => {
                Some([&self[id].scopes[..], &[Scope::Module(self[id].name.clone())]].concat())
            }
            _ => None,
        }
    }

    /// The module that `scopes` are in.
    pub(in crate::tools::import::logos) fn module(&self, scopes: &[Scope]) -> Target {
        let Some((last, outer)) = module_of(scopes).split_last() else { return Target::File };
        let declared = self.names.get(outer).and_then(|names| names.declared.get(last.name()));
        let module = declared.into_iter().flatten().find(|&&id| self[id].kind == Kind::Module);
        module.map_or(Target::Unknown, |&id| Target::Item(id))
    }

    fn outside(&self, module: ItemId) -> Target {
        let path = format!("self::{}", self[module].full_name());
        Target::Outside(path.split("::").map(str::to_owned).collect())
    }
}

/// The scopes whose names code in `scopes` can use, innermost first.
fn enclosing(scopes: &[Scope]) -> impl Iterator<Item = &[Scope]> {
    (module_of(scopes).len()..=scopes.len()).rev().map(|length| &scopes[..length])
}

/// Each method gives `None` where there is surely no such name.
struct Resolver<'a> {
    items: &'a Items,
    steps: usize,
    /// The imports that are being followed.
    open: Vec<ItemId>,
}

impl Resolver<'_> {
    fn path(&mut self, path: &[String], scopes: &[Scope], wanted: Namespace) -> Option<Target> {
        let namespace = |rest: &[_]| if rest.is_empty() { wanted } else { Namespace::Types };
        let (first, mut rest) = path.split_first()?;
        let mut target = match first.as_str() {
            // A file with no package is taken for the crate's root, which it need not be.
            _ if path.starts_with(&self.items.module) => {
                let own = [&["self".to_owned()], &path[self.items.module.len()..]].concat();
                return self.path(&own, &[], wanted).or(Some(Target::Outside(path.to_vec())));
            }
            "" | "crate" => Target::Outside(vec![first.clone()]),
            "self" => self.items.module(scopes),
            "super" => self.child(self.items.module(scopes), first, Namespace::Types)?,
            name => self.in_scope(name, scopes, namespace(rest)),
        };
        while let [name, after @ ..] = rest {
            (target, rest) = (self.child(target, name, namespace(after))?, after);
        }
        Some(target)
    }

    fn in_scope(&mut self, name: &str, scopes: &[Scope], namespace: Namespace) -> Target {
        let found = enclosing(scopes)
            .find_map(|scope| self.in_module(scope, name, namespace, scopes, &mut Vec::new()));
        let own = || Target::Logos(vec![name.to_owned()]);
        // A callback's types are logos's unless the file says otherwise. A `skip` may be anyone's.
        found.unwrap_or_else(|| match name {
            "logos" => Target::Logos(Vec::new()),
            "Filter" | "FilterResult" | "Lexer" | "Logos" | "Skip" => own(),
            "skip" if !self.items.may_have_more(scopes) => own(),
            _ => Target::Outside(vec![name.to_owned()]),
        })
    }

    fn child(&mut self, parent: Target, name: &str, namespace: Namespace) -> Option<Target> {
        let items = self.items;
        let below = |path: Vec<String>| [path, vec![name.to_owned()]].concat();
        match (items.inner_scopes(&parent), parent) {
            (Some(scopes), _) if name == "super" => Some(match scopes.split_last() {
                Some((_, outer)) => items.module(outer),
                None => Target::Outside(below(Vec::new())),
            }),
            (_, Target::Item(id)) if items[id].is_in_other_file() => {
                self.child(items.outside(id), name, namespace)
            }
            (Some(scopes), _) => {
                let found = self.in_module(&scopes, name, namespace, &scopes, &mut Vec::new());
                let path = ["self"].into_iter().chain(scopes.iter().map(Scope::name));
                let outside = Target::Outside(below(path.map(Into::into).collect()));
                found.or_else(|| items.may_have_more(&scopes).then_some(outside))
            }
            (_, Target::Item(id)) if items[id].has_variant(name) => {
                Some(Target::Variant(id, name.to_owned()))
            }
            (_, Target::Item(id)) => Some(self.member(id, name)),
            (_, Target::Outside(_)) if name == "logos" => Some(Target::Logos(Vec::new())),
            (_, Target::Outside(path)) => Some(Target::Outside(below(path))),
            (_, Target::Logos(path)) => Some(Target::Logos(below(path))),
            _ => Some(Target::Unknown),
        }
    }

    fn member(&mut self, of_type: ItemId, name: &str) -> Target {
        let items = self.items;
        let mut members = items.members(name).iter().take(MAX_STEPS).filter(|&&id| {
            let owner = items.owner(id).filter(|_| self.step());
            let owner = owner.and_then(|it| self.path(&it.of_type, &it.scopes, Namespace::Types));
            owner == Some(Target::Item(of_type))
        });
        match (members.next(), members.next()) {
            (Some(&only), None) => Target::Item(only),
            _ => Target::Unknown,
        }
    }

    /// `name` among the items of one scope and its globs, as far as code in `user` can see them.
    fn in_module(
        &mut self,
        scope: &[Scope],
        name: &str,
        namespace: Namespace,
        user: &[Scope],
        searched: &mut Vec<Vec<Scope>>,
    ) -> Option<Target> {
        let items = self.items;
        let names = items.names.get(scope).filter(|_| !searched.iter().any(|it| it == scope))?;
        searched.push(scope.to_vec());
        let (mut found, mut is_settled) = (Vec::new(), false);
        for &id in names.declared.get(name).into_iter().flatten() {
            if !self.step() {
                return Some(Target::Unknown);
            }
            let Some(target) = self.declared(id, namespace) else { continue };
            if !items[id].is_visible_in(user) {
                return None;
            }
            // An import from another file may be of the other namespace.
            if !items[id].is_conditional && !matches!(target, Target::Outside(_)) {
                return Some(target);
            }
            is_settled |= !items[id].is_conditional;
            found.push(target);
        }
        if found.is_empty() && names.calls_macro && items.macro_made.contains(name) {
            return Some(Target::Unknown);
        }
        for glob in names.globs.iter().take_while(|_| !is_settled) {
            if !self.step() {
                return Some(Target::Unknown);
            }
            found.extend(match (&glob.target, items.inner_scopes(&glob.target)) {
                _ if !user.starts_with(&scope[..glob.reach]) => None,
                (_, Some(inner)) => self.in_module(&inner, name, namespace, scope, searched),
                (&Target::Item(id), _) => {
                    items[id].has_variant(name).then(|| Target::Variant(id, name.to_owned()))
                }
                (Target::Logos(path), _) if logos_has(path, name) => {
                    self.child(glob.target.clone(), name, namespace)
                }
                _ => None,
            });
        }
        found.dedup();
        if found.len() > 1 { Some(Target::Unknown) } else { found.pop() }
    }

    fn declared(&mut self, id: ItemId, namespace: Namespace) -> Option<Target> {
        let item = &self.items[id];
        let is_there = match &item.kind {
            Kind::Import(_) if self.open.contains(&id) => false,
            Kind::Import(path) => {
                self.open.push(id);
                let target = self.path(path, &item.scopes, namespace);
                self.open.pop();
                return target;
            }
            Kind::Function | Kind::Constant => namespace == Namespace::Values,
            Kind::Struct => namespace == Namespace::Types || item.body().is_none(),
            Kind::Module | Kind::Enum | Kind::Trait | Kind::Alias => namespace == Namespace::Types,
        };
        is_there.then_some(Target::Item(id))
    }

    /// Whether there is room for one more.
    fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= MAX_STEPS
    }
}

/// Whether a glob of this path in logos brings `name`.
fn logos_has(path: &[String], name: &str) -> bool {
    match path.first().map(String::as_str) {
        None => LOGOS.contains(&name),
        Some("Filter") => ["Emit", "Skip"].contains(&name),
        Some("FilterResult") => ["Emit", "Skip", "Error"].contains(&name),
        Some(_) => false,
    }
}
