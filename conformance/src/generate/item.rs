//! Random declarations: types with their `impl` blocks, functions, operators and lambdas.

use std::mem;
use std::rc::Rc;

use super::Feature::*;
use super::expr::{Expr, PREFIX};
use super::layout::Statement;
use super::types::{INT, Record, Type};
use super::{Form, Frame, Function, Generator, Parameter};

impl Parameter {
    fn type_text(&self) -> String {
        format!("{}{}", self.ty, if self.reference { "R" } else { "" })
    }
}

fn signature(parameters: &[Parameter]) -> String {
    parameters.iter().map(|p| format!(" {} {}", p.type_text(), p.name)).collect()
}

fn head(keyword: &str, result: Option<&Type>, name: &str, parameters: &str) -> String {
    let result = result.map(|ty| format!(" {ty}")).unwrap_or_default();
    format!("{keyword}{result} {name}{parameters}")
}

impl Generator {
    /// With `rich`, they may be references and declared types.
    pub(super) fn parameters(&mut self, least: u64, most: u64, rich: bool) -> Vec<Parameter> {
        (0..self.random.range(least, most))
            .map(|_| Parameter {
                name: self.name("a"),
                ty: if rich { self.any_type() } else { self.primitive() },
                reference: rich && self.sometimes(References, 30),
            })
            .collect()
    }

