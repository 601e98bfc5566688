//! The transitions. Each is one function that changes the state and names its rule. The book
//! includes each of them, between its `ANCHOR` comments, beside that rule.
//!
//! One that chooses the next instruction gets `next`, which starts as the following one.
//!
//! They are inlined into the loop, where a call would cost more than most of them do.

use super::memory::Kind;
use super::state::{Frame, Machine};
use super::word::Word;
use super::{arithmetic, input, output};
use crate::ir::{
    Access, Complaint, FloatOp, FloatType, Format, FunctionId, Fused, IntOp, IntType, Label,
    Operand, Reg, Restriction, Signature, Test, Value, WORD,
};
use kit::{Fault, Stop};
use zhaba_spec::Rule;

/// The rule of the transition that was made, or why the run ended instead.
type Step = kit::Step<Rule>;

/// The value of the first function. It is far from every address and every small number.
const FIRST_FUNCTION: u64 = 0xF00D << 48;

impl Machine<'_> {
    // ANCHOR: start
    pub fn enter_main(&mut self) -> Step {
        for text in &self.program.texts {
            self.texts.push(self.memory.allocate_text(text, None)?);
        }
        self.reserve_registers(self.program.functions[0].registers)?;
        Ok(Rule::StepStart)
    }
    // ANCHOR_END: start

    #[inline(always)]
    // ANCHOR: move
    pub fn copy(&mut self, dst: Reg, value: Value) -> Step {
        self.transfer(value, self.index(dst));
        Ok(Rule::StepMove)
    }
    // ANCHOR_END: move

    #[inline(always)]
    // ANCHOR: forget
    pub fn forget(&mut self, dst: Reg, words: u32) -> Step {
        let first = self.index(dst);
        self.registers[first..][..words as usize].fill(Word::UNINITIALISED);
        Ok(Rule::StepForget)
    }
    // ANCHOR_END: forget

    #[inline(always)]
    // ANCHOR: text
    pub fn text(&mut self, dst: Reg, text: u32) -> Step {
        self.set(dst, self.texts[text as usize]);
        Ok(Rule::StepText)
    }
    // ANCHOR_END: text

    #[inline(always)]
    // ANCHOR: function
    pub fn function(&mut self, dst: Reg, function: FunctionId) -> Step {
        self.set(dst, FIRST_FUNCTION + u64::from(function.0));
        Ok(Rule::StepFunction)
    }
    // ANCHOR_END: function

    #[inline(always)]
    // ANCHOR: integer
    pub fn integer(&mut self, op: IntOp, ty: IntType, dst: Reg, a: Operand, b: Operand) -> Step {
        self.set(dst, arithmetic::integer(op, ty, self.bits(a)?, self.bits(b)?)?);
        Ok(Rule::StepInteger)
    }
    // ANCHOR_END: integer

    #[inline(always)]
    // ANCHOR: float
    pub fn float(&mut self, op: FloatOp, ty: FloatType, dst: Reg, a: Operand, b: Operand) -> Step {
        self.set(dst, arithmetic::float(op, ty, self.bits(a)?, self.bits(b)?));
        Ok(Rule::StepFloat)
    }
    // ANCHOR_END: float

    #[inline(always)]
    // ANCHOR: compare
    pub fn compare(&mut self, dst: Reg, test: &Test) -> Step {
        self.set(dst, self.holds(test)?.into());
        Ok(Rule::StepCompare)
    }
    // ANCHOR_END: compare

    #[inline(always)]
    // ANCHOR: offset
    pub fn offset(&mut self, dst: Reg, pointer: Operand, index: Operand, scale: i32) -> Step {
        let distance = self.bits(index)?.cast_signed().wrapping_mul(scale.into());
        self.set(dst, self.bits(pointer)?.wrapping_add_signed(distance));
        Ok(Rule::StepOffset)
    }
    // ANCHOR_END: offset

    #[inline(always)]
    // ANCHOR: allocate
    pub fn allocate(&mut self, dst: Reg, size: u32) -> Step {
        let address = self.memory.allocate(Kind::Local, size.into(), Some(self.current))?;
        self.set(dst, address);
        Ok(Rule::StepAllocate)
    }
    // ANCHOR_END: allocate

    #[inline(always)]
    // ANCHOR: release
    pub fn release(&mut self, address: Reg) -> Step {
        self.memory.release(self.bits(Operand::Reg(address))?, self.current);
        Ok(Rule::StepRelease)
    }
    // ANCHOR_END: release

    #[inline(always)]
    // ANCHOR: load
    pub fn load(&mut self, dst: Reg, from: &Access) -> Step {
        let (address, first) = (self.address(from)?, self.index(dst));
        self.memory.load(address, from.size, &mut self.registers[first..])?;
        Ok(Rule::StepLoad)
    }
    // ANCHOR_END: load

    #[inline(always)]
    // ANCHOR: store
    pub fn store(&mut self, to: &Access, value: Operand) -> Step {
        let address = self.address(to)?;
        let words = match value {
            Operand::Reg(first) => &self.registers[self.index(first)..],
            Operand::Const(bits) => &[Word::known(bits)],
        };
        self.memory.store(address, to.size, words)?;
        Ok(Rule::StepStore)
    }
    // ANCHOR_END: store

    #[inline(always)]
    // ANCHOR: malloc
    pub fn malloc(&mut self, dst: Reg, size: Operand) -> Step {
        let size = self.bits(size)?;
        if size.cast_signed() < 0 {
            let message = format!("`malloc` of {} bytes", size.cast_signed());
            return Err(Fault::new(Rule::TrapNegativeSize, message).into());
        }
        let address = self.memory.allocate(Kind::Heap, size, Some(self.site()))?;
        self.set(dst, address);
        Ok(Rule::StepMalloc)
    }
    // ANCHOR_END: malloc

    #[inline(always)]
    // ANCHOR: free
    pub fn free(&mut self, address: Operand) -> Step {
        let address = self.bits(address)?;
        if address != 0 {
            self.memory.free(address, self.site())?;
        }
        Ok(Rule::StepFree)
    }
    // ANCHOR_END: free

    #[inline(always)]
    // ANCHOR: print
    pub fn print(&mut self, format: Format, value: Operand, newline: bool) -> Step {
        output::print(format, self.bits(value)?, &self.memory, self.output)?;
        if newline {
            self.output.write_all(b"\n")?;
        }
        Ok(Rule::StepPrint)
    }
    // ANCHOR_END: print

    #[inline(always)]
    // ANCHOR: read
    pub fn read(&mut self, format: Format, dst: Reg) -> Step {
        let most = if format == Format::Char { 1 } else { self.limits.memory };
        let word = self.input.word(most, self.output)?;
        let bits = match format {
            Format::Str => self.memory.allocate_text(&word, Some(self.current))?,
            _ => input::value(format, &word)?,
        };
        self.set(dst, bits);
        Ok(Rule::StepRead)
    }
    // ANCHOR_END: read

    #[inline(always)]
    // ANCHOR: jump
    pub fn jump(&mut self, next: &mut Label, target: Label) -> Step {
        *next = target;
        Ok(Rule::StepJump)
    }
    // ANCHOR_END: jump

    #[inline(always)]
    // ANCHOR: branch
    pub fn branch(&mut self, next: &mut Label, target: Label, test: &Test) -> Step {
        go_if(self.holds(test)?, next, target);
        Ok(Rule::StepBranch)
    }
    // ANCHOR_END: branch

    #[inline(always)]
    // ANCHOR: integer-branch
    pub fn integer_branch(
        &mut self,
        next: &mut Label,
        op: IntOp,
        fused: Fused<Operand, Operand>,
    ) -> Step {
        let Fused { dst, left, right, target, comparison, limit } = fused;
        let Word { bits: limit, unknown: 0 } = self.word(limit) else {
            self.integer(op, IntType::I64, dst, left.into(), right)?;
            return Ok(Rule::StepIntegerBranch);
        };
        next.0 += 1; // past the branch
        let result =
            arithmetic::integer(op, IntType::I64, self.bits(left.into())?, self.bits(right)?)?;
        self.set(dst, result);
        let order = result.cast_signed().cmp(&limit.cast_signed());
        go_if(comparison.holds(Some(order)), next, target);
        Ok(Rule::StepIntegerBranch)
    }
    // ANCHOR_END: integer-branch

    #[inline(always)]
    // ANCHOR: call
    pub fn call(
        &mut self,
        next: &mut Label,
        dst: Reg,
        function: FunctionId,
        arguments: &[Value],
    ) -> Step {
        if self.frames.len() + 1 >= self.limits.depth {
            let message = format!("more than {} calls are in progress", self.limits.depth);
            return Err(Fault::new(Rule::LimitDepth, message).into());
        }
        let (callee, base) = (&self.program.functions[function.0 as usize], self.top);
        self.reserve_registers(callee.registers)?;
        let mut parameter = base;
        for &argument in arguments {
            self.transfer(argument, parameter);
            parameter += argument.words as usize;
        }
        self.frames.push(Frame { call: self.current, dst, base: self.base });
        (self.base, *next) = (base, callee.entry);
        Ok(Rule::StepCall)
    }
    // ANCHOR_END: call

    #[inline(always)]
    // ANCHOR: call-value
    pub fn call_value(
        &mut self,
        next: &mut Label,
        dst: Reg,
        ty: Signature,
        callee: Operand,
        args: &[Value],
    ) -> Step {
        let index = self.bits(callee)?.wrapping_sub(FIRST_FUNCTION);
        let function = usize::try_from(index).ok().and_then(|i| self.program.functions.get(i));
        if function.is_none_or(|function| function.signature != ty) {
            let message = "call of a value that is not a function of this type".to_owned();
            return Err(Fault::new(Rule::UndefinedInvalidCall, message).into());
        }
        self.call(next, dst, FunctionId(index as u32), args)?;
        Ok(Rule::StepCallValue)
    }
    // ANCHOR_END: call-value

    #[inline(always)]
    // ANCHOR: return
    pub fn leave(&mut self, next: &mut Label, value: Value) -> Step {
        let Some(frame) = self.frames.pop() else { return Err(Stop::Finished) };
        self.transfer(value, frame.base + frame.dst.0 as usize);
        (self.top, self.base, *next) = (self.base, frame.base, Label(frame.call.0 + 1));
        Ok(Rule::StepReturn)
    }
    // ANCHOR_END: return

    #[inline(always)]
    // ANCHOR: missing-return
    pub fn missing_return(&mut self, name: &str) -> Step {
        writeln!(self.output, "reached function end without returning anything {name}")?;
        let message = format!("`{name}` reached its end without returning a value");
        Err(Fault::new(Rule::TrapMissingReturn, message).into())
    }
    // ANCHOR_END: missing-return

    #[inline(always)]
    // ANCHOR: panic
    pub fn panic(&mut self, message: Operand) -> Step {
        let message = self.memory.string(self.bits(message)?)?;
        let message = format!("panic: {}", String::from_utf8_lossy(&message));
        Err(Fault::new(Rule::TrapPanic, message).into())
    }
    // ANCHOR_END: panic

    #[inline(always)]
    // ANCHOR: restrict
    pub fn restrict(&mut self, what: Restriction, block: Operand, size: Operand) -> Step {
        self.memory.restrict(what, self.bits(block)?, self.bits(size)?)?;
        Ok(Rule::StepRestrict)
    }
    // ANCHOR_END: restrict

    #[inline(always)]
    // ANCHOR: out-of-bounds
    pub fn out_of_bounds(&mut self, index: Operand, size: Operand) -> Step {
        let (index, size) = (self.bits(index)?.cast_signed(), self.bits(size)?.cast_signed());
        let message = format!("index {index} is out of bounds for size {size}");
        Err(Fault::new(Rule::UndefinedOutOfBounds, message).into())
    }
    // ANCHOR_END: out-of-bounds

    #[inline(always)]
    // ANCHOR: undefined
    pub fn undefined(&mut self, kind: Complaint, message: Operand) -> Step {
        let message = self.memory.string(self.bits(message)?)?;
        let rule = match kind {
            Complaint::Null => Rule::UndefinedNull,
            Complaint::Misuse => Rule::UndefinedMisuse,
        };
        Err(Fault::new(rule, String::from_utf8_lossy(&message).into_owned()).into())
    }
    // ANCHOR_END: undefined

    #[inline(always)]
    fn holds(&self, test: &Test) -> Result<bool, Fault> {
        let order = arithmetic::order(test.ty, self.bits(test.left)?, self.bits(test.right)?);
        Ok(test.comparison.holds(order))
    }

    #[inline(always)]
    fn address(&self, access: &Access) -> Result<u64, Fault> {
        Ok(self.bits(access.base)?.wrapping_add(access.offset.into()))
    }

    /// Copies a value, initialised or not, to the registers from position `to`.
    #[inline(always)]
    fn transfer(&mut self, value: Value, to: usize) {
        match (value.words, value.first) {
            (1, operand) => self.registers[to] = self.word(operand),
            (words, Operand::Reg(first)) => {
                let from = self.index(first);
                self.registers.copy_within(from..from + words as usize, to);
            }
            (_, Operand::Const(_)) => {}
        }
    }

    /// Raises `top` for a new call. The most registers ever in use count against the limit.
    #[inline(always)]
    fn reserve_registers(&mut self, count: u32) -> Result<(), Fault> {
        self.top += count as usize;
        if self.top > self.registers.len() { self.grow_registers(count) } else { Ok(()) }
    }

    #[cold]
    fn grow_registers(&mut self, count: u32) -> Result<(), Fault> {
        let more = self.top - self.registers.len();
        self.memory.charge(more as u64 * u64::from(WORD))?;
        if count == u32::MAX || self.registers.try_reserve(more).is_err() {
            return Err(self.memory.exhausted());
        }
        self.registers.resize(self.top, Word::UNINITIALISED);
        Ok(())
    }
}

/// Makes `target` the next instruction if a test holds.
#[inline(always)]
fn go_if(holds: bool, next: &mut Label, target: Label) {
    if holds {
        // This keeps the `if` a branch, which the processor can predict. As a conditional move it
        // would make the next step wait for the test.
        std::hint::black_box(());
        *next = target;
    }
}
