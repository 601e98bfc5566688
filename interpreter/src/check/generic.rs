//! The chapter "Generic types": declaring them, and what the mention of an instance does.

use super::checker::Checker;
use super::fault::Fault;
use super::state::generics::{
    BodyOnly, GenericBlock, GenericBody, GenericCode, GenericType, Instance,
};
use super::state::position::Position;
use super::state::top_level::{Overload, TypeName};
use super::types::Form;
use crate::bounds;
use crate::syntax::{Name, Statement, TypeId};
use kit::{Result, Span};
use rustc_hash::FxHashMap;
use std::mem::{replace, take};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// `type G A B` declares a generic type. Two type parameters cannot have the same name. Its
    /// members are not read until an instance is mentioned.
    pub fn generic_type(
        &mut self,
        name: Name<'a>,
        parameters: &[Name<'a>],
        statements: &'a [Statement<'a>],
    ) -> Result<()> {
        self.apply(Rule::GenericType);
        self.apply(Rule::GenericMention);
        let mut numbers = FxHashMap::default();
        for (number, &parameter) in parameters.iter().enumerate() {
            let first = numbers.insert(parameter.text, number).map(|first| parameters[first].span);
            self.require_none(Rule::NameDuplicate, first, |_| Fault::Duplicate(parameter, first))?;
        }
        let parameters = self.arena.alloc_slice_fill_iter(numbers);
        parameters.sort_unstable();
        let members = GenericBlock { statements, position: self.here };
        let generic = GenericType { parameters, members, impls: Vec::new(), instances: Vec::new() };
        self.instances.generic_types.insert(name.text, generic);
        self.top_level.declare_type(name.text, TypeName::Generic, self.here);
        Ok(())
    }

    /// `impl G` adds its functions to every instance of `G`, also to those mentioned before it.
    pub fn generic_impl(&mut self, name: Name<'a>, statements: &'a [Statement<'a>]) -> Result<()> {
        self.apply(Rule::GenericImpl);
        self.apply(Rule::GenericMentionOperators);
        self.apply(Rule::GenericBodyUsed);
        let block = GenericBlock { statements, position: self.here };
        let generic = self.instances.generic_type(name.text);
        generic.impls.push(block);
        let earlier = generic.instances.clone();
        self.before_mentions(|it| {
            for instance in earlier {
                it.apply(Rule::GenericImplLate);
                it.read_heads(block, GenericCode { instance, needed_at: name.span })?;
            }
            Ok(())
        })
    }

    /// Writing `G<X Y>` mentions the instance. A generic type takes as many arguments as it has
    /// parameters, and an instance has a depth of at most 64.
    pub fn mention(&mut self, name: Name<'a>, arguments: &[TypeId]) -> Result<TypeId> {
        let (wanted, given) =
            (self.instances.generic_type(name.text).parameters.len(), arguments.len());
        let fault = Fault::TypeArgumentCount(name, wanted, given);
        self.require(Rule::TypeMalformed, given == wanted, fault)?;
        let ty =
            self.types.intern(Form::Declared(name.text, self.arena.alloc_slice_copy(arguments)));
        let is_shallow = self.types[ty].depth <= bounds::GENERIC_DEPTH;
        self.require(Rule::SizeGenericDepth, is_shallow, Fault::InstanceTooDeep(name))?;

        if self.instances.made.contains(&ty) && !self.instances.body_only.contains_key(&ty) {
            return Ok(ty);
        }
        self.instances.waiting.push_back((ty, self.needed_at(name.span)));
        if !self.instances.reading {
            self.follow_mentions()?;
        } else if let Some(reader) = self.body_only_instance() {
            reader.mentions.push(ty);
        }
        Ok(ty)
    }

    /// Reads members or heads, and only then the instances that they mention. Those may hold the
    /// very type that is being declared.
    pub fn before_mentions(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.instances.reading = true;
        read(self)?;
        self.follow_mentions()
    }

    /// The members and heads of an instance do not see the function that mentions it.
    pub fn follow_mentions(&mut self) -> Result<()> {
        self.instances.reading = true;
        let (scopes, function) = (take(&mut self.scopes), take(&mut self.function));
        let followed = self.follow_waiting_mentions();
        (self.scopes, self.function) = (scopes, function);
        followed?;
        self.instances.reading = false;
        Ok(())
    }

    /// The first mention of an instance makes it, and so mentions in turn the instances that it
    /// names. They are laid out when all are made.
    fn follow_waiting_mentions(&mut self) -> Result<()> {
        let mut made = Vec::new();
        while let Some((ty, needed_at)) = self.instances.waiting.pop_front() {
            let Form::Declared(name, arguments @ [_, ..]) = self.types[ty].form else { continue };
            if self.instances.made.insert(ty) {
                made.push(self.make_instance(ty, name, arguments, needed_at)?);
            } else {
                self.mention_again(ty, needed_at)?;
            }
        }
        for code in made {
            let laid_out = self.lay_out(code.instance.ty);
            self.hint_instance(laid_out, code)?;
        }
        Ok(())
    }

    /// The first mention reads the members of the instance, and the head of every function in the
    /// `impl` blocks. A program mentions at most 10,000 instances.
    fn make_instance(
        &mut self,
        ty: TypeId,
        name: &'a str,
        arguments: &'a [TypeId],
        needed_at: Span,
    ) -> Result<GenericCode<'a>> {
        let are_few = self.instances.made.len() <= bounds::INSTANCES;
        self.require(Rule::SizeInstances, are_few, Fault::TooManyInstances(needed_at))?;
        self.apply(Rule::GenericMention);
        let parts = self.arena.alloc_slice_copy(&self.types.parts(arguments));
        if let Some(around) = &mut self.bodies.around {
            around.mentioned.insert(ty);
            let body_only = BodyOnly { operators: Vec::new(), mentions: parts.to_vec() };
            self.instances.body_only.insert(ty, body_only);
        }
        let generic = self.instances.generic_type(name);
        let instance =
            &*self.arena.alloc(Instance { ty, parameters: generic.parameters, arguments, parts });
        generic.instances.push(instance);

        let (members, impls) = (generic.members, generic.impls.clone());
        let code = GenericCode { instance, needed_at };
        self.in_generic_code(members.position, code, |it| it.members(ty, members.statements))?;
        for block in impls {
            self.read_heads(block, code)?;
        }
        Ok(code)
    }

    /// Declares the functions of a generic `impl` for one instance. Their bodies wait for a use.
    fn read_heads(&mut self, block: GenericBlock<'a>, code: GenericCode<'a>) -> Result<()> {
        let (position, instance) = (block.position, code.instance);
        self.in_generic_code(position, code, |it| {
            let ids = it.declare_items(instance.ty, block.statements)?;
            for (id, declaration) in ids.into_iter().zip(block.statements) {
                it.bodies.unchecked.insert(id, GenericBody { declaration, position, instance });
                if it.functions[id.0].head.is_operator
                    && let Some(body_only) = it.body_only_instance()
                {
                    body_only.operators.push(Overload { id, position, of_instance: true });
                }
            }
            Ok(())
        })
    }

    /// Generic code is read as if it stood at the end of its own block, with each type parameter
    /// standing for its argument.
    pub fn in_generic_code(
        &mut self,
        block: Position,
        code: GenericCode<'a>,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = (replace(&mut self.here, block), self.generic.replace(code));
        self.apply(Rule::GenericBodyNames);
        let result = read(self);
        (self.here, self.generic) = outer;
        self.hint_instance(result, code)
    }

    /// The instance whose code is being read, if only generic bodies mention it.
    fn body_only_instance(&mut self) -> Option<&mut BodyOnly> {
        self.instances.body_only.get_mut(&self.generic?.instance.ty)
    }
}