    /// Runs `inside` in a new function, and also gives the cost of a call of that.
    fn framed<T>(
        &mut self,
        frame: Frame,
        parameters: &[Parameter],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (T, u64) {
        let outer = mem::replace(&mut self.frame, frame);
        let functions = self.functions.len();
        for parameter in parameters {
            self.declare(Expr::atom(&parameter.name), &parameter.ty, true);
        }
        let result = inside(self);
        self.functions.truncate(functions);
        (result, mem::replace(&mut self.frame, outer).cost)
    }

    fn body(&mut self, depth: u64) -> Vec<Statement> {
        let count = self.random.range(u64::from(self.frame.result.is_none()), 1 + depth * 2);
        let mut body = self.statements(count, depth);
        body.extend(self.print_last(1));
        if self.frame.result.is_some() {
            body.push(self.give_result());
        }
        body
    }

    /// A function or operator, which is visible from here on.
    pub(super) fn function(&mut self, depth: u64) -> Statement {
        let pure = self.frame.pure || self.random.chance(50);
        let form = match self.random.range(0, 8) {
            0..=2 if self.has(Operators) => Form::Infix(self.random.range(4, 15)),
            3 if self.has(Operators) => Form::Prefix,
            4 if self.has(Operators) => Form::Postfix,
            5 if self.has(Recursion) => return self.recursive(),
            _ => Form::Plain,
        };
        let (keyword, least, most) = match form {
            Form::Infix(precedence) => {
                (format!("op {precedence}"), 2, self.random.pick(&[2, 2, 3]))
            }
            Form::Prefix => ("lop".into(), 1, 2),
            Form::Postfix => ("rop".into(), 1, 1),
            _ => ("fn".into(), 0, 3),
        };
        let parameters = self.parameters(least, most, !pure);
        let result = match self.random.range(0, 3) {
            _ if pure => Some(self.primitive()),
            0 => None,
            _ => Some(self.any_type()),
        };
        let name = self.function_name(form, &parameters);
        let frame = Frame::new(result.clone(), pure);
        self.unfinished.push(name.clone());
        let (body, cost) = self.framed(frame, &parameters, |this| this.body(depth));
        self.unfinished.pop();
        let head = head(&keyword, result.as_ref(), &name, &signature(&parameters));
        self.functions.push(Function { name, form, parameters, result, pure, cost });
        Statement::with_block(head, body)
    }

    fn function_name(&mut self, form: Form, parameters: &[Parameter]) -> String {
        let types = |list: &[Parameter]| list.iter().map(|p| p.ty.clone()).collect::<Vec<_>>();
        let taken =
            |f: &Function, name: &str| f.name == name && types(&f.parameters) == types(parameters);
        if let Some(other) = self.random.choose(&self.functions)
            && other.form == form
            && self.has(Overloads)
            && !self.functions.iter().any(|f| taken(f, &other.name))
        {
            return other.name;
        }
        let symbol =
            self.random.pick(&["<+>", "**", "%%", "+-", "<=>", "^^", "$", "!!", "#", "~>"]);
        let mut names = self.functions.iter().map(|f| &f.name).chain(&self.unfinished);
        let free = names.all(|name| name != symbol);
        if form != Form::Plain && free && self.random.chance(50) {
            return symbol.into();
        }
        self.name(if form == Form::Plain { "fun" } else { "oper" })
    }

    /// Its first parameter counts down to the end of the recursion.
    fn recursive(&mut self) -> Statement {
        let (name, ty) = (self.name("fun"), self.number_type());
        let parameters = vec![Parameter { name: self.name("a"), ty: ty.clone(), reference: false }];
        let result = Some(ty.clone());
        let (body, cost) = self.framed(Frame::new(result.clone(), true), &parameters, |this| {
            this.declare(Expr::atom("fuel"), &INT, false);
            let (stop, next) = (this.give_result(), this.small_expr(&ty).text);
            let deeper = Statement::simple(format!("rest := {name}(fuel - 1, {next})"));
            this.declare(Expr::atom("rest"), &ty, true);
            let give = Statement::simple(format!("<<< rest + ({})", this.small_expr(&ty).text));
            vec![Statement::with_block("? fuel > 0", vec![deeper, give]), stop]
        });
        let head = head("fn", Some(&ty), &name, &format!(" int fuel{}", signature(&parameters)));
        let (form, cost) = (Form::Recursive, cost * 4);
        self.functions.push(Function { name, form, parameters, result, pure: true, cost });
        Statement::with_block(head, body)
    }

    /// A lambda with no effects, whose body calls only what is cheap.
    pub(super) fn lambda(&mut self, parameters: &[Parameter], result: &Type) -> String {
        let frame = Frame { rounds: 40, ..Frame::new(None, true) };
        let (body, _) = self.framed(frame, parameters, |this| this.small_expr(result).text);
        format!("({}) -> {body}", signature(parameters).trim_start())
    }

    /// Declares a variable that holds a lambda or a declared function.
    pub(super) fn function_value(&mut self) -> Option<String> {
        let (value, function) = if self.sometimes(Lambdas, 50) {
            let (parameters, ty) = (self.parameters(0, 2, false), self.primitive());
            let (name, result) = (self.lambda(&parameters, &ty), Some(ty));
            let form = Form::Plain;
            (name.clone(), Function { name, form, parameters, result, pure: true, cost: 20 })
        } else {
            let any = self.random.choose(&self.functions);
            let any =
                any.filter(|f| f.form == Form::Plain && !self.unfinished.contains(&f.name))?;
            // An overloaded name means the overload that was declared last.
            (any.name.clone(), self.functions.iter().rfind(|f| f.name == any.name)?.clone())
        };
        let name = self.name("g");
        let mut parts = vec![function.result.as_ref().map_or("void".into(), Type::to_string)];
        parts.extend(function.parameters.iter().map(Parameter::type_text));
        self.frame.values.push(Function { name: name.clone(), ..function });
        Some(match self.random.chance(50) {
            true => format!("F<{} > {name} = {value}", parts.join(" ")),
            false => format!("{name} := {value}"),
        })
    }

    /// A type and its `impl` block. A generic one has the member `m0` of its parameter's type.
    pub(super) fn record(&mut self) -> [Statement; 2] {
        let (name, generic) = (self.name("Rec"), self.sometimes(Generics, 40));
        let mut members: Vec<_> =
            (0..self.random.range(1, 2)).map(|i| (format!("m{i}"), self.any_type())).collect();
        members.push(("id".into(), INT));
        let own = if generic { format!("{name}<T>") } else { name.clone() };
        let typed = |(member, ty): &(String, Type)| match generic && member == "m0" {
            true => format!("T {member}"),
            false => format!("{ty} {member}"),
        };
        let declared: Vec<_> = members.iter().map(typed).collect();
        let filled = |from: &str| {
            let mut body = vec![Statement::simple(format!("{own} made"))];
            body.extend(
                members.iter().map(|(m, _)| Statement::simple(format!("made.{m} = {from}{m}"))),
            );
            body
        };
        let lines =
            |texts: &[&str]| texts.iter().copied().map(Statement::simple).collect::<Vec<_>>();
        let mut make = filled("");
        make.extend(lines(&["<<< made"]));
        let mut functions =
            vec![Statement::with_block(format!("fn ctor {}", declared.join(" ")), make)];
        if self.has(References) && self.sometimes(Copies, 60) {
            let mut copy = filled("from.");
            copy.extend(lines(&[
                "made.id = made.id + 100",
                "put 'copy '",
                "out from.id",
                "<<< made",
            ]));
            functions.push(Statement::with_block(format!("fn ctor {own}R from"), copy));
        }
        if self.sometimes(Destructors, 60) {
            functions.push(Statement::with_block("fn dtor", lines(&["put 'drop '", "out slf.id"])));
        }
        let prints = functions.len() > 1;
        let mut instances = vec![members[0].1.clone()];
        instances.extend(generic.then(|| self.primitive()).filter(|ty| *ty != members[0].1));
        let getter = (generic && self.has(Methods)).then(|| self.name("get"));
        if let Some(getter) = &getter {
            functions.push(Statement::with_block(format!("fn T {getter}"), lines(&["<<< slf.m0"])));
        }
        for argument in instances {
            members[0].1 = argument.clone();
            let space = if argument.to_string().ends_with('>') { " " } else { "" };
            let name = if generic { format!("{name}<{argument}{space}>") } else { name.clone() };
            let noisy = prints || members.iter().any(|(_, ty)| ty.is_noisy());
            let ty = Type::Record(Rc::new(Record { name, members: members.clone(), noisy }));
            self.records.push(ty.clone());
            let receiver = Parameter { name: "*slf".into(), ty, reference: true };
            if let Some(name) = getter.clone() {
                let (form, parameters, result) = (Form::Method, vec![receiver], Some(argument));
                self.functions.push(Function {
                    name,
                    form,
                    parameters,
                    result,
                    pure: !noisy,
                    cost: 1,
                });
            } else if self.has(Methods) {
                functions.push(self.method(receiver));
            }
        }
        let head = format!("type {name}{}", if generic { " T" } else { "" });
        [
            Statement::with_block(head, declared.into_iter().map(Statement::simple).collect()),
            Statement::with_block(format!("impl {name}"), functions),
        ]
    }

    fn method(&mut self, receiver: Parameter) -> Statement {
        let fresh = self.name("meth");
        let name = self.random.pick(&[&*fresh, &*fresh, "sub", "call"]).to_string();
        let (mut parameters, result) = (self.parameters(1, 2, true), Some(self.primitive()));
        let (body, cost) = self.framed(Frame::new(result.clone(), false), &parameters, |this| {
            this.declare(Expr::new(&receiver.name, PREFIX), &receiver.ty, true);
            this.body(0)
        });
        let head = head("fn", result.as_ref(), &name, &signature(&parameters));
        parameters.insert(0, receiver);
        let form = Form::Method;
        self.functions.push(Function { name, form, parameters, result, pure: false, cost });
        Statement::with_block(head, body)
    }
}
