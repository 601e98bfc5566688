//! The code of a program, of its boxes and of their classes.

use kit::{Emit, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::code::{self, BUILT_IN_CLASSES, BoxCode, Code, Member, Outset};
use super::instr::{BoxId, ClassId, Instr, MemberId};
use super::symbol::Symbol;
use crate::book::Rule;
use crate::load::{Program, STANDARD};
use crate::syntax::tree::{Class, Declaration, File, Name, Variable};

/// Translates a program.
pub fn lower(program: &Program) -> Code {
    let mut builder = Builder {
        code: Code::default(),
        class_members: FxHashSet::default(),
        functions: FxHashSet::default(),
        has_ref: program.files.iter().any(|(_, file)| file.has_ref),
        home: BoxId::LANG,
        class: None,
        scopes: Default::default(),
        exits: Vec::new(),
    };
    for name in BUILT_IN_CLASSES {
        builder.new_class(name);
    }
    let standard = STANDARD.map(|path| BoxCode { name: format!("{path}!"), ..BoxCode::default() });
    builder.code.boxes.extend(standard);
    for (_, file) in &program.files {
        builder.survey(&file.declarations, false);
    }
    for (name, file) in &program.files {
        builder.file(name, file, program);
    }
    builder.program(program.main);
    builder.code
}

impl Builder {
    /// Notes which names some class has as members, and which some function has.
    fn survey(&mut self, declarations: &[Declaration], are_in_class: bool) {
        for declaration in declarations {
            let name = self.symbol(declaration.name());
            self.class_members.extend(are_in_class.then_some(name));
            match declaration {
                Declaration::Class(class) => self.survey(&class.members, true),
                Declaration::Function(_) => _ = self.functions.insert(name),
                Declaration::Variable(_) => {}
            }
        }
    }

    /// The main box starts, its `main` is called, and the boxes are released.
    fn program(&mut self, main: Span) {
        self.home = BoxId::MAIN;
        self.code.entry = self.here();
        self.routine("the program".to_owned(), |this| {
            this.emit(Instr::Start(BoxId::MAIN), main);
            this.name_followed(Name { text: "main", span: main });
            this.emit(Instr::Arguments, main);
            this.emit(Instr::Call(1), main);
            this.emit(Instr::Drop(Rule::BoxMain), main);
            this.emit(Instr::ReleaseBoxes, main);
            this.emit(Instr::Finish, main);
        });
    }

    fn file(&mut self, name: &str, file: &File, program: &Program) {
        self.home = BoxId(self.code.boxes.len());
        self.code.boxes.push(BoxCode { name: name.to_owned(), ..BoxCode::default() });
        let (counted, has_duplicates) = without_duplicates(&file.declarations);
        let is_variable = |it: &&&Declaration| matches!(it, Declaration::Variable(_));
        let from_outset = counted.iter().filter(|it| !is_variable(it)).map(|it| it.name());
        let labels = file.imports.iter().map(|import| import.label);
        let variables = counted.iter().filter(is_variable).map(|it| it.name());
        for name in from_outset.chain(labels).chain(variables) {
            self.member_id(name);
        }
        for declaration in &counted {
            let outset = match declaration {
                Declaration::Function(it) => Outset::Function(self.function(it, it.name.text)),
                Declaration::Class(class) => Outset::Class(self.class(class)),
                Declaration::Variable(_) => continue,
            };
            let member = self.member_id(declaration.name());
            self.code.members[member.0].outset = outset;
        }
        let start = self.routine(format!("the start of box {name}"), |this| {
            this.note_if(has_duplicates, Rule::BoxDuplicate);
            this.start(file, &counted, program);
        });
        self.code.boxes[self.home.0].start = Some(start);
    }

    /// The member of the box that has this name. One that is declared twice is one member.
    fn member_id(&mut self, name: Name) -> MemberId {
        let name = self.symbol(name);
        *self.code.boxes[self.home.0].members.entry(name).or_insert_with(|| {
            self.code.members.push(Member { name, outset: Outset::Undeclared });
            MemberId(self.code.members.len() - 1)
        })
    }

    /// The imports, then the variables and bases in source order, and then `new`.
    fn start(&mut self, file: &File, counted: &[&Declaration], program: &Program) {
        // A class has no bases at first.
        self.note_if(
            counted.iter().any(|it| matches!(it, Declaration::Class(_))),
            Rule::ClassBases,
        );
        self.note(Rule::BoxDeclarations);
        for import in &file.imports {
            let (imported, label) = (program.boxes[import.path.text], self.member_id(import.label));
            self.emit(Instr::Start(imported), import.path.span);
            self.emit(Instr::Box(imported, Rule::BoxImport), import.path.span);
            self.emit(Instr::DeclareMember(label, Rule::BoxImport), import.label.span);
        }
        let mut new = None;
        for declaration in counted {
            let member = self.member_id(declaration.name());
            match (declaration, self.code.members[member.0].outset) {
                (Declaration::Variable(variable), _) => {
                    self.initialiser(variable, Instr::DeclareMember(member, Rule::BoxVariable));
                }
                (Declaration::Class(class), Outset::Class(id)) => self.bases(class, id),
                _ => new = new.or(Some(declaration.name()).filter(|name| name.text == "new")),
            }
        }
        if let Some(new) = new {
            self.note(Rule::BoxNew);
            self.name_followed(new);
            self.emit(Instr::Call(0), new.span);
            self.emit(Instr::Drop(Rule::BoxNew), new.span);
        }
        let last = file.declarations.last().map(Declaration::name);
        let last = last.or(file.imports.last().map(|import| import.label));
        self.emit(Instr::Leave(Rule::BoxStart), last.map_or(program.main, |name| name.span));
    }

    /// Declares a field or a variable of a box, in a scope of the initialiser's own.
    fn initialiser(&mut self, variable: &Variable, declare: Instr) {
        self.own_scope(variable.name.span, |this| {
            this.value_or_null(variable.initialiser, variable.name.span);
            this.emit(declare, variable.name.span);
        });
    }

    fn bases(&mut self, class: &Class, id: ClassId) {
        let (Some(first), Some(last)) = (class.bases.first(), class.bases.last()) else { return };
        self.own_scope(last.span, |this| {
            class.bases.iter().for_each(|base| this.followed(base));
            this.emit(Instr::Bases(id, class.bases.len() as u32), first.span.to(last.span));
        });
    }

    fn own_scope(&mut self, end: Span, inside: impl FnOnce(&mut Self)) {
        self.scopes.open();
        inside(self);
        if let Some(first) = self.scopes.close() {
            self.note(Rule::NameScopeInitialiser);
            self.emit(Instr::EndScope(first), end);
        }
    }

    fn new_class(&mut self, name: &str) -> ClassId {
        let (name, home) = (name.to_owned(), self.home);
        let (fields, methods) = (Vec::new(), FxHashMap::default());
        self.code.classes.push(code::Class { name, home, fields, initialisers: None, methods });
        ClassId(self.code.classes.len() - 1)
    }

    fn class(&mut self, Class { name, members, .. }: &Class) -> ClassId {
        let id = self.new_class(name.text);
        self.class = Some(id);
        let mut fields: Vec<(Symbol, &Variable)> = Vec::new();
        for member in without_duplicates(members).0 {
            let symbol = self.symbol(member.name());
            if let Declaration::Variable(field) = member {
                fields.push((symbol, field));
            } else if let Declaration::Function(it) = member {
                let method = self.function(it, &format!("{}.{}", name.text, it.name.text));
                self.code.classes[id.0].methods.insert(symbol, method);
            }
        }
        if let Some((_, last)) = fields.last() {
            let initialisers = self.routine(format!("the fields of {}", name.text), |this| {
                for (symbol, field) in &fields {
                    this.initialiser(field, Instr::DeclareField(*symbol));
                }
                this.emit(Instr::Leave(Rule::ClassInitialise), last.name.span);
            });
            self.code.classes[id.0].initialisers = Some(initialisers);
            self.code.classes[id.0].fields = fields.iter().map(|(symbol, _)| *symbol).collect();
        }
        self.class = None;
        id
    }
}

/// The declarations that count: of the functions and classes of one name, only the first. Also
/// tells whether there were others, here or in a class.
fn without_duplicates<'d, 'a>(all: &'d [Declaration<'a>]) -> (Vec<&'d Declaration<'a>>, bool) {
    let mut seen = FxHashSet::default();
    let counts = |it: &&Declaration<'a>| {
        matches!(it, Declaration::Variable(_)) || seen.insert(it.name().text)
    };
    let counted: Vec<_> = all.iter().filter(counts).collect();
    let has_own = |it: &Declaration| matches!(it, Declaration::Class(it) if without_duplicates(&it.members).1);
    let has_duplicates = counted.len() < all.len() || all.iter().any(has_own);
    (counted, has_duplicates)
}
