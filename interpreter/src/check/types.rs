//! The table of types: their identity, parts, members and layout.

use super::head::{FnId, Head};
use crate::ir::{FloatType, Format, IntType};
use crate::syntax::{Name, TypeId, Written};
use rustc_hash::{FxHashMap, FxHashSet};

pub const VOID: TypeId = TypeId(0);
pub const BOOL: TypeId = TypeId(1);
pub const STR: TypeId = TypeId(2);
pub const INT: TypeId = TypeId(3);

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
pub enum Layout {
    Unknown,
    InProgress,
    Known { size: u32, align: u32 },
}

pub struct Info<'a> {
    pub form: Form<'a>,
    pub depth: u32,
    pub members: Vec<Member<'a>>,
    pub layout: Layout,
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

    /// The parts of a type are itself and the parts of what it points to, of its type arguments,
    /// and of its parameters and result. This gives those of some types, each once.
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

    pub fn add_member(&mut self, owner: TypeId, name: Name<'a>, ty: TypeId) {
        self.member_indexes.insert((owner, name.text), self[owner].members.len());
        self[owner].members.push(Member { name, ty, offset: 0 });
    }

    pub fn member(&self, owner: TypeId, name: &str) -> Option<Member<'a>> {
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
