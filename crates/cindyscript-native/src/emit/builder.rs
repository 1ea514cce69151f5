//! The emitter, and shorthands for single instructions.

use std::collections::BTreeSet;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, InstBuilder, InstructionData, MemFlagsData, Opcode, SigRef,
    Signature, StackSlot, Type, Value,
};
use cranelift_codegen::isa::TargetIsa;
use cranelift_frontend::FunctionBuilder;

use super::state::{Entry, State};
use crate::kinds::Kinds;
use crate::layout::{Layout, VALUE};
use crate::program::{Program, Step};
use crate::runtime::Helpers;

/// What to compile.
pub(crate) struct Request<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub helpers: Helpers,
    /// The address of the runtime.
    pub unit: usize,
    pub isa: &'a dyn TargetIsa,
    /// The address of what [`super::detour`] makes.
    pub detour: usize,
    pub header: Option<usize>,
    pub stack: &'a [Kinds],
    pub is_thorough: bool,
}

/// A step is emitted in this order: its guards, then what it changes in memory, then what it changes
/// in `state`. So a guard may always leave with the stack as it is.
pub(super) struct Emitter<'a> {
    pub b: FunctionBuilder<'a>,
    pub request: &'a Request<'a>,
    pub layout: &'a Layout,
    pub machine: Value,
    /// Has a value for each position of the stack, and then room to spill words.
    pub frame: StackSlot,
    pub state: State,
    /// The index of the step that `state` comes before.
    pub at: usize,
    /// The step that guards blame.
    pub blamed: usize,
    /// The index of the latest snapshot, if memory has not changed since.
    pub snapshot: Option<usize>,
    pub snapshots: Vec<Snapshot>,
    /// Numbers that must be finite for the code since the snapshot to be right, with their steps.
    pub unchecked: Vec<(Value, usize)>,
    /// Imaginary parts, each with what it was before -0 was taken out.
    pub raw_parts: Vec<(Value, Value)>,
    /// The addresses of strings that are known to be one unit, each with that.
    pub characters: Vec<(Value, Value)>,
    /// Counters of loops and the starts of ranges, which have no fraction.
    pub wholes: Vec<Value>,
    /// The payload of the latest result that was made in its variable.
    pub updated: Option<Value>,
    /// The steps that make a call on their usual path, also from earlier passes.
    pub calling: BTreeSet<usize>,
    pub identities: u32,
    pub signatures: Vec<(Vec<Type>, SigRef)>,
}

/// A state to leave with.
pub(super) struct Snapshot {
    pub step: usize,
    pub stack: Vec<Entry>,
    /// A block for each blamed step.
    pub doors: Vec<(usize, Block)>,
}

/// A place in memory.
#[derive(Clone, Copy)]
pub(super) enum Address {
    Frame(i32),
    Fixed(usize),
    At(Value, i32),
}

impl Address {
    pub fn of(position: usize) -> Self {
        Self::Frame(position as i32 * VALUE)
    }

    pub fn plus(self, bytes: i32) -> Self {
        match self {
            Self::Frame(offset) => Self::Frame(offset + bytes),
            Self::Fixed(address) => Self::Fixed(address.wrapping_add_signed(bytes as isize)),
            Self::At(base, offset) => Self::At(base, offset + bytes),
        }
    }
}

pub(super) fn signature(isa: &dyn TargetIsa, parameters: &[Type], result: Type) -> Signature {
    let mut signature = Signature::new(isa.default_call_conv());
    signature.params.extend(parameters.iter().copied().map(AbiParam::new));
    signature.returns.push(AbiParam::new(result));
    signature
}

