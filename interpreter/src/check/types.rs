//! The table of types: their identity, names, members and layout.

use super::tree::{FnId, Head, Role};
use crate::bounds;
use crate::ir::{FloatType, Format, IntType};
use crate::syntax::{Name, TypeId, Written};
use kit::{Error, Result, quoted};
use rustc_hash::{FxHashMap, FxHashSet};
use zhaba_spec::Rule;

pub const VOID: TypeId = TypeId(0);
pub const BOOL: TypeId = TypeId(1);
pub const STR: TypeId = TypeId(2);
pub const INT: TypeId = TypeId(3);

/// A name is cut off after about this many bytes, since it can be exponentially long.
const NAME_LENGTH: usize = 120;

/// What a type is. Equal forms are the same type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form<'a> {
    Void,
    Primitive(Format),
    Pointer(TypeId),
    /// The result, then the parameters.
    Function(&'a [Written]),
    /// A declared type, or an instance with its arguments.
    Declared(&'a str, &'a [TypeId]),
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub name: Name<'a>,
    pub ty: TypeId,
    pub offset: u32,
}

#[derive(Clone, Copy)]
enum Layout {
    Unknown,
    InProgress,
    Known { size: u32, align: u32 },
}

pub struct Info<'a> {
    pub form: Form<'a>,
    pub depth: u32,
    pub members: Vec<Member<'a>>,
    layout: Layout,
    pub copy_constructor: Option<FnId>,
    pub destructor: Option<FnId>,
}

pub struct Types<'a> {
    infos: Vec<Info<'a>>,
    ids: FxHashMap<Form<'a>, TypeId>,
    member_indexes: FxHashMap<(TypeId, &'a str), usize>,
}

impl<'a> std::ops::Index<TypeId> for Types<'a> {
    type Output = Info<'a>;

    fn index(&self, ty: TypeId) -> &Info<'a> {
        &self.infos[ty.0 as usize]
    }
}

impl<'a> std::ops::IndexMut<TypeId> for Types<'a> {
    fn index_mut(&mut self, ty: TypeId) -> &mut Info<'a> {
        &mut self.infos[ty.0 as usize]
    }
}

