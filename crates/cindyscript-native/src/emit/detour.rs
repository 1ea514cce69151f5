//! Rare calls that leave all registers alone.
//!
//! A call loses every register for numbers. So even one that is hardly ever made would have its loop
//! keep them in memory in each round. Such a call goes through the *detour*, which saves them.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, Function, InstBuilder, MemFlagsData, Signature, StackSlotData, StackSlotKind, Value,
};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::FunctionBuilderContext;

use super::builder::{Emitter, signature};
use crate::program::Op;

/// How many words the detour passes on. A function may take fewer.
const WORDS: usize = 4;

/// Fills `function` with the detour. It takes the words, the function, and where its result goes.
pub(crate) fn detour(function: &mut Function, isa: &dyn TargetIsa) {
    let mut context = FunctionBuilderContext::new();
    let (mut b, parameters) = super::start(function, &mut context, own_signature());
    let callee = b.import_signature(signature(isa, &[I64; WORDS], I64));
    let call = b.ins().call_indirect(callee, parameters[WORDS], &parameters[..WORDS]);
    let result = b.inst_results(call)[0];
    b.ins().store(MemFlagsData::trusted(), result, parameters[WORDS + 1], 0);
    b.ins().return_(&[]);
}

fn own_signature() -> Signature {
    let params = vec![AbiParam::new(I64); WORDS + 2];
    Signature { params, ..Signature::new(CallConv::PreserveAll) }
}

impl Emitter<'_> {
    /// [`Self::call`], for a function of up to four words. A call from a cold block counts as rare.
    pub(super) fn call_helper(&mut self, function: usize, words: &[Value]) -> Value {
        if !self.b.current_block().is_some_and(|block| self.b.func.layout.is_cold(block)) {
            return self.call(function, words, I64);
        }
        if !self.is_in_loop_without_calls() {
            let function = self.integer(function as u64);
            return self.emit_call(function, words, I64);
        }
        self.state.forget_entries();
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
        let slot = self.b.create_sized_stack_slot(slot);
        let (result, mut arguments) = (self.b.ins().stack_addr(I64, slot, 0), words.to_vec());
        arguments.resize(WORDS, result);
        arguments.extend([self.integer(function as u64), result]);
        let (detour, signature) =
            (self.integer(self.request.detour as u64), self.b.import_signature(own_signature()));
        self.b.ins().call_indirect(signature, detour, &arguments);
        self.word(result, 0)
    }

    /// With other calls the registers are lost anyway, and the detour would only take time.
    fn is_in_loop_without_calls(&self) -> bool {
        let steps = self.request.program.steps[..self.at].iter().enumerate().rev();
        let mut loops = steps.filter_map(|(at, step)| match step.op {
            Op::Header { end } if end > self.at => Some(at..end),
            _ => None,
        });
        loops.next().is_some_and(|innermost| self.calling.range(innermost).next().is_none())
    }
}
