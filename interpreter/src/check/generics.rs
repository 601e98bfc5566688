//! Making instances, and checking the bodies that are used (the chapter "Generic types").

use super::names::{Layer, Stamp, TypeName};
use super::tree::FnId;
use super::types::Form;
use super::{Checker, View};
use crate::bounds;
use crate::syntax::{Name, Scope, Statement, TypeId};
use kit::Span;
use kit::{Error, Result, quoted};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use zhaba_spec::Rule;

/// The block of a generic `type` or `impl`, and where it stands.
#[derive(Clone, Copy)]
struct Template<'a> {
    block: &'a [Statement<'a>],
    stamp: Stamp,
    parameters: TypeParameters<'a>,
}

impl<'a> Template<'a> {
    fn view(self, instance: TypeId, blame: Span) -> View<'a> {
        View {
            stamp: self.stamp,
            instance: Some(instance),
            parameters: self.parameters,
            blame: Some(blame),
        }
    }
}

/// The name and position of each type parameter, sorted by name.
pub type TypeParameters<'a> = &'a [(&'a str, usize)];

struct Generic<'a> {
    members: Template<'a>,
    impls: Vec<Template<'a>>,
    instances: Vec<TypeId>,
}

/// What mentioning an instance again must bring back, if only generic bodies have mentioned it.
#[derive(Default)]
struct Private {
    operators: Vec<(FnId, Stamp)>,
    mentions: Vec<TypeId>,
}

/// Something that a checked body needs, which may be a generic body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Function(FnId),
    CopyConstructor(TypeId),
    Destructor(TypeId),
}