impl<'a> Types<'a> {
    pub fn new() -> Types<'a> {
        let (infos, ids, member_indexes) = Default::default();
        let mut types = Types { infos, ids, member_indexes };
        types.intern(Form::Void);
        for format in [Format::Bool, Format::Str, Format::Int(IntType::I64)] {
            types.intern(Form::Primitive(format));
        }
        types
    }

    pub fn intern(&mut self, form: Form<'a>) -> TypeId {
        if let Some(&ty) = self.ids.get(&form) {
            return ty;
        }
        let scalar = |size: u32| Layout::Known { size, align: size };
        let layout = match form {
            Form::Void => scalar(0),
            Form::Primitive(Format::Bool | Format::Char) => scalar(1),
            Form::Primitive(Format::Int(ty)) => scalar(u32::from(ty.bits / 8)),
            Form::Primitive(Format::Float(FloatType::F32)) => scalar(4),
            Form::Primitive(_) | Form::Pointer(_) | Form::Function(_) => scalar(8),
            Form::Declared(..) => Layout::Unknown,
        };
        let depth = direct_parts(form).iter().map(|part| self[*part].depth + 1).max().unwrap_or(0);
        let (ty, members) = (TypeId(self.infos.len() as u32), Vec::new());
        self.infos.push(Info {
            form,
            depth,
            members,
            layout,
            copy_constructor: None,
            destructor: None,
        });
        self.ids.insert(form, ty);
        ty
    }

    pub fn pointer(&mut self, to: TypeId) -> TypeId {
        self.intern(Form::Pointer(to))
    }

    pub fn pointee(&self, ty: TypeId) -> Option<TypeId> {
        match self[ty].form {
            Form::Pointer(to) => Some(to),
            _ => None,
        }
    }

    /// The type of a function's value.
    pub fn of_function(&mut self, head: &Head<'a>, arena: &'a bumpalo::Bump) -> TypeId {
        let parameters = head.parameters.iter().map(|parameter| parameter.written);
        let parts: Vec<Written> = std::iter::once(head.result).chain(parameters).collect();
        self.intern(Form::Function(arena.alloc_slice_copy(&parts)))
    }

    /// The type arguments of an instance.
    pub fn arguments(&self, ty: TypeId) -> &'a [TypeId] {
        match self[ty].form {
            Form::Declared(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// The parts of these types, as `generic.body.later` defines them, each once.
    pub fn parts(&self, types: &[TypeId]) -> Vec<TypeId> {
        let (mut parts, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), types.to_vec());
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                parts.push(ty);
                pending.extend(direct_parts(self[ty].form));
            }
        }
        parts
    }

    /// Adds a member, unless the type has one of that name, which is then given back.
    pub fn add_member(&mut self, owner: TypeId, name: Name<'a>, ty: TypeId) -> Option<Member<'a>> {
        let existing = self.member(owner, name.text);
        if existing.is_none() {
            self.member_indexes.insert((owner, name.text), self[owner].members.len());
            self[owner].members.push(Member { name, ty, offset: 0 });
        }
        existing
    }

    pub fn member(&self, owner: TypeId, name: &'a str) -> Option<Member<'a>> {
        self.member_indexes.get(&(owner, name)).map(|index| self[owner].members[*index])
    }

    /// The size of a type that has been laid out, as all have between two declarations.
    pub fn size(&self, ty: TypeId) -> u32 {
        match self[ty].layout {
            Layout::Known { size, .. } => size,
            Layout::Unknown | Layout::InProgress => {
                unreachable!("a type was used before its layout")
            }
        }
    }

    /// `memory.layout`, with the padding of C on x86-64. Gives the size and the alignment.
    pub fn lay_out(&mut self, ty: TypeId) -> Result<(u32, u32)> {
        if let Layout::Known { size, align } = self[ty].layout {
            return Ok((size, align));
        }
        self[ty].layout = Layout::InProgress;
        let (mut size, mut align): (u32, u32) = (0, 1);
        for index in 0..self[ty].members.len() {
            let member = self[ty].members[index];
            if matches!(self[member.ty].layout, Layout::InProgress) {
                let message = format!("{} would contain itself", self.quoted(member.ty));
                let error = Error::new(Rule::MemberTypeIncomplete, member.name.span, message);
                return Err(error.help("hold a pointer instead: add `P` to the member's type"));
            }
            let (member_size, member_align) = kit::with_stack(|| self.lay_out(member.ty))?;
            let offset = size.next_multiple_of(member_align);
            self[ty].members[index].offset = offset;
            (size, align) = (offset + member_size, align.max(member_align));
            if size > bounds::TYPE_BYTES {
                let message = format!("{} is larger than 1 MiB", self.quoted(ty));
                return Err(Error::new(Rule::SizeType, member.name.span, message));
            }
        }
        let size = size.max(1).next_multiple_of(align);
        self[ty].layout = Layout::Known { size, align };
        Ok((size, align))
    }

    /// The type as a program would write it.
    pub fn name(&self, written: Written) -> String {
        let mut name = String::new();
        self.write_name(written, &mut name, 0);
        name
    }

    pub fn quoted(&self, ty: TypeId) -> String {
        quoted(&self.name(Written::plain(ty)))
    }

    /// A function's name for people, with the type that it belongs to.
    pub fn function_name(&self, head: &Head<'_>) -> String {
        match head.role {
            Role::Method(owner) | Role::Constructor(owner) => {
                format!("{}.{}", self.name(Written::plain(owner)), head.name.text)
            }
            Role::Prefix | Role::Infix | Role::Postfix => head.name.text.to_owned(),
        }
    }

    fn write_name(&self, written: Written, name: &mut String, depth: usize) {
        if name.len() + depth > NAME_LENGTH {
            return name.push('…');
        }
        match self[written.ty].form {
            Form::Void => name.push_str("void"),
            _ if written.ty == INT => name.push_str("int"),
            Form::Primitive(format) => name.push_str(&format.to_string()),
            Form::Pointer(to) => {
                self.write_name(Written::plain(to), name, depth + 1);
                name.push('P');
            }
            Form::Function(parts) => self.write_applied("F", parts.iter().copied(), name),
            Form::Declared(own, []) => name.push_str(own),
            Form::Declared(own, arguments) => {
                self.write_applied(own, arguments.iter().copied().map(Written::plain), name);
            }
        }
        name.extend(written.reference.then_some('R'));
    }

    fn write_applied(
        &self,
        own: &str,
        arguments: impl Iterator<Item = Written>,
        name: &mut String,
    ) {
        name.push_str(own);
        for (index, argument) in arguments.take(NAME_LENGTH).enumerate() {
            name.push(if index == 0 { '<' } else { ' ' });
            self.write_name(argument, name, 0);
        }
        name.push_str(if name.ends_with('>') { " >" } else { ">" });
    }
}

fn direct_parts(form: Form<'_>) -> Vec<TypeId> {
    match form {
        Form::Void | Form::Primitive(_) => Vec::new(),
        Form::Pointer(to) => vec![to],
        Form::Function(parts) => {
            parts.iter().map(|part| part.ty).filter(|ty| *ty != VOID).collect()
        }
        Form::Declared(_, arguments) => arguments.to_vec(),
    }
}