impl<'a> Emitter<'a> {
    pub fn step(&self) -> &'a Step {
        &self.request.program.steps[self.at]
    }

    /// The position of a value, counted down from the top, which is 0.
    pub fn below(&self, count: usize) -> usize {
        self.state.stack.len() - 1 - count
    }

    pub fn spill(&self) -> Address {
        Address::of(self.request.program.height)
    }

    pub fn integer(&mut self, word: u64) -> Value {
        self.b.ins().iconst(I64, word as i64)
    }

    pub fn float(&mut self, x: f64) -> Value {
        self.b.ins().f64const(x)
    }

    /// The bits of a value that is a constant.
    pub fn constant(&self, value: Value) -> Option<u64> {
        let graph = &self.b.func.dfg;
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as u64),
            InstructionData::UnaryIeee64 { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    pub fn known(&self, x: Value) -> Option<f64> {
        self.constant(x).map(f64::from_bits)
    }

    /// Whether a number surely has no fraction. It may not be finite.
    pub fn is_whole(&self, x: Value) -> bool {
        let (graph, mut open) = (&self.b.func.dfg, vec![x]);
        // Terms can be shared, so a long formula is not followed to its end.
        for _ in 0..16 {
            let Some(x) = open.pop() else { return true };
            match graph.value_def(x).inst().map(|inst| graph.insts[inst]) {
                _ if self.wholes.contains(&x)
                    || self.known(x).is_some_and(|x| x.fract() == 0.0) => {}
                Some(InstructionData::Binary {
                    opcode: Opcode::Fadd | Opcode::Fsub | Opcode::Fmul,
                    args,
                }) => open.extend(args),
                Some(InstructionData::Unary {
                    opcode: Opcode::Floor | Opcode::Ceil | Opcode::FcvtFromSint,
                    ..
                }) => {}
                _ => return false,
            }
        }
        false
    }

    pub fn bits(&mut self, x: Value) -> Value {
        self.b.ins().bitcast(I64, MemFlagsData::new(), x)
    }

    pub fn with_bits(&mut self, word: Value) -> Value {
        self.b.ins().bitcast(F64, MemFlagsData::new(), word)
    }

    pub fn test(&mut self, word: Value, relation: IntCC, other: u64) -> Value {
        self.b.ins().icmp_imm_s(relation, word, other as i64)
    }

    pub fn compare(&mut self, x: Value, relation: FloatCC, other: f64) -> Value {
        let other = self.float(other);
        self.b.ins().fcmp(relation, x, other)
    }

    pub fn not(&mut self, truth: Value) -> Value {
        self.b.ins().bxor_imm_u(truth, 1)
    }

    pub fn pointer(&mut self, address: Address) -> Value {
        match address {
            Address::Frame(offset) => self.b.ins().stack_addr(I64, self.frame, offset),
            Address::Fixed(address) => self.integer(address as u64),
            Address::At(base, 0) => base,
            Address::At(base, offset) => self.b.ins().iadd_imm_s(base, i64::from(offset)),
        }
    }

    /// The same place, with a fixed address in a register for several accesses.
    pub fn near(&mut self, address: Address) -> Address {
        match address {
            Address::Fixed(_) => Address::At(self.pointer(address), 0),
            _ => address,
        }
    }

    pub fn load(&mut self, kind: Type, address: Address) -> Value {
        let (base, offset) = self.split(address);
        self.b.ins().load(kind, MemFlagsData::trusted(), base, offset)
    }

    pub fn word(&mut self, base: Value, offset: i32) -> Value {
        self.load(I64, Address::At(base, offset))
    }

    pub fn store(&mut self, value: Value, address: Address) {
        let (base, offset) = self.split(address);
        self.b.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    /// The result of a function that returns nothing has no meaning.
    pub fn call(&mut self, function: usize, arguments: &[Value], result: Type) -> Value {
        let function = self.integer(function as u64);
        self.call_at(function, arguments, result)
    }

    pub fn call_at(&mut self, function: Value, arguments: &[Value], result: Type) -> Value {
        self.calling.insert(self.blamed);
        self.emit_call(function, arguments, result)
    }

    pub fn emit_call(&mut self, function: Value, arguments: &[Value], result: Type) -> Value {
        self.state.forget_entries();
        let mut types: Vec<_> = arguments.iter().map(|&a| self.b.func.dfg.value_type(a)).collect();
        types.push(result);
        let known = self.signatures.iter().find(|(known, _)| *known == types).map(|entry| entry.1);
        let signature = known.unwrap_or_else(|| {
            let new = signature(self.request.isa, &types[..arguments.len()], result);
            let new = self.b.import_signature(new);
            self.signatures.push((types, new));
            new
        });
        let call = self.b.ins().call_indirect(signature, function, arguments);
        self.b.inst_results(call)[0]
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        let arguments: Vec<_> = arguments.iter().copied().map(BlockArg::Value).collect();
        self.b.ins().jump(block, &arguments);
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.b.create_block();
        self.b.set_cold_block(block);
        block
    }

    /// Goes on if `truth` holds, and else jumps.
    pub fn unless(&mut self, truth: Value, otherwise: Block) {
        let next = self.b.create_block();
        self.b.ins().brif(truth, next, &[], otherwise, &[]);
        self.b.switch_to_block(next);
    }

    /// Ends the current block in `block`, and goes on there.
    pub fn flow_into(&mut self, block: Block) {
        self.jump(block, &[]);
        self.b.switch_to_block(block);
    }

    fn split(&mut self, address: Address) -> (Value, i32) {
        match address {
            Address::At(base, offset) => (base, offset),
            _ => (self.pointer(address), 0),
        }
    }
}