#[derive(Default)]
pub struct Generics<'a> {
    declared: FxHashMap<&'a str, Generic<'a>>,
    /// Every instance, with what is private to generic bodies if it is.
    instances: FxHashMap<TypeId, Option<Private>>,
    /// The instances that were mentioned but are not read yet, and what led to each.
    unread: VecDeque<(TypeId, Span)>,
    /// A declaration is being read, so the instances that it mentions wait in `unread`. It stays
    /// set if reading fails.
    pub reading: bool,
    /// The bodies that are not checked yet.
    bodies: FxHashMap<FnId, (&'a Statement<'a>, &'a View<'a>)>,
    uses: VecDeque<(Use, Span)>,
    used: FxHashSet<Use>,
    /// Everything else has been checked, and it is the turn of the bodies.
    pub checking_bodies: bool,
    /// The private instances that the current body has mentioned.
    in_body: FxHashSet<TypeId>,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn declare_generic(
        &mut self,
        name: &'a str,
        parameters: FxHashMap<&'a str, usize>,
        members: &'a [Statement<'a>],
    ) {
        self.apply(Rule::GenericType);
        self.apply(Rule::GenericMention);
        self.names.declare_type(name, self.view.stamp, TypeName::Generic);
        let parameters = self.arena.alloc_slice_fill_iter(parameters);
        parameters.sort_unstable();
        let (members, impls, instances) = (
            Template { block: members, stamp: self.view.stamp, parameters },
            Vec::new(),
            Vec::new(),
        );
        self.generics.declared.insert(name, Generic { members, impls, instances });
    }

    pub(super) fn generic_impl(
        &mut self,
        name: Name<'a>,
        items: &'a [Statement<'a>],
    ) -> Result<()> {
        self.apply(Rule::GenericImpl);
        self.apply(Rule::GenericMentionOperators);
        self.apply(Rule::GenericBodyUsed);
        let Some(generic) = self.generics.declared.get_mut(name.text) else { return Ok(()) };
        let template = Template {
            block: items,
            stamp: self.view.stamp,
            parameters: generic.members.parameters,
        };
        generic.impls.push(template);
        let earlier = generic.instances.clone();
        self.apply_if(!earlier.is_empty(), Rule::GenericImplLate);
        self.as_one_declaration(|checker| {
            earlier
                .into_iter()
                .try_for_each(|instance| checker.read_impl(instance, template, name.span))
        })
    }

    /// The type that a type parameter stands for here.
    pub(super) fn type_argument(&self, parameter: &str) -> Option<TypeId> {
        let found = self.view.parameters.binary_search_by_key(&parameter, |(name, _)| name).ok()?;
        Some(self.types.arguments(self.view.instance?)[self.view.parameters[found].1])
    }

    /// `generic.mention`.
    pub(super) fn mention(
        &mut self,
        name: Name<'a>,
        arguments: &[TypeId],
        span: Span,
    ) -> Result<TypeId> {
        let expected = self.generics.declared[name.text].members.parameters.len();
        if arguments.len() != expected {
            let (name, found) = (quoted(name.text), arguments.len());
            let message =
                format!("wrong number of type arguments: {name} takes {expected}, not {found}");
            return Err(Error::new(Rule::TypeMalformed, span, message));
        }
        let ty =
            self.types.intern(Form::Declared(name.text, self.arena.alloc_slice_copy(arguments)));
        self.apply(Rule::SizeGenericDepth);
        if self.types[ty].depth > bounds::GENERIC_DEPTH {
            let message = format!(
                "an instance of {} is more than {} deep",
                quoted(name.text),
                bounds::GENERIC_DEPTH
            );
            let error = Error::new(Rule::SizeGenericDepth, span, message);
            return Err(error.help(
                "a generic type that mentions itself with a larger argument expands for ever",
            ));
        }
        if let Some(None) = self.generics.instances.get(&ty) {
            return Ok(ty);
        }
        if self.generics.reading
            && let Some(reader) = self.view.instance
            && let Some(Some(private)) = self.generics.instances.get_mut(&reader)
        {
            private.mentions.push(ty);
        }
        self.generics.unread.push_back((ty, self.blame(span)));
        self.as_one_declaration(|_| Ok(())).map(|()| ty)
    }

    /// Runs `read`, and only then reads the instances that it mentioned and lays them out. They may
    /// hold the very type that is being declared.
    pub(super) fn as_one_declaration(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if std::mem::replace(&mut self.generics.reading, true) {
            return read(self);
        }
        read(self)?;
        // A head must not see the variables of the body in which its instance is first mentioned.
        let (scopes, current) =
            (std::mem::take(&mut self.scopes), std::mem::take(&mut self.current));
        let result = self.read_mentioned();
        (self.scopes, self.current, self.generics.reading) = (scopes, current, result.is_err());
        result
    }

    fn read_mentioned(&mut self) -> Result<()> {
        let mut made = Vec::new();
        while let Some((instance, blame)) = self.generics.unread.pop_front() {
            if self.generics.instances.contains_key(&instance) {
                self.recall(instance, blame);
            } else {
                self.read_instance(instance, blame)?;
                made.push((instance, blame));
            }
        }
        for (instance, blame) in made {
            self.types.lay_out(instance).map_err(|error| self.blamed(error, instance, blame))?;
        }
        Ok(())
    }

    fn read_instance(&mut self, instance: TypeId, blame: Span) -> Result<()> {
        if self.generics.instances.len() == bounds::INSTANCES {
            let message = format!(
                "the program has more than {} instances of generic types",
                bounds::INSTANCES
            );
            return Err(Error::new(Rule::SizeInstances, blame, message));
        }
        let private = self.generics.checking_bodies.then(|| {
            self.generics.in_body.insert(instance);
            Private {
                operators: Vec::new(),
                mentions: self.types.parts(self.types.arguments(instance)),
            }
        });
        self.generics.instances.insert(instance, private);
        let Form::Declared(name, _) = self.types[instance].form else { return Ok(()) };
        let Some(generic) = self.generics.declared.get_mut(name) else { return Ok(()) };
        generic.instances.push(instance);
        let (members, impls) = (generic.members, generic.impls.clone());
        self.in_view(members.view(instance, blame), |it| it.read_members(instance, members.block))?;
        impls.into_iter().try_for_each(|template| self.read_impl(instance, template, blame))
    }

    fn read_impl(&mut self, instance: TypeId, template: Template<'a>, blame: Span) -> Result<()> {
        let (items, view) = (template.block, &*self.arena.alloc(template.view(instance, blame)));
        let ids = self.in_view(*view, |checker| checker.declare_items(instance, items))?;
        for (id, item) in ids.into_iter().zip(items) {
            self.generics.bodies.insert(id, (item, view));
            if let Some(Some(private)) = self.generics.instances.get_mut(&instance)
                && self.functions[id.0].head.is_operator
            {
                private.operators.push((id, view.stamp));
            }
        }
        Ok(())
    }

    /// `generic.body.deferred`: declares a private instance's operators for the current body.
    fn recall(&mut self, instance: TypeId, blame: Span) {
        let Generics { instances, in_body, unread, .. } = &mut self.generics;
        if let Some(Some(private)) = instances.get(&instance)
            && in_body.insert(instance)
        {
            let known = private.mentions.iter().filter(|ty| instances.contains_key(ty));
            unread.extend(known.map(|ty| (*ty, blame)));
            for &(id, stamp) in &private.operators {
                let head = &self.functions[id.0].head;
                let signature = self.names.signature(head);
                self.names.mentioned.declare_function(signature, id, stamp, head);
            }
        }
    }

    /// `generic.body.used`.
    pub(super) fn note_use(&mut self, used: Use, span: Span) {
        if !self.current.mode.trial && self.generics.used.insert(used) {
            let is_generic =
                matches!(used, Use::Function(id) if self.generics.bodies.contains_key(&id));
            self.apply_if(is_generic, Rule::GenericBodyDeferred);
            self.generics.uses.push_back((used, self.blame(span)));
        }
    }

    pub(super) fn check_used_bodies(&mut self) -> Result<()> {
        self.generics.checking_bodies = true;
        while let Some((used, blame)) = self.generics.uses.pop_front() {
            let function = match used {
                Use::Function(id) => Some(id),
                Use::CopyConstructor(ty) => self.types[ty].copy_constructor,
                Use::Destructor(ty) => self.types[ty].destructor,
            };
            let Some(id) = function else { continue };
            let Some((declaration, view)) = self.generics.bodies.remove(&id) else { continue };

            self.apply(Rule::GenericBodyDeferred);
            (self.names.mentioned, self.generics.in_body) =
                (Layer::default(), FxHashSet::default());
            self.generics.unread.extend(view.instance.map(|instance| (instance, blame)));
            self.as_one_declaration(|_| Ok(()))?;
            self.in_view(View { blame: Some(blame), ..*view }, |checker| {
                checker.check_body(id, declaration)
            })?;
        }
        Ok(())
    }

    /// Reads generic code, and says in any error what led to it.
    fn in_view<T>(
        &mut self,
        view: View<'a>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.view, view);
        self.apply(Rule::GenericBodyNames);
        let result = read(self);
        self.view = outer;
        result.map_err(|error| match (view.instance, view.blame) {
            (Some(instance), Some(blame)) => self.blamed(error, instance, blame),
            _ => error,
        })
    }

    fn blamed(&self, error: Error, instance: TypeId, blame: Span) -> Error {
        error.label(blame, format!("this needs that code for {}", self.types.quoted(instance)))
    }

    /// The place to show for something that happens at `span`: the library passes the blame on.
    fn blame(&self, span: Span) -> Span {
        self.view.blame.filter(|_| self.view.stamp.in_library).unwrap_or(span)
    }
}
